/** Systems whose service is far from exponential: each is fitted from a trace at one load, and asked about others. */
import { analyzeWindow } from '@kneepoint/analysis';
import { evaluate } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import type { Model, Station } from '@kneepoint/solver';
import { Windower } from '@kneepoint/windows';
import { responseFigures } from './compare';

type Quantile = (share: number) => number;

/** 93% near 5 ms and 7% near 500 ms, each spread by a tenth, over their mean. */
const twoPeaks: Quantile = (share) => {
  const isSlow = share >= 0.93;
  const within = isSlow ? (share - 0.93) / 0.07 : share / 0.93;
  return ((isSlow ? 500 : 5) * (0.9 + 0.2 * within)) / 39.65;
};

/** Pareto's of index 1.5, cut off at 100 times its least value. */
const heavyTail: Quantile = (share) => (1 - 0.999 * share) ** (-2 / 3) / (2.7 / 0.999);

const steady: Quantile = (share) => 0.9 + 0.2 * share;

export interface ShapeCase {
  label: string;
  model: Model;
  quantile: Quantile;
  /** Users, or arrivals a second. The first is traced. */
  loads: number[];
  /** As in a load test's log, which does not show when service began. */
  hidesStarts?: boolean;
}

const app: Station = { name: 'app', visits: 1, serviceTime: 0.04 };
const closed = (station: Partial<Station> = {}): Model => ({ thinkTime: 4, stations: [{ ...app, ...station }] });
const open = (station: Partial<Station> = {}): Model => ({ stations: [{ ...app, ...station }] });
const inLine: Model = {
  thinkTime: 4,
  stations: [app, { name: 'db', serviceTime: 0.01 }],
  transitions: { terminal: { app: 1 }, app: { db: 1 }, db: { db: 0.5, terminal: 0.5 } },
};
const looping: Model = {
  thinkTime: 4,
  stations: [
    { ...app, visits: 4, serviceTime: 0.01 },
    { name: 'db', visits: 3, serviceTime: 0.005 },
  ],
};
const sharing = { discipline: 'processor-sharing' } as const;

export const shapeCases: ShapeCase[] = [
  { label: 'Two peaks, users', model: closed(), quantile: twoPeaks, loads: [5, 40, 80, 130], hidesStarts: true },
  { label: 'Two peaks, arrivals', model: open(), quantile: twoPeaks, loads: [2, 10, 20] },
  { label: 'Two peaks, four servers', model: open({ servers: 4 }), quantile: twoPeaks, loads: [40, 80] },
  { label: 'Two peaks, shared', model: open(sharing), quantile: twoPeaks, loads: [5, 18] },
  { label: 'Two peaks, then a database', model: inLine, quantile: twoPeaks, loads: [10, 70] },
  { label: 'Heavy tail, users', model: closed(), quantile: heavyTail, loads: [10, 60, 130], hidesStarts: true },
  { label: 'Heavy tail, arrivals', model: open(), quantile: heavyTail, loads: [2, 10, 20] },
  { label: 'Heavy tail, shared', model: closed(sharing), quantile: heavyTail, loads: [20, 80, 130] },
  { label: 'Heavy tail, in a loop', model: looping, quantile: heavyTail, loads: [10, 70] },
  { label: 'Steady, users', model: closed(), quantile: steady, loads: [10, 70, 130] },
];

/** At each load: the mean response, then p50, p90, p95 and p99. */
export function compareShapes(
  { model, quantile, loads, hidesStarts }: ShapeCase,
  interactions: { traced: number; checked: number },
): { load: number; solved: number[]; simulated: number[] }[] {
  const measure = model.thinkTime === undefined ? 'arrivalRate' : 'users';
  const serviceQuantiles = new Map([['app', quantile]]);
  const windower = new Windower({ length: 'all' });
  for (const event of simulate(
    { ...model, [measure]: loads[0] },
    { interactions: interactions.traced, serviceQuantiles },
  ))
    windower.add([hidesStarts ? { ...event, start: undefined } : event]);
  const [summary] = windower.finish();
  const fit = summary && analyzeWindow(summary).fit;
  if (!fit) throw new Error('The trace gave no model');

  return loads.map((load) => {
    const { responseTime, percentiles } = evaluate(fit, { [measure]: load }, { percentiles: true });
    const options = { interactions: interactions.checked, serviceQuantiles, seed: 2 };
    return {
      load,
      ...responseFigures({ responseTime, percentiles }, simulate({ ...model, [measure]: load }, options)),
    };
  });
}
