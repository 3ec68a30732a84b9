import type { Fit } from '@kneepoint/estimation';
import type { AnyModel } from '@kneepoint/model';
import { evaluate } from './evaluate';
import { realize } from './realize';

/** What `solve` takes. It keeps the demand curves, and loses the intervals. */
export function modelFileOf(fit: Fit): AnyModel {
  return evaluate(fit).memoryModel ?? realize(fit);
}
