export { ModelError, parseModel, type Model, type Servers, type Station, type Transitions } from '@kneepoint/model';
export { UNKNOWN_SATURATION, type Saturation } from './saturation';
export { solve, type Solution, type StationSolution } from './solve';
