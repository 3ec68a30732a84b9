/** How often the 90% intervals hold the truth, over systems drawn at random, simulated, and solved exactly. */
import { type Intervals } from '@kneepoint/prediction';
import type {} from '@kneepoint/estimation';
import type { Model, Station } from '@kneepoint/model';
import { evaluate, intervalsOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { Fleet, fitSystem } from '@kneepoint/tracking';
import { Windower } from '@kneepoint/windows';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { covers } from './left-out';

/** `plain` has constant demand and a `start` on every stay. `varied` also has whole stays and moving demand. */
export type Family = 'plain' | 'varied';

const FIGURES = ['responseTime', 'throughput', 'saturationUsers'] as const;
export type Coverage = Record<(typeof FIGURES)[number], number>;

/** Each is seen at 20% to 80% of its saturation point, and predicted at 1.2 to 3 times that load. */
export function measureCoverage(family: Family, systems: number, firstSeed = 1): Coverage {
  const hits = Array.from({ length: systems }, (_, index) => trySystem(family, firstSeed + index));
  return Object.fromEntries(
    FIGURES.map((figure) => [figure, hits.filter((hit) => hit(figure)).length / systems]),
  ) as Coverage;
}

function trySystem(family: Family, seed: number): (figure: keyof Intervals & keyof Coverage) => boolean {
  const generator = mersenne(seed + 1e6);
  const between = (low: number, high: number): number => low + (high - low) * uniformFloat64(generator);
  const isVaried = (chance: number): boolean => between(0, 1) < chance && family === 'varied';

  const stations = Array.from({ length: Math.floor(between(1, 4)) }, (_, index): Station => {
    const [name, visits, serviceTime] = [`s${index}`, between(0.5, 3), between(0.02, 0.1)];
    const [change, settlesAt] = [between(-0.35, 0.25), Math.floor(between(2, 8))];
    if (!isVaried(0.3))
      return { name, visits, serviceTime, servers: between(0, 1) < 0.7 ? 1 : Math.floor(between(2, 5)) };
    const serviceTimes = Array.from(
      { length: settlesAt },
      (_, ahead) => serviceTime * (1 + (change * ahead) / (settlesAt - 1)),
    );
    return { name, visits, serviceTimes };
  });
  const system: Model = { users: 1, thinkTime: between(2, 8), stations };
  const users = Math.max(2, Math.round(between(0.2, 0.8) * (solve(system).saturation.users ?? 0)));
  const target = Math.round(between(1.2, 3) * users);
  const hasStarts = !isVaried(0.3);

  // As `predict` does it: window by window, through the system's history.
  const [windower, fleet] = [new Windower(), new Fleet()];
  const events = [...simulate({ ...system, users }, { seed, interactions: Math.round(between(2000, 8000)) })];
  const closed = windower.add(hasStarts ? events : events.map((event) => ({ ...event, start: undefined })));
  for (const window of [...closed, ...windower.finish()]) fleet.add(window);
  const { fit } = fitSystem([...fleet.states().values()]);
  if (!fit) return () => false;
  const intervals = intervalsOf(fit, { users: target }, evaluate(fit, { users: target }));
  const { responseTime, throughput, saturation } = solve({ ...system, users: target });
  const truth = { responseTime, throughput, saturationUsers: saturation.users ?? NaN };
  return (figure) => covers(intervals[figure], truth[figure]);
}
