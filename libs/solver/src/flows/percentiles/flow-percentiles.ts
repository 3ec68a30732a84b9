/** Percentiles of any mixture of parts: a class, all the classes, or the steps of one name. */
import { clamp, sum } from '../../numerics/basics';
import { bisect } from '../../numerics/bisect';
import { percentilesOf, type Percentiles } from '../../solution';
import type { Piece } from '../build-flow';
import type { FlowNetwork } from '../flow-network';
import type { Part } from '../parts/part';
import { Choice } from '../parts/series';
import type { Queue } from '../resources';
import { Draws } from './draws';
import { RankedSample } from './ranked-sample';
import { Sampler } from './sampler';

/** Visits times draws: some 10 ms. The size of a sample is a power of two between the next two. */
const WORK = 2 ** 19;
const LEAST_DRAWS = 2 ** 11;
const MOST_DRAWS = 2 ** 14;

/** With more draws than this for each request that a model was fitted to, its own error would hide the gain. */
const DRAWS_A_REQUEST = 4;

/** Each is good until the next is made, which takes back its samples. */
export class FlowPercentiles {
  private readonly draws: Draws;
  private readonly ranked = new Map<Part, RankedSample>();
  private readonly tables = new Map<Queue, Float64Array>();

  constructor({ flows }: FlowNetwork, requestsSeen = Infinity) {
    const visits = sum(flows, ({ claims }) => claims.length);
    const wanted = Math.min(WORK / visits, DRAWS_A_REQUEST * requestsSeen);
    this.draws = Draws.ofSize(clamp(2 ** Math.floor(Math.log2(wanted)), LEAST_DRAWS, MOST_DRAWS));
    this.draws.takeBack();
  }

  /** The pieces' runs sum to 1. */
  of(pieces: readonly Piece[]): Percentiles {
    const samples = pieces.flatMap(alternatives).map(({ part, runs }) => ({ runs, times: this.sampleOf(part) }));
    const timeAt = (share: number): number => {
      const own = samples.map(({ times }) => times.timeAt(share));
      const least = own.reduce((left, right) => Math.min(left, right));
      const most = own.reduce((left, right) => Math.max(left, right));
      const isShort = (time: number): boolean =>
        sum(samples, ({ runs, times }) => runs * times.shareWithin(time)) < share;
      return isShort(least) ? bisect(least, most, isShort, { width: 1e-9 }).high : least;
    };
    return percentilesOf(timeAt, false);
  }

  private sampleOf(part: Part): RankedSample {
    const known = this.ranked.get(part);
    if (known) return known;
    const { draws, tables } = this;
    const room = draws.lend();
    const times = draws.briefly(() => new RankedSample(new Sampler(draws, part.mean, tables).sample(part), room));
    this.ranked.set(part, times);
    return times;
  }
}

/** Each kind of request gets a whole sample, so that a rare slow one has its due place in the tail. */
function alternatives(piece: Piece): Piece[] {
  const { part, runs } = piece;
  if (!(part instanceof Choice)) return [piece];
  return part.options.flatMap((option) => alternatives({ part: option.part, runs: runs * option.chance }));
}
