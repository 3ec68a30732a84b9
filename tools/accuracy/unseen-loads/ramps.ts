/** How well `secondsUntil` foresees saturation on simulated loads, whose true saturation point is known. */
import type { Model } from '@kneepoint/model';
import { limitOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import type { TraceEvent } from '@kneepoint/trace';
import { advance, type PlannedResult, type SystemState } from '@kneepoint/tracking';
import { Windower } from '@kneepoint/windows';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const stations = [
  { name: 'cpu', visits: 2, serviceTime: 0.025 },
  { name: 'disk', visits: 1, serviceTime: 0.02 },
];

/** Each starts at two fifths of its saturation point. */
export const LOADS: Record<'users' | 'arrivals', Model> = {
  users: { users: 40, thinkTime: 5, stations },
  arrivals: { arrivalRate: 8, stations },
};

const [MINUTES_TO_SATURATION, NOTICE] = [40, 600];

export function follow(events: Iterable<TraceEvent>): PlannedResult[] {
  const windower = new Windower();
  let state: SystemState | undefined;
  return [...windower.add(events), ...windower.finish()].map((window) => {
    const next = advance(state, window);
    state = next.state;
    return next.analysis.result;
  });
}

/** What is foreseen ten minutes before saturation, over those ten minutes; null if nothing is. */
export function foreseenOnRamp(model: Model, seed: number): number | null {
  const growth = (limitOf(solve(model)) ?? NaN) / (model.users ?? model.arrivalRate ?? NaN) - 1;
  const at = 60 * MINUTES_TO_SATURATION - NOTICE;
  // The run goes on a little, so that the window asked about is not at the trace's end.
  const duration = at + 120;
  const results = follow(
    simulate(model, { seed, duration, ramp: 1 + (growth * duration) / (60 * MINUTES_TO_SATURATION) }),
  );
  const seconds = results.find(({ end }) => end === at)?.saturation.secondsUntil ?? null;
  return seconds === null ? null : seconds / NOTICE;
}

/** The windows of an hour's steady load, and those that foresee saturation. With `turnover`, users come and go. */
export function falseAlarms(model: Model, seed: number, turnover = false): { windows: number; alarms: number } {
  const events = simulate(turnover ? { ...model, users: 2 * (model.users ?? 0) } : model, { seed, duration: 3600 });
  const results = follow(turnover ? comingAndGoing(events, seed) : events);
  return {
    windows: results.length,
    alarms: results.filter(({ saturation }) => saturation.secondsUntil !== null).length,
  };
}

/** Each user is seen for a while and then not, ten minutes at a time on average, under a new name each time. */
function* comingAndGoing(events: Iterable<TraceEvent>, seed: number): Generator<TraceEvent> {
  const generator = mersenne(seed + 1e6);
  const spell = (): number => -600 * Math.log1p(-uniformFloat64(generator));
  const users = new Map<string, { spells: number; until: number }>();
  for (const event of events) {
    const user = users.get(event.job) ?? { spells: users.size % 2, until: spell() };
    users.set(event.job, user);
    if (user.spells % 2 === 0) yield { ...event, job: `${event.job}-${user.spells}` };
    while (event.kind === 'terminal' && event.end > user.until) {
      user.spells++;
      user.until += spell();
    }
  }
}
