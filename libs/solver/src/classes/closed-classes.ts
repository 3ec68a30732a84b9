/** Chooses between the exact algorithms and Linearizer by what the exact one would cost. */
import { ModelError, type Model } from '@kneepoint/model';
import type { Finding } from '@kneepoint/wording';
import { sum } from '../numerics/basics';
import { Lattice, type ClassNetwork, type ClassState } from './class-network';
import { classConvolution } from './convolution';
import { linearizer } from './linearizer';
import { classMeanValues } from './mean-value';

/** In inner steps, about two seconds; and in numbers held at once, 320 MB. */
const MOST_WORK = 5e8;
const MOST_MEMORY = 4e7;

/** What a logarithm and an exponential cost, in inner steps. */
const TRANSCENDENTAL_STEPS = 10;

/** Past this, the chance of an empty station can underflow while it still matters. */
const MOST_EXACT_SERVERS = 300;

export function solveClosedClasses(
  network: ClassNetwork,
  wanted: Model['method'],
  findings: Finding[],
): ClassState & { method: string } {
  const { users, stations } = network;
  const widest = Math.max(1, ...stations.map(({ stretch }) => stretch.length));
  const isPlain = widest === 1 && (wanted !== 'convolution' || stations.length === 0);
  const { size } = new Lattice(users.map(Math.ceil));
  const corners = 2 ** users.filter((count) => !Number.isInteger(count)).length;
  const joins = 1 + Math.log2(stations.length || 1);
  const steps = isPlain
    ? stations.length + 1
    : joins * sum(stations, ({ stretch }) => stretch.length + TRANSCENDENTAL_STEPS);
  const memory = size * (isPlain ? stations.length : widest + 3 + joins);
  const isAffordable =
    corners * size * users.length * steps <= MOST_WORK && memory <= MOST_MEMORY && widest <= MOST_EXACT_SERVERS;

  if (wanted === 'convolution' && !isAffordable) {
    throw new ModelError(
      ['method'],
      `too large to solve exactly, with ${size.toLocaleString('en-US')} populations; leave method out`,
    );
  }
  if (users.length > 0 && (wanted === 'linearizer' || !isAffordable))
    return { ...linearizer(network, findings), method: 'linearizer' };
  const state = interpolate(network, isPlain ? classMeanValues : classConvolution);
  return { ...state, method: users.length === 0 ? 'jackson' : isPlain ? 'mean-value-analysis' : 'convolution' };
}

/** Fractional users are a mixture of the whole numbers on each side, one class at a time. */
function interpolate(network: ClassNetwork, solveWhole: (network: ClassNetwork) => ClassState): ClassState {
  const { users } = network;
  const fractional = users.findIndex((count) => !Number.isInteger(count));
  if (fractional < 0) return solveWhole(network);
  const share = users[fractional]! % 1;
  const [below, above] = [Math.floor, Math.ceil].map((round) =>
    interpolate({ ...network, users: users.with(fractional, round(users[fractional]!)) }, solveWhole),
  ) as [ClassState, ClassState];

  const mix = (low: number[], high: number[]): number[] =>
    low.map((value, index) => (1 - share) * value + share * high[index]!);
  const throughputs = mix(below.throughputs, above.throughputs);
  // It is queue lengths that mix, and each is in proportion to throughput times slowdown.
  const weighted = (state: ClassState, station: number): number[] =>
    state.slowdowns[station]!.map((slowdown, index) => slowdown * state.throughputs[index]!);
  return {
    throughputs,
    slowdowns: network.stations.map((_, station) =>
      mix(weighted(below, station), weighted(above, station)).map(
        (value, index) => value && value / throughputs[index]!,
      ),
    ),
    openSlowdowns: mix(below.openSlowdowns, above.openSlowdowns),
    empty: mix(below.empty, above.empty),
  };
}
