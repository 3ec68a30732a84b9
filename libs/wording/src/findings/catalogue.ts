import { SKIPPED_FINDINGS } from './skipped';
import { SOLVER_FINDINGS } from './solver';

/** Every finding, by its code. Programs match on the codes, so none may be renamed. */
export const FINDINGS = {
  ...SKIPPED_FINDINGS,
  ...SOLVER_FINDINGS,
};
