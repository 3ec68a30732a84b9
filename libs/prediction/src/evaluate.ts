import type { Fit } from '@kneepoint/estimation';
import { ModelError, OverloadError, attempt, type Model } from '@kneepoint/model';
import {
  solve,
  solveTotals,
  solveTotalsAt,
  sum,
  type Saturation,
  type Solution,
  type SolveOptions,
} from '@kneepoint/solver';
import { finding, reported, withoutRepeats, type Measure, type Reported } from '@kneepoint/wording';
import { classOutcomes } from './class-outcomes';
import { hasFlows } from './flows/flow-changes';
import { criticalPathOf } from './flows/flow-outcomes';
import { growingClasses, type ModelClass } from './growing-classes';
import { solveWithMemory, type MemorySolution } from './memory/solve-with-memory';
import type { Outcome, OutcomeTotals } from './outcome';
import { withPercentiles } from './percentiles/with-percentiles';
import { realize } from './realize';
import { withBackground, withoutBackground } from './reserve';
import { applyScenario, type Scenario } from './scenario';
import { loadsOn, stationOutcomes } from './station-outcomes';
import { ofSuccesses } from './successes';

/** An arrival rate scaled by this overloads nothing, and still shows where the limit is. */
const TRICKLE = 1e-6;

const MOST_EXACT_POPULATIONS = 5000;

/** Solves a fit under a scenario. Overload is an answer; a ModelError is thrown for a scenario that makes no sense. */
export function evaluate(original: Fit, scenario: Scenario = {}, options: SolveOptions = {}): Outcome & Reported {
  const fit = applyScenario(original, scenario);
  const outcome = ofAllRequests(fit, options);
  return fit.failures ? ofSuccesses(outcome, fit, fit.failures) : outcome;
}

function ofAllRequests(fit: Fit, options: SolveOptions): Outcome & Reported {
  try {
    return withBackground(describe(fit, solveWithShapes(fit, options)), fit);
  } catch (error) {
    if (error instanceof OverloadError) return withBackground(overloaded(fit), fit);
    throw error;
  }
}

/** The same totals, at a fraction of the cost where the fit is plain. The fit must have been evaluated before. */
export function evaluateTotals(original: Fit, scenario?: Scenario): OutcomeTotals {
  const fit = scenario ? applyScenario(original, scenario) : original;
  return (hasQuickTotals(fit) && solveTotals(realize(fit))) || evaluate(fit, {}, { trusted: !scenario });
}

/** The same at several loads, and nothing for one that cannot be solved. The fit's own load must be of this measure. */
export function totalsAtLoads(fit: Fit, measure: Measure, loads: readonly number[]): (OutcomeTotals | undefined)[] {
  const quick = hasQuickTotals(fit) ? attempt(() => solveTotalsAt(realize(fit), loads)).value : undefined;
  return loads.map(
    (load, index) => quick?.[index] ?? attempt(() => evaluateTotals(applyScenario(fit, { [measure]: load }))).value,
  );
}

function hasQuickTotals({ memory, failures, flows, model }: Fit): boolean {
  if (memory ?? failures ?? model.classes) return false;
  return (
    flows !== undefined ||
    model.stations.every(({ variability, servers }) => variability === undefined || servers === 'infinite')
  );
}

/** A fit is solved dozens of times for one answer, and its own error is far above Linearizer's. */
function quickMethod({ model, stations, flows }: Fit): Pick<Model, 'method'> {
  if (flows) return {};
  const populations = (model.classes ?? []).reduce((product, { users }) => product * (users ? 2 * (users + 1) : 1), 1);
  return stations && populations > MOST_EXACT_POPULATIONS ? { method: 'linearizer' } : {};
}

/** Memory adds visits and waits of its own, so its percentiles are the solver's, as are those of flows and of a model file. */
function solveWithShapes(fit: Fit, options: SolveOptions): Solution | MemorySolution {
  if (!options.percentiles || !fit.stations || fit.memory || fit.flows) return solveFit(fit, options);
  const solution = solveFit(fit, { ...options, percentiles: false });
  const loadOn = loadsOn(fit, solution);
  const loads = solution.stations.map(({ queueLength }, index) => ({ queueLength, ...loadOn(index) }));
  return withPercentiles(fit, solution, loads);
}

function solveFit(fit: Fit, options: SolveOptions): Solution | MemorySolution {
  const whole = realize(fit);
  const isPlain = !(whole.envelope ?? whole.demandVectors ?? whole.classes);
  const model = isPlain
    ? whole
    : Object.assign({}, whole, { envelope: undefined, demandVectors: undefined }, quickMethod(fit));
  if (fit.memory && model.users !== undefined) return solveWithMemory(model, fit.memory, options);
  try {
    return fit.flows ? solve(model, options) : keepingVariability(fit, model, options);
  } catch (error) {
    const isRising = fit.stations?.some(({ curve }) => curve && (curve.slope > 0 || curve.steps.length > 0));
    if (!(error instanceof ModelError && model.classes && isRising)) throw error;
    const solution = solve({ ...realize({ ...fit, stations: [] }), ...quickMethod(fit) }, options);
    return { ...solution, ...reported([...solution.findings, finding('demand-held-constant', {})]) };
  }
}

/** A list of times has to be exponential, so a station that is not is solved again at the mean service it came to. */
function keepingVariability(fit: Fit, model: Model, options: SolveOptions): Solution {
  const hasLost = (index: number): boolean =>
    fit.model.stations[index]?.variability !== model.stations[index]?.variability;
  if (!model.stations.some((_, index) => hasLost(index))) return solve(model, options);
  const curved = solve(model, { trusted: options.trusted });
  const loadOn = loadsOn(fit, curved);
  const stations = model.stations.map((station, index) => {
    const original = fit.model.stations[index] ?? station;
    const { servers, utilization } = loadOn(index);
    if (!hasLost(index) || servers === 'infinite') return station;
    return { ...original, serviceTime: (utilization * servers) / (curved.throughput * (station.visits ?? 1)) };
  });
  const solution = solve({ ...model, stations }, { ...options, trusted: true });
  const falls = curved.findings.filter(({ code }) => code === 'throughput-falls' || code === 'arrivals-can-collapse');
  return { ...solution, saturation: curved.saturation, ...reported(withoutRepeats([...solution.findings, ...falls])) };
}

function describe(fit: Fit, solution: Solution | MemorySolution): Outcome & Reported {
  const { thinkTime, arrivalRate, percentiles, method, pools } = solution;
  const counted = solution.classes?.filter(({ name }) => !fit.silent?.includes(name));
  const throughput = counted ? sum(counted, (each) => each.throughput) : solution.throughput;
  const stations = stationOutcomes(fit, solution, counted);
  const isFlow = fit.flows !== undefined || hasFlows(fit.model);
  const timeOfClasses = (classes: NonNullable<typeof counted>): number =>
    isFlow
      ? sum(classes, (each) => each.throughput * each.responseTime) / throughput
      : sum(stations, ({ residenceTime }) => residenceTime ?? 0);
  return {
    users: counted ? sum(counted, ({ users }) => users ?? 0) || null : (fit.model.users ?? null),
    thinkTime,
    arrivalRate,
    responseTime: counted ? timeOfClasses(counted) : solution.responseTime,
    throughput,
    saturation: saturationBesideBatch(fit) ?? solution.saturation,
    stations,
    classes: classOutcomes(fit, solution),
    percentiles,
    ...(isFlow && { criticalPath: criticalPathOf(counted ?? [solution]), pools }),
    memoryModel: 'memoryModel' in solution ? solution.memoryModel : undefined,
    method,
    findings: solution.findings,
    warnings: solution.warnings,
  };
}

/** Batch jobs take whatever is left and give way as users come, so the knee is that of the users alone. */
function saturationBesideBatch(fit: Fit): Saturation | undefined {
  const growing = growingClasses(fit).map(({ name }) => name);
  const isGrowing = ({ name, users }: ModelClass): boolean => users === undefined || growing.includes(name);
  if (fit.model.classes?.every(isGrowing) ?? true) return undefined;
  const model = realize(fit);
  const classes = model.classes?.filter(isGrowing) ?? [];
  // They stay, too few to matter, so that a station only they visit is still reachable.
  const idle = model.classes?.filter((each) => !classes.includes(each)) ?? [];
  const trickles = idle.map((each) => ({ ...each, users: undefined, thinkTime: undefined, arrivalRate: TRICKLE ** 2 }));
  // Saturation does not depend on how many users there are, and few are quick to solve.
  const total = sum(classes, ({ users = 0 }) => users);
  const few = classes.map((each) => (each.users ? { ...each, users: each.users / total } : each));
  return solve({ ...model, classes: [...few, ...trickles] }, { trusted: true }).saturation;
}

function overloaded(fit: Fit): Outcome & Reported {
  const { model } = fit;
  const arrivalRate = model.arrivalRate ?? sum(model.classes ?? [], (each) => each.arrivalRate ?? 0);
  const users = model.users ?? sum(model.classes ?? [], (each) => each.users ?? 0);
  // Users alone can overload only what their background work goes to.
  const isClosed = arrivalRate === 0;
  const open: Model = {
    ...model,
    classes: model.classes?.map((each) =>
      each.users === undefined || isClosed
        ? each
        : { ...each, users: undefined, thinkTime: undefined, arrivalRate: TRICKLE * arrivalRate },
    ),
  };
  const light = evaluate(
    { ...fit, model: open, silent: [], failures: undefined },
    isClosed ? { users: TRICKLE * users } : { arrivalRate: TRICKLE * arrivalRate },
  );
  const throughput = light.saturation.throughput ?? arrivalRate;
  const ofRequests = withoutBackground(light, fit).stations;
  const top = Math.max(...ofRequests.map(({ utilization }) => utilization));
  return {
    ...light,
    ...(isClosed ? { users } : { arrivalRate }),
    responseTime: null,
    throughput,
    ...(light.criticalPath && { criticalPath: undefined, pools: undefined }),
    stations: ofRequests.map((each) => ({
      ...each,
      utilization: each.utilization / top,
      queueLength: null,
      residenceTime: null,
    })),
    classes: light.classes?.map((each) => ({
      ...each,
      responseTime: null,
      ...(each.criticalPath && { criticalPath: undefined }),
      throughput: (each.throughput * throughput) / light.throughput,
    })),
    ...reported([
      finding('overloaded', { share: isClosed ? users / (light.saturation.users ?? users) : arrivalRate / throughput }),
    ]),
  };
}
