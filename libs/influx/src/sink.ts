import type { Sink, WindowOutput } from '@kneepoint/pipeline';
import type { Rejected } from './deliver';
import type { InfluxWriter } from './writer';

export interface SinkOptions {
  /** Runs each write. A live stage gives one that waits out an outage or a refusal. */
  around?(write: () => Promise<Rejected>): Promise<unknown>;
  /** The server would not remove the points of a window that is being replaced. */
  onUnerased?(refusal: string): void;
}

/** InfluxDB merges what is written to one point, so only a window's last summary is written, and onto a clean slate. */
export function influxSink(writer: InfluxWriter, options: SinkOptions = {}): Sink {
  return {
    open: () => writer.prepare(),
    async write({ windows }) {
      const replaced = windows.filter(({ replaces }) => replaces).map(({ summary }) => summary);
      const write = async (): Promise<Rejected> => {
        const refusal = await writer.erase(replaced);
        if (refusal) options.onUnerased?.(refusal);
        return writer.write(lastOfEach(windows));
      };
      await (options.around ? options.around(write) : write());
    },
  };
}

export function lastOfEach(windows: readonly WindowOutput[]): WindowOutput[] {
  const keyOf = ({ summary }: WindowOutput): string => JSON.stringify([summary.system, summary.end]);
  return [...new Map(windows.map((window) => [keyOf(window), window])).values()];
}
