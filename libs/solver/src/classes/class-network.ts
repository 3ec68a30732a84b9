/** The shape in which every algorithm for closed classes takes a network, and gives its answer. */

export interface SharedStation {
  /** Seconds of work an interaction, by class. */
  demands: number[];
  /**
   * Entry j-1 is the time between completions with j closed jobs present, for a unit of work; the last holds beyond
   * the list. It is 1 / min(j, servers), made longer by any open classes.
   */
  stretch: number[];
}

export interface ClassNetwork {
  users: number[];
  /** Think time and time at delays, by class. */
  delays: number[];
  stations: SharedStation[];
}

/**
 * A job's slowdown is its time at a station over its work there. By the arrival theorem, it is the mean of
 * (j + 1) * stretch(j + 1) over the j closed jobs that it finds: a closed job finds the network without itself, and an
 * open job finds all of it.
 */
export interface ClassState {
  throughputs: number[];
  /** By station, then by class. */
  slowdowns: number[][];
  /** By station. */
  openSlowdowns: number[];
  /** By station: the chance that it holds no closed job. */
  empty: number[];
}

/** Every population from none to `users`, numbered so that one job fewer of class c is `strides[c]` back. */
export class Lattice {
  readonly strides: number[];
  readonly size: number;

  constructor(private readonly users: readonly number[]) {
    let size = 1;
    this.strides = users.map((count) => (size *= count + 1) / (count + 1));
    this.size = size;
  }

  /** Moves `population` on to the next in that order. */
  advance(population: Int32Array): void {
    for (let index = 0; ++population[index]! > this.users[index]!; index++) population[index] = 0;
  }
}
