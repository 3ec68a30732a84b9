import { JMVA_FINDINGS } from './jmva';
import { READING_FINDINGS } from './reading';
import { SCHEDULER_FINDINGS } from './scheduler';
import { SPAN_FINDINGS } from './spans';
import { SKIPPED_FINDINGS } from './skipped';
import { SOLVER_FINDINGS } from './solver';

/** Every finding, by its code. Programs match on the codes, so none may be renamed. */
export const FINDINGS = {
  ...READING_FINDINGS,
  ...SCHEDULER_FINDINGS,
  ...SPAN_FINDINGS,
  ...JMVA_FINDINGS,
  ...SKIPPED_FINDINGS,
  ...SOLVER_FINDINGS,
};
