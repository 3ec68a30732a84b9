/**
 * A pool emits no span, and shows only as a caller's time before a call. This counts that time against how many such
 * calls were under way, for each way in which a token might be held. Estimation judges whether any of them is a pool.
 */
import { compareKeys, orderOfTimes, type Call } from '@kneepoint/trace';
import { scratchTimes } from '../scratch';
import { sortTimes } from '../sort-times';
import type { PlacedCall } from './call-place';
import { HOLD_EXTENTS, type Gate, type HoldExtent } from './call-summary';
import { keyOfGate } from './merge-calls';

/** Those before which most time is spent. */
const MOST_PAIRS = 4;

/** Longer lines count as this long. */
export const MOST_AHEAD = 400;

/** By loan. As objects, they would cost more to make and to sort than to sum. */
interface Loans {
  asked: number[];
  began: number[];
  ended: number[];
}

interface Pair {
  caller: string;
  callee: string;
  waited: number;
  each: Loans;
  /** One for each visit, from its first such call to its last. */
  across: Loans;
  /** When those would end, if they lasted as long as their visit. */
  endsOfVisits: number[];
  /** The latest that made such a call. */
  visit: number;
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
      addLoan(pair.each, asked, began, ended);
      const { across, endsOfVisits } = pair;
      if (pair.visit !== this.visits) {
        pair.visit = this.visits;
        addLoan(across, asked, began, ended);
        endsOfVisits.push(origin + visit.to);
      }
      extendLast(across.ended, ended);
      extendLast(endsOfVisits, ended);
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
    const pair = { caller, callee, waited: 0, each: noLoans(), across: noLoans(), endsOfVisits: [], visit: 0 };
    const byCallee = this.byCaller.get(caller) ?? new Map<string, Pair>();
    this.byCaller.set(caller, byCallee.set(callee, pair));
    this.pairs.push(pair);
    return pair;
  }
}

function noLoans(): Loans {
  return { asked: [], began: [], ended: [] };
}

function addLoan(loans: Loans, asked: number, began: number, ended: number): void {
  loans.asked.push(asked);
  loans.began.push(began);
  loans.ended.push(ended);
}

function extendLast(ends: number[], time: number): void {
  const last = ends.length - 1;
  if (time > (ends[last] ?? time)) ends[last] = time;
}

/** Each in order of time. `waits` go with `asks`. */
interface Line {
  asks: Float64Array;
  waits: Float64Array;
  beginnings: Float64Array;
}

function gatesOf({ caller, callee, each, across, endsOfVisits }: Pair): Gate[] {
  const line = lineOf(each);
  const ofEach = sweep(line, inOrder(each.ended));
  // Where no visit makes two such calls, holding a token across them all is holding it for each.
  const isOneEach = across.asked.length === each.asked.length;
  const lineOfVisits = isOneEach ? line : lineOf(across);
  const sums: Record<HoldExtent, Pick<Gate, 'byHeld' | 'byAhead'>> = {
    each: ofEach,
    across: isOneEach ? ofEach : sweep(lineOfVisits, inOrder(across.ended)),
    toEnd: sweep(lineOfVisits, inOrder(endsOfVisits)),
  };
  return HOLD_EXTENTS.map((extent) => ({ caller, callee, extent, ...sums[extent] }));
}

function lineOf({ asked, began }: Loans): Line {
  const order = orderOfTimes(asked);
  const asks = scratchTimes.take(order.length);
  const waits = scratchTimes.take(order.length);
  for (let place = 0; place < order.length; place++) {
    const loan = order[place] ?? 0;
    asks[place] = asked[loan] ?? 0;
    waits[place] = Math.max(0, (began[loan] ?? 0) - (asked[loan] ?? 0));
  }
  return { asks, waits, beginnings: inOrder(began) };
}

function inOrder(times: readonly number[]): Float64Array {
  const copy = scratchTimes.take(times.length);
  copy.set(times);
  return sortTimes(copy);
}

/** Before time 0, requests that ended in the last window are missing, so nothing is counted. */
function sweep({ asks, waits, beginnings }: Line, endings: Float64Array): Pick<Gate, 'byHeld' | 'byAhead'> {
  const { length } = asks;
  const byHeld = new LevelSums();
  const byAhead = new LevelSums();
  let asked = 0;
  let begun = 0;
  let ended = 0;
  let now = asks[0] ?? 0;
  while (ended < length) {
    const nextAsk = asked < length ? (asks[asked] ?? Infinity) : Infinity;
    const nextBeginning = begun < length ? (beginnings[begun] ?? Infinity) : Infinity;
    const nextEnding = ended < begun ? (endings[ended] ?? Infinity) : Infinity;
    const next = Math.min(nextAsk, nextBeginning, nextEnding);
    const elapsed = Math.max(0, next - Math.max(0, now));
    byHeld.add(begun - ended, elapsed, elapsed * Math.max(0, asked - begun));
    now = next;
    if (next === nextEnding) ended++;
    else if (next === nextAsk) {
      if (next >= 0) byAhead.add(asked - ended, 1, waits[asked] ?? 0);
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
