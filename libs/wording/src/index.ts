export { describeCapacity } from './capacity';
export type { Severity, Topic } from './findings/definition';
export * from './findings/finding';
export * from './format';
export { LOAD_FORMATS, describeLoad, formatGain, type Measure } from './load';
export { describeOverLimit } from './over-limit';
export * from './phrases';
export { describeUpgrade, type UpgradeStep } from './upgrade';
export { cautionFrom, describeVerdict, firstClause, type VerdictFacts } from './verdict';
