/** Traces that between them bring out every optional part of a result. */
import { join } from 'node:path';
import { FROZEN, ROOT, type Build } from '../build';

export const EVENTS = join(FROZEN, 'events.jsonl.gz');
export const SPANS = join(ROOT, 'examples/recordings/shop-08.otlp.jsonl.gz');

export const TARGET = ['--target', '2s'];

/** Slow for each window of a closed system, so it is used sparingly. */
export const PERCENTILE_TARGET = [...TARGET, '--percentile', '95'];

export const exampleModel = (name: string): string => join(ROOT, 'examples/models', name);

export interface Trace {
  /** Of `replay` and `predict`. */
  commandArguments: string[];
  input?: string;
}

export async function tracesOf(build: Build): Promise<Record<'closed' | 'open' | 'memory' | 'spans', Trace>> {
  const simulate = (name: string, ...flags: string[]): Promise<string> =>
    build.print(['simulate', exampleModel(name), ...flags]);
  return {
    closed: { commandArguments: [EVENTS, '--window', '10s', ...TARGET] },
    open: {
      commandArguments: ['-', '--window', 'all', ...PERCENTILE_TARGET],
      input: await simulate('general-open-network.json', '--interactions', '1000'),
    },
    memory: {
      commandArguments: ['-', '--window', 'all', '--memory', '128', '--job-size', '16'],
      input: await simulate('moore-drum.json', '--interactions', '400'),
    },
    spans: { commandArguments: [SPANS, '--window', 'all'] },
  };
}
