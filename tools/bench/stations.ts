/** Times all of a window's work, and then an answer about the whole, as the stations grow tenfold and tenfold again. */
import { plan } from '@kneepoint/planning';
import { seriesOfWindow } from '@kneepoint/series';
import type { TraceEvent } from '@kneepoint/trace';
import { Fleet, fitSystem } from '@kneepoint/tracking';
import { Windower } from '@kneepoint/windows';
import { markdownTable } from '../accuracy/markdown';
import { judge } from './judge';
import { median } from './median';
import { WIDE_SYSTEMS } from './wide-systems';

const STATIONS = [10, 100, 999];
const SECONDS = 60;

/** The sizes take turns, so that a busy spell falls on all alike. */
const ROUNDS = 5;

/** Small ones are repeated, an even number of times, until they have had this many stations in all. */
const STATIONS_TIMED = 400;

/** Every other run has this share of the events. */
const SHORTER = 0.99;

/** A station may cost this many times as much among the most as among the fewest, for sorting and for the caches. */
const MOST_RATIO = 1.5;

/** What `replay --json`, a sink of series and `predict` do with one window's events. */
function work(events: readonly TraceEvent[]): void {
  const windower = new Windower({ length: 'all' });
  const fleet = new Fleet();
  for (const window of [...windower.add(events), ...windower.finish()]) {
    const analysis = fleet.add(window);
    JSON.stringify(analysis?.result);
    if (analysis) seriesOfWindow(analysis);
  }
  const system = fitSystem([...fleet.states().values()]);
  const { fit } = system;
  if (!fit) throw new Error(`There is no model: ${system.findings.map(({ code }) => code).join(', ')}`);
  JSON.stringify(plan({ ...system, fit }));
}

/** Two traces take turns, so that no run finds its work done by the one before. */
function millisecondsOf(events: readonly TraceEvent[], runs: number): number {
  const shorter = events.slice(0, Math.floor(SHORTER * events.length));
  const before = process.cpuUsage();
  for (let run = 0; run < runs; run++) work(run % 2 === 0 ? events : shorter);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / runs;
}

const rows = WIDE_SYSTEMS.map((system) => {
  const traces = STATIONS.map((stations) => ({
    events: system.events(stations, SECONDS),
    runs: Math.ceil(STATIONS_TIMED / stations),
  }));
  const timeEach = (): number[] => traces.map(({ events, runs }) => millisecondsOf(events, runs));
  // The first round compiles the code.
  timeEach();
  const rounds = Array.from({ length: ROUNDS }, timeEach);
  const times = STATIONS.map((_, size) => median(rounds.map((round) => round[size] ?? NaN)));
  const [fewest = NaN, middle = NaN, most = NaN] = times.map((time, index) => time / (STATIONS[index] ?? NaN));
  const ratios = [most / middle, most / fewest];
  return [
    system.label,
    ...times.map((time) => time.toFixed(0)),
    ratios.map((ratio) => ratio.toFixed(2)).join(', '),
    judge(ratios.every((ratio) => ratio <= MOST_RATIO)),
  ];
});
const headings = STATIONS.map((stations) => `${stations} (ms)`);
console.log(
  markdownTable(
    [
      'Stations visited',
      ...headings,
      "A station's cost among 999, over that among 100 and 10",
      `Target: ${MOST_RATIO}`,
    ],
    rows,
  ),
);
