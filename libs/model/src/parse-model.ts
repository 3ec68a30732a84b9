import { checkTransitions } from './check-transitions';
import { TERMINAL, modelSchema, type Model, type Station } from './model';
import { ModelError } from './model-error';

const MOST_STATIONS = 1000;

export interface ParsedModel {
  /** Every station has `servers`, and either `visits` or a row of `transitions` that sums to 1. */
  model: Model;
  warnings: string[];
}

/** Checks a model as users write it, and throws a ModelError that names the field at fault. */
export function parseModel(input: unknown): ParsedModel {
  if (typeof input === 'object' && input !== null && 'arrivalRate' in input) {
    throw new ModelError(['arrivalRate'], 'open models are not supported; give users and thinkTime');
  }
  const parsed = modelSchema.safeParse(input);
  if (!parsed.success) {
    const { issues } = parsed.error;
    // A misspelt field also leaves the right one missing, and the misspelling is the more useful news.
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    throw new ModelError((issue?.path ?? []) as (string | number)[], issue?.message ?? 'is not a model');
  }
  const model = parsed.data;
  if (model.stations.length > MOST_STATIONS) {
    throw new ModelError(['stations'], `lists ${model.stations.length}, and the limit is ${MOST_STATIONS}`);
  }

  const names = new Set<string>();
  model.stations.forEach((station, index) => {
    const problem = findProblem(station, names, model.transitions !== undefined);
    if (problem) throw new ModelError(['stations', index], `${JSON.stringify(station.name)} ${problem}`);
    names.add(station.name);
    station.servers ??= station.kind === 'delay' ? 'infinite' : 1;
  });

  const warnings: string[] = [];
  if (model.transitions) model.transitions = checkTransitions(model.transitions, model.stations, warnings);
  else if (model.stations.every((station) => station.visits === 0)) {
    throw new ModelError(['stations'], 'no station has any visits');
  }
  return { model, warnings };
}

function findProblem(station: Station, earlierNames: Set<string>, routed: boolean): string | undefined {
  const { name, kind, visits, serviceTime, serviceTimes, servers } = station;
  if (name === TERMINAL) return 'stands for the users, whom thinkTime describes; it cannot be a station';
  if (earlierNames.has(name)) return 'is listed twice';
  if (visits === undefined && !routed) return 'needs visits, since the model has no transitions';
  if (serviceTime === undefined && !serviceTimes) return 'needs serviceTime or serviceTimes';
  if (serviceTime !== undefined && serviceTimes) return 'has both serviceTime and serviceTimes; give one';
  if (serviceTimes && (servers ?? 1) !== 1) return 'has serviceTimes, which already cover its servers; drop servers';
  if (kind === 'delay' && (serviceTimes || typeof servers === 'number')) {
    return 'is a delay, where nobody queues, so it takes neither a number of servers nor serviceTimes';
  }
  return undefined;
}
