export {
  ModelError,
  fitStages,
  parseModel,
  type AnyModel,
  type Branch,
  type Model,
  type Pool,
  type Servers,
  type SpecialModel,
  type SpecialType,
  type Station,
  type Step,
  type Transitions,
} from '@kneepoint/model';
export { usersPerBatchJob } from './network/batch';
export type {
  CapSolution,
  ClassSolution,
  PathTime,
  PoolSolution,
  ReplicaSolution,
  Solution,
  StationSolution,
  StepSolution,
} from './network/network-solution';
export { UNKNOWN_SATURATION, type Saturation } from './network/saturation';
export { solveTotals, solveTotalsAt, type Totals } from './network/totals';
export { sum } from './numerics/basics';
export { bisect } from './numerics/bisect';
export { findRoot } from './numerics/find-root';
export {
  mixDistributions,
  percentilesOfDistribution,
  responseDistribution,
  type Interaction,
} from './percentiles/shaped/response-distribution';
export { narrowed, shapeOf, stagedShape, type MeasuredShape } from './percentiles/shaped/shape';
export type { Stop } from './percentiles/shaped/visit-time';
export type { Percentiles, SolveOptions } from './solution';
export { solve, type AnySolution, type SpecialSolution } from './solve';
