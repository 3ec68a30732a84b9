/** A program written against the release, with its values built by hand. It must compile and run unchanged. */
import * as kneepoint from 'kneepoint';
import type {
  AnyModel,
  AnySolution,
  Basis,
  Capacity,
  EventKind,
  Fit,
  Interval,
  Intervals,
  Model,
  Note,
  Outcome,
  ParsedEvent,
  Percentiles,
  Plan,
  PlannedResult,
  Saturation,
  Scenario,
  Servers,
  SimulationOptions,
  Solution,
  SolveOptions,
  SpecialModel,
  Station,
  Target,
  TraceEvent,
  Track,
  TrackOptions,
  Upgrade,
  WindowAnalysis,
  WindowOptions,
  WindowResult,
  WindowSummary,
} from 'kneepoint';

function check(isTrue: boolean, claim: string): asserts isTrue {
  if (!isTrue) throw new Error(`It is no longer so that ${claim}`);
}

const isNear = (value: number | null | undefined, truth: number, share = 1e-9): boolean =>
  Math.abs((value ?? NaN) / truth - 1) < share;

// Solving. Two users who think for 1 s at a server of 1 s wait 1.5 s, and complete 0.8 a second.
const servers: Servers = 1;
const station: Station = { name: 'cpu', kind: 'cpu', visits: 1, serviceTime: 1, servers };
const model: Model = { users: 2, thinkTime: 1, stations: [station] };
const solveOptions: SolveOptions = { percentiles: true, distributions: true, curve: true };
const solution: Solution = kneepoint.solve(model, solveOptions);
const saturation: Saturation = solution.saturation;
check(isNear(solution.responseTime, 1.5) && saturation.bottleneck === 'cpu', 'a network is solved');

const queue: SpecialModel<'queue'> = { type: 'queue', arrivalRate: 0.5, serviceTime: 1 };
const percentiles: Percentiles | undefined = kneepoint.solve(queue, solveOptions).percentiles;
check(isNear(percentiles?.p50, 2 * Math.LN2, 1e-4), 'a queue has percentiles');
const parsed: AnyModel = kneepoint.parseModel(queue).model;
const anySolution: AnySolution = kneepoint.solve(parsed);
check(anySolution.type === 'queue' && isNear(anySolution.waitingTime, 1), 'a solution is told by its type');
check(kneepoint.fitStages(1, 0.25)[0]?.stages === 4, 'stages are fitted');
check(kneepoint.usersPerBatchJob({ responseTime: 1, thinkTime: 8, outputTime: 1 }) > 1, 'a batch job is several users');

let refusal: unknown;
try {
  kneepoint.solve({ ...model, users: -1 });
} catch (error) {
  refusal = error;
}
check(refusal instanceof kneepoint.ModelError && refusal.path[0] === 'users', 'an error has a path');
check(new kneepoint.ModelError(['users'], 'is odd').problem === 'is odd', 'a ModelError can be made');
check(new kneepoint.InputError('bad') instanceof Error, 'an InputError can be made');

// Events to windows.
const kind: EventKind = kneepoint.eventKinds[0];
const event: TraceEvent = { system: 'shop', job: 'a', station: 'cpu', kind, arrive: 0, start: 0, end: 1 };
const parsedEvent: ParsedEvent = kneepoint.parseEvent({ ...event, end: 2000 }, 'shop', { timeUnit: 'ms' });
check('end' in parsedEvent && parsedEvent.end === 2, 'an event is parsed');
check('problem' in kneepoint.parseEvent({}), 'a bad event has a problem');
check(kneepoint.eventSchema.parse(event).job === 'a', 'the schema parses an event');

const problems: string[] = [];
const windowOptions: WindowOptions = {
  length: 1000,
  lateness: 5,
  idleTimeout: 300,
  servers: new Map([['cpu', servers]]),
  foldEvery: 100_000,
  mostUsers: 10,
  limits: { systems: 1, stations: 10, jobs: 100, events: 1_000_000 },
  onExcess: (problem) => void problems.push(problem.trim()),
};
const simulationOptions: SimulationOptions = { seed: 3, duration: 10_000, system: 'shop' };
const first = new kneepoint.Windower(windowOptions);
const windows: WindowSummary[] = first.add(kneepoint.simulate(model, simulationOptions));
first.add([{ ...event, system: 'one too many' }]);
first.countMalformed('shop');
check(problems.length === 1 && first.skipped.malformed === 1, 'what is skipped is told and counted');

const second = new kneepoint.Windower(windowOptions);
for (const saved of first.save()) second.restore(saved);
check(second.preview('shop').length > 0, 'open windows are restored');
windows.push(...second.finish());
first.forget('shop');
check(first.preview('shop').length === 0, 'a system is forgotten');

const whole = kneepoint.parseSummary(
  JSON.stringify(windows.reduce((left, right) => kneepoint.mergeSummaries(left, right))),
);
check(!('problem' in whole), 'a summary is parsed');
const analysis: WindowAnalysis = kneepoint.analyzeWindow(whole, {});
const result: WindowResult = analysis.result;
check(isNear(result.predicted.responseTime, 1.5, 0.1), 'a window is fitted');
const noteTexts: string[] = analysis.notes.map(({ about, text }) => about.concat(text));

// Windows to a history, and the history to a plan.
const target: Target = { seconds: 10, percentile: 95 };
const trackOptions: TrackOptions = { target, horizon: 3600 };
const fleet = new kneepoint.Fleet(trackOptions);
const results: (PlannedResult | undefined)[] = windows.map((window) => fleet.add(window, false)?.result);
check(results.at(-1)?.outlook?.measure === 'users', 'a fleet gives an outlook');
const restored = new kneepoint.Fleet(trackOptions);
for (const followed of fleet.save()) restored.restore(followed);
const track: Track | undefined = restored.trackOf('shop');
check(track !== undefined && restored.tracks().get('shop')?.measure === track.measure, 'a fleet is restored');
const learnt = kneepoint.basisOf([track], {});
check(learnt.fit !== null && learnt.overall.result.interactions > 0, 'a track gives a basis');
check(isNear(kneepoint.plan({ ...learnt, fit: learnt.fit }).throughput, 0.8, 0.1), 'a learnt basis gives a plan');

// The same from values that no function of the library made.
const fit: Fit = {
  model,
  stations: [{ name: 'cpu', isShared: false, error: 0.05, alternatives: [] }],
  thinkError: 0.05,
};
const note: Note = { about: 'data', text: 'Taken from a whiteboard.' };
const basis: Basis = { fit, notes: [note], periods: [], seen: [1, 2] };
const scenario: Scenario = { users: 2, thinkTime: 1, servers: new Map([['cpu', 2]]), speed: new Map([['cpu', 2]]) };
const planned: Plan = kneepoint.plan({ ...basis, fit }, scenario, target);
check(isNear(planned.responseTime, 0.5), 'a plan follows its scenario');
check(
  planned.notes.some(({ about, text }) => about === note.about && text === note.text),
  'a plan keeps a note',
);
check(planned.warnings.includes(note.text), 'a note is among the warnings');

const evaluated: Outcome = kneepoint.evaluate(fit, {}, solveOptions);
const outcome: Outcome = {
  users: 2,
  thinkTime: 1,
  arrivalRate: null,
  responseTime: 1.5,
  throughput: 0.8,
  saturation: { users: 2, bottleneck: 'cpu', mooreUsers: null, throughput: 1 },
  stations: [{ name: 'cpu', servers, utilization: 0.8, queueLength: 1.2, residenceTime: 1.5 }],
  method: evaluated.method,
  warnings: noteTexts,
};
const intervals: Intervals = kneepoint.intervalsOf(fit, {}, outcome);
const interval: Interval | null = intervals.responseTime;
check(interval !== null && interval[0] < 1.5 && (interval[1] ?? Infinity) > 1.5, 'an interval holds its estimate');
const capacity: Capacity = kneepoint.capacityOf(fit, {}, { seconds: 1.6 });
check(Math.floor(capacity.most ?? 0) === 2, 'a target gives a capacity');
const upgrades: Upgrade[] = kneepoint.rankUpgrades(fit, {}, target);
check(upgrades[0]?.station === 'cpu', 'upgrades are ranked');
check('stations' in kneepoint.modelFileOf(fit), 'a fit gives a model file');
