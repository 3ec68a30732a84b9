/**
 * Exact mean value analysis for several classes (Reiser and Lavenberg), for stations of constant rate.
 * Time: populations * classes * stations, where populations is the product of each class's users plus one.
 */
import { Lattice, type ClassNetwork, type ClassState } from './class-network';

export function classMeanValues({ users, delays, stations }: ClassNetwork): ClassState {
  const lattice = new Lattice(users);
  const { strides, size } = lattice;
  const width = stations.length;
  const demands = Float64Array.from(
    users.flatMap((_, index) => stations.map((each) => each.demands[index]! * each.stretch[0]!)),
  );
  const queues = new Float64Array(size * width);
  const population = new Int32Array(users.length);
  const throughputs = users.map(() => 0);
  const residence = new Float64Array(width);

  for (let point = 1; point < size; point++) {
    lattice.advance(population);
    for (let index = 0; index < population.length; index++) {
      if (population[index] === 0) continue;
      const found = (point - strides[index]!) * width;
      let cycle = delays[index]!;
      for (let station = 0; station < width; station++) {
        cycle += residence[station] = demands[index * width + station]! * (1 + queues[found + station]!);
      }
      const throughput = (throughputs[index] = population[index]! / cycle);
      for (let station = 0; station < width; station++)
        queues[point * width + station]! += throughput * residence[station]!;
    }
  }

  const slowdownAt = (point: number, station: number): number =>
    stations[station]!.stretch[0]! * (1 + queues[point * width + station]!);
  return {
    throughputs,
    slowdowns: stations.map((_, station) =>
      users.map((count, index) => (count ? slowdownAt(size - 1 - strides[index]!, station) : 0)),
    ),
    openSlowdowns: stations.map((_, station) => slowdownAt(size - 1, station)),
    empty: stations.map((_, station) =>
      throughputs.reduce((rest, rate, index) => rest - rate * demands[index * width + station]!, 1),
    ),
  };
}
