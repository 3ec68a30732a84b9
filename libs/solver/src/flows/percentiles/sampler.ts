/**
 * A sample of a part's time, put together from its services and from the waits that the solution gives. No queue is
 * simulated. Entry i of every array belongs to the same imagined request, which tends to meet the same line each time
 * it comes to a queue.
 */
import { fitStages } from '@kneepoint/model';
import { clamp, ratio } from '../../numerics/basics';
import { Hold, Visit, type Claim } from '../parts/claims';
import { Fork, type Branch } from '../parts/fork';
import type { Part } from '../parts/part';
import { Choice, Repeat, Sequence } from '../parts/series';
import type { Queue } from '../resources';
import { meanOfSample, type Draws } from './draws';

/** A part inside repeats and copies is sampled afresh this often at most; further runs reuse those samples. */
const MOST_FRESH_RUNS = 8;

/** Odd, so that its multiples reach every window before one comes again. */
const WINDOW_STEP = 1237;

interface Line {
  /** A wait over its mean. */
  table: Float64Array;
  /** The line that each request tends to meet. */
  lasting: Float64Array;
  /** The chance that a visit meets that one and not a fresh one. */
  persistence: number;
}

export class Sampler {
  private offset = 0;
  private readonly lines = new Map<Queue, Line>();
  /** Of the claim in hand. */
  private readonly serviceRoom: Float64Array;
  private readonly waitRoom: Float64Array;

  /** `span` is the time over which a request's visits are spread. */
  constructor(
    private readonly draws: Draws,
    private readonly span: number,
    private readonly tables: Map<Queue, Float64Array>,
  ) {
    this.serviceRoom = draws.lend();
    this.waitRoom = draws.lend();
  }

  sample(part: Part, budget = MOST_FRESH_RUNS): Float64Array {
    const times = this.draws.lend();
    this.add(times, part, budget);
    return times;
  }

  private add(times: Float64Array, part: Part, budget: number): void {
    if (part instanceof Visit) this.addVisit(times, part);
    else if (part instanceof Hold) this.addHold(times, part, budget);
    else if (part instanceof Choice) this.addChoice(times, part, budget);
    else if (part instanceof Repeat) this.addRepeat(times, part, budget);
    else if (part instanceof Fork) this.addFork(times, part, budget);
    else if (part instanceof Sequence) for (const each of part.parts) this.add(times, each, budget);
  }

  private window(table: Float64Array): Float64Array {
    const { size } = this.draws;
    this.skipWindow();
    return table.subarray(this.offset, this.offset + size);
  }

  /** A choice that is not needed is passed over, so that later draws keep their places. */
  private skipWindow(): void {
    this.offset = (this.offset + WINDOW_STEP) % this.draws.size;
  }

  /** The same times, given to other requests. */
  private rotated(times: Float64Array): Float64Array {
    const twice = this.draws.lendTable();
    twice.set(times);
    twice.set(times, times.length);
    return this.window(twice);
  }

  private addVisit(times: Float64Array, visit: Visit): void {
    const { service, variability, resource, crowding } = visit;
    const { values, mean } = this.servicesOf(variability);
    const tail = service * Math.min(1, Math.sqrt(variability));
    const least = service - tail;
    const scale = tail / mean;
    const crowded = crowding * service;
    const waits = this.waits(visit);
    const size = times.length;
    if (!waits) {
      for (let index = 0; index < size; index++) times[index]! += least + scale * values[index]! + crowded;
    } else if (resource.kind === 'shared') {
      for (let index = 0; index < size; index++)
        times[index]! += (least + scale * values[index]!) * (1 + waits[index]!) + crowded;
    } else {
      for (let index = 0; index < size; index++)
        times[index]! += least + scale * values[index]! + crowded + waits[index]!;
    }
  }

  /** Exponential times, or hyperexponential ones if they vary more than that. */
  private servicesOf(variability: number): { values: Float64Array; mean: number } {
    if (variability <= 1) return { values: this.window(this.draws.exponential), mean: 1 };
    const [usual, rare = usual] = fitStages(1, variability);
    const rareChance = rare!.probability;
    const rareTime = rare!.stageTime;
    const usualTime = usual!.stageTime;
    const choices = this.window(this.draws.uniform);
    const exponential = this.window(this.draws.exponential);
    const values = this.serviceRoom;
    let total = 0;
    for (let index = 0; index < values.length; index++) {
      const value = exponential[index]! * either(choices[index]! < rareChance, rareTime, usualTime);
      values[index] = value;
      total += value;
    }
    return { values, mean: total / values.length };
  }

  private addHold(times: Float64Array, hold: Hold, budget: number): void {
    const waits = this.waits(hold);
    const crowded = hold.crowding * hold.service;
    for (let index = 0; index < times.length; index++) times[index]! += crowded + (waits ? waits[index]! : 0);
    this.add(times, hold.body, budget);
  }

  private waits({ uses, wait: mean }: Claim): Float64Array | undefined {
    if (mean === 0) return undefined;
    const waits = uses.length > 1 ? this.waitRoom.fill(0) : this.waitRoom;
    const replicas = this.window(this.draws.uniform);
    const meetings = this.window(this.draws.uniform);
    let from = 0;
    for (const { queue, wait } of uses) {
      const { table, lasting, persistence } = this.lineAt(queue);
      const fresh = this.window(table);
      const until = from + queue.weight;
      const { value } = wait;
      const isOnly = uses.length === 1;
      for (let index = 0; index < waits.length; index++) {
        if (!isOnly && (replicas[index]! < from || replicas[index]! >= until)) continue;
        waits[index] = value * either(meetings[index]! < persistence, lasting[index]!, fresh[index]!);
      }
      from = until;
    }
    return waits;
  }

  private lineAt(queue: Queue): Line {
    const known = this.lines.get(queue);
    if (known) return known;
    const { later, count } = queue;
    // A job that is to come back keeps the line long for all its visits.
    const memory = queue.memory * (1 + later);
    const table = this.tables.get(queue) ?? waitTable(queue, this.draws);
    this.tables.set(queue, table);
    const persistence = Math.sqrt(ratio(memory, memory + this.span / 3) / count);
    const line = { table, lasting: this.window(table), persistence };
    this.lines.set(queue, line);
    return line;
  }

  private addChoice(times: Float64Array, { options }: Choice, budget: number): void {
    const choices = this.window(this.draws.uniform);
    let from = 0;
    for (const { part, chance } of options) {
      const own = this.sample(part, budget);
      for (let index = 0; index < times.length; index++)
        times[index]! += Number(choices[index]! >= from) * Number(choices[index]! < from + chance) * own[index]!;
      from += chance;
    }
  }

  private addRepeat(times: Float64Array, { part, times: mean, isGeometric }: Repeat, budget: number): void {
    const source = this.window(isGeometric ? this.draws.exponential : this.draws.uniform);
    const rate = -Math.log1p(-1 / mean);
    const counts = this.draws.lend();
    for (let index = 0; index < counts.length; index++)
      counts[index] = isGeometric ? 1 + Math.floor(source[index]! / rate) : Math.floor(mean + source[index]!);
    const fresh = isGeometric ? budget : Math.min(budget, Math.ceil(mean));
    const samples = Array.from({ length: fresh }, () => this.sample(part, Math.floor(budget / fresh)));
    const total = this.draws.lend();
    samples.forEach((sample, run) => {
      for (let index = 0; index < total.length; index++) total[index]! += Number(run < counts[index]!) * sample[index]!;
    });
    addTo(times, total);
    if (!isGeometric && mean <= fresh) return;

    // The later runs follow the earlier ones as far as those are alike, and their own scatter adds as a square root.
    const alike = part.isFixed || fresh < 2 ? 0 : correlationOf(samples[0]!, samples[1]!);
    const pull = (fresh * alike) / (1 + (fresh - 1) * alike);
    const scatter = this.rotated(samples[0]!);
    for (let index = 0; index < times.length; index++) {
      const left = counts[index]! - fresh;
      if (left <= 0) continue;
      const usual = part.mean + pull * (total[index]! / fresh - part.mean);
      times[index]! += Math.max(0, left * usual + Math.sqrt(left * (1 - alike)) * (scatter[index]! - part.mean));
    }
  }

  private addFork(times: Float64Array, fork: Fork, budget: number): void {
    const longest = fork.branches.map((branch) => this.longestCopy(branch, budget)).reduce(raise);
    const { serialTime, serialVariance, overrun } = fork;
    if (serialVariance > 0) {
      const serial = this.window(this.draws.gamma(1, Math.min(1, serialVariance / serialTime ** 2)));
      for (let index = 0; index < longest.length; index++) longest[index]! += serialTime * (serial[index]! - 1);
    }
    if (serialVariance > 0 || overrun > 0)
      for (let index = 0; index < longest.length; index++) longest[index] = Math.max(0, longest[index]! + overrun);
    const factor = fork.mean / meanOfSample(longest);
    addTo(times, longest, Number.isFinite(factor) ? factor : 1);
  }

  private longestCopy({ part, copies }: Branch, budget: number): Float64Array {
    const fresh = Math.min(budget, Math.ceil(copies));
    const longest = this.sample(part, Math.floor(budget / fresh));
    this.skipWindow();
    for (let copy = 1; copy < fresh; copy++)
      this.raiseSome(longest, this.sample(part, Math.floor(budget / fresh)), copies - copy);
    for (let count = fresh; count < copies; count *= 2)
      this.raiseSome(longest, this.rotated(longest), Math.log2(copies / count));
    this.skipWindow();
    return longest;
  }

  /** Takes the longer of each pair, with this chance. */
  private raiseSome(longest: Float64Array, times: Float64Array, chance: number): void {
    const choices = this.window(this.draws.uniform);
    if (chance >= 1) {
      raise(longest, times);
      return;
    }
    for (let index = 0; index < longest.length; index++) {
      const time = times[index]!;
      const known = longest[index]!;
      if (choices[index]! < chance) longest[index] = either(time > known, time, known);
    }
  }
}

/** Takes the longer of each pair, in place. */
function raise(longest: Float64Array, times: Float64Array): Float64Array {
  for (let index = 0; index < longest.length; index++) {
    const time = times[index]!;
    const known = longest[index]!;
    longest[index] = either(time > known, time, known);
  }
  return longest;
}

/** Nil, or else a gamma distribution, with the variance that the solution has for it. */
function waitTable({ wait, gap, dispersion, resource }: Queue, draws: Draws): Float64Array {
  const square = 1 + ratio(dispersion.value, wait);
  const full = ratio(wait, wait + gap.value);
  // Under sharing, a job that found room can still be slowed by those that come after it.
  const variability = clamp(full * square - 1, resource.kind === 'shared' ? (1 - full) / 2 : 0, 3);
  return draws.gamma(Math.min(1, (1 + variability) / square), variability);
}

/** Of two finite values. The choice is random, so a branch would be mispredicted, at several times the cost. */
function either(isFirst: boolean, first: number, second: number): number {
  const weight = Number(isFirst);
  return weight * first + (1 - weight) * second;
}

function addTo(times: Float64Array, more: Float64Array, factor = 1): void {
  for (let index = 0; index < times.length; index++) times[index]! += factor * more[index]!;
}

/** Less what chance alone could give, which a long repeat would magnify. */
function correlationOf(left: Float64Array, right: Float64Array): number {
  const mean = meanOfSample(left);
  let covariance = 0;
  let variance = 0;
  for (let index = 0; index < left.length; index++) {
    covariance += (left[index]! - mean) * (right[index]! - mean);
    variance += (left[index]! - mean) ** 2;
  }
  return clamp(ratio(covariance, variance) - 2 / Math.sqrt(left.length), 0, 1);
}
