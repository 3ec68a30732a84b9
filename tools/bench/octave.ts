import type { Model } from '@kneepoint/solver';
import { spawnSync } from 'node:child_process';

const REPEATS = 5;

/** Solves a closed model with Octave's queueing package, and returns the median time of the call alone. */
export function timeOctave(model: Model): { seconds: number; throughput: number } {
  const list = (values: unknown[]): string => `[${values.join(' ')}]`;
  const { stations, classes } = model;
  const servers = list(stations.map((station) => station.servers ?? 1));
  const times = list(
    (classes ?? [undefined]).map(
      (each) =>
        `${stations.map(({ name, serviceTime }) => each?.stations?.[name]?.serviceTime ?? serviceTime).join(' ')};`,
    ),
  );
  const loads = classes ?? [model];
  const script = `
    warning('off', 'all'); pkg load queueing;
    N = ${list(loads.map((load) => load.users))}; Z = ${list(loads.map((load) => load.thinkTime))};
    S = ${times}; V = ones(size(S)); m = ${servers};
    for repeat = 1:${REPEATS}
      tic; [U, R, Q, X] = ${classes ? 'qncmmva' : 'qncsmva'}(N, S, V, m, Z); seconds(repeat) = toc;
    end
    printf('%.17g %.17g', median(seconds), sum(X(:, 1)));`;
  const { error, stdout, stderr } = spawnSync('octave-cli', ['--quiet', '--norc', '--eval', script], {
    encoding: 'utf8',
  });
  const [seconds = NaN, throughput = NaN] = error ? [] : stdout.split(' ').map(Number);
  if (seconds > 0) return { seconds, throughput };
  throw new Error(
    `Octave and its queueing package are needed (apt-get install octave-queueing): ${error?.message ?? stderr}`,
  );
}
