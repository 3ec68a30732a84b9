export type { Network } from './check-network';
export { MOST_VARIABILITY } from './fields';
export { findNamed } from './find-named';
export {
  MOST_COPIES,
  MOST_DEPTH,
  MOST_REPLICAS,
  MOST_STEPS,
  STEP_LISTS,
  listIn,
  sharesOf,
  type Pool,
  type Replicas,
  type Step,
} from './flow';
export { modelJsonSchema } from './json-schema';
export { ModelError, OverloadError, attempt, within, type Path } from './model-error';
export {
  MOST_CLASSES,
  MOST_LOAD_LEVELS,
  MOST_STATIONS,
  TERMINAL,
  type Cap,
  type Model,
  type Servers,
  type Station,
  type StationKind,
  type Transitions,
} from './network-model';
export { withoutOverlap } from './overlap';
export { parseModel, parseNetwork, trustedNetwork, type AnyModel, type ParsedModel } from './parse-model';
export { MOST_DEVICES, MOST_PAGING_JOBS, type SpecialModel, type SpecialType } from './special-models';
export { fitStages, type Branch } from './stages';
export { routingOf, workloadOf, type Workload } from './workload';
