import { SKIPPED_FINDINGS } from './skipped';

/** Every finding, by its code. Programs match on the codes, so none may be renamed. */
export const FINDINGS = {
  ...SKIPPED_FINDINGS,
};
