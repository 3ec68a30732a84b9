/**
 * A pool emits no span, and shows only as a caller's time before a call. This counts that time against how many such
 * calls were under way, for each way in which a token might be held. Estimation judges whether any of them is a pool.
 */
import { compareKeys, sortNearly, type Call } from '@kneepoint/trace';
import { sortTimes } from '../sort-times';
import type { PlacedCall } from './call-place';
import { HOLD_EXTENTS, type Gate, type HoldExtent } from './call-summary';
import { keyOfGate } from './merge-calls';

/** Those before which most time is spent. */
const MOST_PAIRS = 4;

/** Longer lines count as this long. */
export const MOST_AHEAD = 400;

interface Loan {
  asked: number;
  began: number;
  ended: number;
}

interface Pair {
  caller: string;
  callee: string;
  waited: number;
  loans: Record<HoldExtent, Loan[]>;
  /** Of the latest visit that made such a call. */
  latest: { visit: number; across: Loan; toEnd: Loan } | undefined;
}

export class GateTally {
  private readonly pairs: Pair[] = [];
  private readonly byCaller = new Map<string, Map<string, Pair>>();
  private visits = 0;

  /** `awaited` are the calls that the visit waited for, in order. */
  add(visit: Call, awaited: readonly PlacedCall[], origin: number): void {
    this.visits++;
    for (const { call, gap } of awaited) {
      const pair = this.pairOf(visit.station, call.station);
      const start = origin + call.from;
      const asked = start - gap;
      const began = start + (call.wait ?? 0);
      const ended = origin + call.to;
      pair.waited += began - asked;
      pair.loans.each.push({ asked, began, ended });
      if (pair.latest?.visit !== this.visits) {
        const across = { asked, began, ended };
        const toEnd = { asked, began, ended: origin + visit.to };
        pair.latest = { visit: this.visits, across, toEnd };
        pair.loans.across.push(across);
        pair.loans.toEnd.push(toEnd);
      }
      const { across, toEnd } = pair.latest;
      across.ended = Math.max(across.ended, ended);
      toEnd.ended = Math.max(toEnd.ended, ended);
    }
  }

  rows(): Gate[] {
    return this.pairs
      .toSorted((left, right) => right.waited - left.waited)
      .slice(0, MOST_PAIRS)
      .flatMap(gatesOf)
      .sort((left, right) => compareKeys(keyOfGate(left), keyOfGate(right)));
  }

  private pairOf(caller: string, callee: string): Pair {
    const known = this.byCaller.get(caller)?.get(callee);
    if (known) return known;
    const pair = { caller, callee, waited: 0, loans: { each: [], across: [], toEnd: [] }, latest: undefined };
    const byCallee = this.byCaller.get(caller) ?? new Map<string, Pair>();
    this.byCaller.set(caller, byCallee.set(callee, pair));
    this.pairs.push(pair);
    return pair;
  }
}

function gatesOf({ caller, callee, loans }: Pair): Gate[] {
  const each = sweep(loans.each);
  // Where no visit makes two such calls, holding a token across them all is holding it for each.
  const across = loans.across.length === loans.each.length ? each : sweep(loans.across);
  const sums = { each, across, toEnd: sweep(loans.toEnd) };
  return HOLD_EXTENTS.map((extent) => ({ caller, callee, extent, ...sums[extent] }));
}

/** Before time 0, requests that ended in the last window are missing, so nothing is counted. */
function sweep(loans: readonly Loan[]): Pick<Gate, 'byHeld' | 'byAhead'> {
  const asks = sortNearly(loans.slice(), (left, right) => left.asked - right.asked);
  const beginnings = new Float64Array(loans.length);
  const endings = new Float64Array(loans.length);
  loans.forEach(({ began, ended }, index) => {
    beginnings[index] = began;
    endings[index] = ended;
  });
  sortTimes(beginnings);
  sortTimes(endings);
  const byHeld = new LevelSums();
  const byAhead = new LevelSums();
  let asked = 0;
  let begun = 0;
  let ended = 0;
  let now = asks[0]?.asked ?? 0;
  while (ended < loans.length) {
    const ask = asks[asked];
    const nextAsk = ask?.asked ?? Infinity;
    const nextBeginning = beginnings[begun] ?? Infinity;
    const nextEnding = ended < begun ? (endings[ended] ?? Infinity) : Infinity;
    const next = Math.min(nextAsk, nextBeginning, nextEnding);
    const elapsed = Math.max(0, next - Math.max(0, now));
    byHeld.add(begun - ended, elapsed, elapsed * Math.max(0, asked - begun));
    now = next;
    if (next === nextEnding) ended++;
    else if (ask && next === nextAsk) {
      if (next >= 0) byAhead.add(asked - ended, 1, Math.max(0, ask.began - ask.asked));
      asked++;
    } else begun++;
  }
  return { byHeld: byHeld.rows(), byAhead: byAhead.rows() };
}

/** A weight and a sum for each number of jobs. */
class LevelSums {
  private readonly levels: { weight: number; sum: number }[] = [];

  add(jobs: number, weight: number, sum: number): void {
    const level = Math.min(Math.max(0, jobs), MOST_AHEAD);
    while (this.levels.length <= level) this.levels.push({ weight: 0, sum: 0 });
    const sums = this.levels[level];
    if (!sums) return;
    sums.weight += weight;
    sums.sum += sum;
  }

  /** Without the levels that were never reached. */
  rows(): [level: number, weight: number, sum: number][] {
    return this.levels.flatMap(({ weight, sum }, level) => (weight > 0 ? [[level, weight, sum]] : []));
  }
}
