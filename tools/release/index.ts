export { Build, FROZEN, ROOT, jsonValuesOf } from './build';
export { differencesOf } from './differences';
export { observeCommands } from './observe/commands';
export { EVENTS, SPANS } from './observe/inputs';
export { observeLibrary } from './observe/library';
export { observeResults, observeSchemas } from './observe/results';
export { observeRoutes, replyTo } from './observe/routes';
export { breaksOf, shapeOf } from './shape';
