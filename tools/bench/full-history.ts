/** A history as it is after months: every load's pool full, twelve weeks in the diary, and all its lists at their length. */
import { PackedHistories } from '@kneepoint/history-store';
import { GENERATION, LEARN_AGAIN_AFTER } from '@kneepoint/priors';
import { Fleet, addToCycles, type Followed, type SystemState } from '@kneepoint/tracking';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import { DAY, SHAPES } from '../accuracy/cycles/histories';
import { LOADS, WINDOW, windowsOf, type OrdinarySystem } from './ordinary-systems';

const DAYS = 84;
const SLOT = 900;
const FINGERPRINTS = 500;
const PERIODS = 60;
const POINTS = 120;

/** A Unix midnight. */
const START = 1_790_035_200;

/** Busy hours cost most, and just below the peak the fit is also judged at the heaviest load. */
const PRESENT_LOAD = LOADS.length - 2;

export interface FullHistory {
  /** Packed, under another name. */
  of(system: string): Buffer;
  /** The windows that follow it, from minute 0. */
  next(system: string, minute: number): WindowSummary;
}

/**
 * The history after each of several windows in a row. Now and then a window has everything learnt again, and costs more,
 * so only together do they show the mean cost. Every name must be as long as this one.
 */
export function fullHistories(system: OrdinarySystem, name: string): FullHistory[] {
  const windowAt = windowsOf(system);
  const histories = new PackedHistories();
  const fleet = new Fleet({}, histories);
  let time = START;
  // One long window fills a pool as many short ones would, and is modelled only once.
  const add = (load: number, interactions: number): void => {
    let window = windowAt(load, time);
    while (window.responses.count < interactions) window = mergeSummaries(window, windowAt(load, window.end));
    fleet.add({ ...window, system: name });
    time = window.end;
  };
  for (const load of LOADS.keys()) for (const share of [1, 1 / 2]) add(load, share * GENERATION);
  add(PRESENT_LOAD, 1);
  const peak = Math.max(...(fleet.stateOf(name)?.history.loads ?? []).map(({ level }) => level));
  histories.set(name, aged(histories.get(name), peak, time));

  return Array.from({ length: LEARN_AGAIN_AFTER / WINDOW }, () => {
    const following = [time, time + WINDOW].map((start) => windowAt(PRESENT_LOAD, start));
    const history = renamable(histories.bytes().get(name) ?? Buffer.alloc(0), name, following);
    add(PRESENT_LOAD, 1);
    return history;
  });
}

function renamable(packed: Buffer, name: string, following: WindowSummary[]): FullHistory {
  const places: number[] = [];
  for (let place = packed.indexOf(name); place >= 0; place = packed.indexOf(name, place + 1)) places.push(place);
  return {
    of(other) {
      const copy = Buffer.from(packed);
      for (const place of places) copy.write(other, place);
      return copy;
    },
    next(other, minute) {
      const window = following[minute];
      if (!window) throw new RangeError(`There is no window for minute ${minute}`);
      return { ...window, system: other };
    },
  };
}

function aged(followed: Followed | undefined, peak: number, now: number): Followed {
  if (!followed?.settled) throw new Error('The system has no history');
  const { track, end } = followed.settled;
  const { measure } = track;
  const work = track.cycles?.byMeasure[measure]?.diary.days.at(-1)?.stations ?? [];
  let cycles: SystemState['cycles'];
  for (let from = now - DAYS * DAY; from < now; from += SLOT) {
    // It is an hour before the day's peak now, and the peaks have grown by a fifth.
    const hour = (14 + (from - now) / 3600) % 24;
    const growth = 1 + (0.2 * (from - now)) / DAYS / DAY;
    const load = peak * growth * SHAPES.wave(hour) * (1 + 0.03 * Math.sin(from));
    cycles = addToCycles(cycles, { measure, stretches: [{ from, to: from + SLOT, load }], work }, undefined);
  }
  const fingerprints = Array.from({ length: FINGERPRINTS }, (_, index) => 2 ** 30 + index);
  const periods = Array.from(
    { length: PERIODS },
    (_, index) => track.periods[index % track.periods.length] ?? [],
  ).flat();
  const [middle = 0, level = 0] = track.points.at(-1) ?? [];
  const points = Array.from({ length: POINTS }, (_, index): [number, number] => [
    middle - WINDOW * (POINTS - 1 - index),
    level * (1 + 0.03 * Math.sin(index)),
  ]);
  return { ...followed, fingerprints, settled: { track: { ...track, cycles, periods, points }, end } };
}
