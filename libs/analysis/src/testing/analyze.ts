import { summarize } from '@kneepoint/testing';
import { analyzeWindow } from '../analyze-window';

export function analyze(events, options = {}) {
  return analyzeWindow(summarize(events, options)[0]);
}
