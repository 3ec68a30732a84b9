export { bestFill, type Fill } from './best-fill';
export { PERCENTILES, capacityOf, mostLoad, type Capacity, type Target } from './capacity';
export { loadsAround, responseCurve } from './curve';
export { addToPeriods, envelopeOf, type Envelope, type Period } from './envelope';
export type { FittedSystem } from './fitted-system';
export { loadVectors, type UserLoad } from './load-vectors';
export { distanceFromSeen, plan, type Plan } from './plan';
export { rankUpgrades, type Upgrade } from './upgrades';
