import { plan } from '@kneepoint/planning';
import { verdictFactsOf } from '@kneepoint/prediction';
import { summarize } from '@kneepoint/testing';
import { describeVerdict } from '@kneepoint/wording';
import { fitSystem } from '../fit-system';
import { Fleet } from '../fleet';
import { remember } from '../history';

export function historyOf(events, options = {}) {
  return summarize(events, options).reduce((history, window) => remember(history, window), undefined);
}

/** Each window's result, and the answer about the whole, as `replay` and `predict` make them. */
export function followed(events, options = {}) {
  const fleet = new Fleet();
  const summaries = summarize(events, { length: 60, ...options });
  const results = summaries.map((summary) => fleet.add(summary).result);
  const fitted = fitSystem([...fleet.states().values()]);
  const answer = fitted.fit && plan(fitted);
  const verdict = answer && describeVerdict({ ...verdictFactsOf(answer), findings: answer.findings }).at(-1);
  const found = (code) => fitted.findings.find((each) => each.code === code);
  return { summaries, results, fitted, answer, verdict, found };
}
