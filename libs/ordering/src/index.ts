export { HeldBack } from './held-back';
export { interleave } from './interleave';
export { LiveWatch } from './live-watch';
export { OrderWatch } from './order-watch';
export { createEventSort, inBatches, sortEvents } from './sort-events';
export { SpillSort } from './spill-sort';
export { Spool } from './spool';
