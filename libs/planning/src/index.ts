export { bestFill, type Fill } from './best-fill';
export { capacityFindings, capacityOf, mostLoad, withinObserved, type Capacity } from './capacity';
export { compareSystems } from './compare/compare';
export type {
  CapacityChange,
  CompareOptions,
  ComparedLoad,
  ComparedSystem,
  Comparison,
  DemandChange,
} from './compare/comparison';
export { compareAnswers } from './compare/from-outside';
export { RunParts } from './compare/parts';
export { curveThrough, loadsAround, responseCurve } from './curve';
export { addToPeriods, envelopeOf, type Envelope, type Period } from './envelope';
export type { FittedSystem } from './fitted-system';
export { loadVectors, type UserLoad } from './load-vectors';
export { distanceFromSeen, plan, type Plan } from './plan';
export { sizeCopies } from './size/copies';
export { isQuickToSize, scenarioOfSizing, sizeSystem } from './size/size';
export {
  RESIZINGS,
  type Resizing,
  type SizedResource,
  type Sizing,
  type SizingOptions,
  type SizingRules,
} from './size/sizing';
export { PERCENTILES, type Target } from './target';
export { rankUpgrades, upgradesFrom, type Upgrade } from './upgrades';
