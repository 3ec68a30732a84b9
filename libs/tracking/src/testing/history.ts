import { summarize } from '@kneepoint/testing';
import { remember } from '../history';

export function historyOf(events, options = {}) {
  return summarize(events, options).reduce((history, window) => remember(history, window), undefined);
}
