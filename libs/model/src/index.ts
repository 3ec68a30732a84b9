export { ModelError } from './model-error';
export { TERMINAL, type Model, type Servers, type Station, type StationKind, type Transitions } from './model';
export { parseModel, type ParsedModel } from './parse-model';
