export { collect } from './collect';
export { publish, type PublishOptions } from './publish';
export { shift } from './shift';
