export { HousekeepingFilter, type MarkedEvent, type SavedHousekeeping } from './filter';
export { isHousekeepingClass, type HousekeepingOptions } from './options';
export { isMonitorAgent, isUpkeepQuery, isUsualClass, isUsualPath } from './usual';
