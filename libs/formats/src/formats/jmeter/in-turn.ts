import type { Sample } from './sample';

const STEP_MILLISECONDS = 0.001;

/**
 * A thread can make several requests within one millisecond. Timed alike, they would pass for one event sent twice, so
 * they are put a microsecond apart, ahead of any longer one that shares their start. `sorted` is by thread and start.
 */
export function* inTurn(sorted: Iterable<Sample>): Generator<Sample> {
  let together: Sample[] = [];
  for (const sample of sorted) {
    const [first] = together;
    if (first && (first.thread !== sample.thread || first.start !== sample.start)) {
      yield* spreadOut(together);
      together = [];
    }
    together.push(sample);
  }
  yield* spreadOut(together);
}

function spreadOut(together: Sample[]): Sample[] {
  if (together.filter(({ elapsed }) => elapsed === 0).length < 2) return together;
  const step = Math.min(STEP_MILLISECONDS, 1 / together.length);
  return together
    .sort((left, right) => left.elapsed - right.elapsed)
    .map((sample, turn) => ({
      ...sample,
      start: sample.start + turn * step,
      elapsed: Math.max(0, sample.elapsed - turn * step),
    }));
}
