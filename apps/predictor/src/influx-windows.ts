import type { InfluxSink, Rejected } from '@kneepoint/influx';
import type { Sink, WindowOutput } from '@kneepoint/pipeline';

/** Waits out an outage or a refusal. */
export type Store = (write: (sink: InfluxSink) => Promise<Rejected>) => Promise<void>;

/** InfluxDB merges what is written to one point, so only a window's last summary is written, and onto a clean slate. */
export function influxWindows(store: Store, onUnerased: (refusal: string) => void): Sink {
  return {
    async write({ windows }) {
      const replaced = windows.filter(({ replaces }) => replaces).map(({ summary }) => summary);
      await store(async (sink) => {
        const refusal = await sink.erase(replaced);
        if (refusal) onUnerased(refusal);
        return sink.write(lastOfEach(windows));
      });
    },
  };
}

export function lastOfEach(windows: readonly WindowOutput[]): WindowOutput[] {
  const byWindow = new Map(
    windows.map((window) => [JSON.stringify([window.summary.system, window.summary.end]), window]),
  );
  return [...byWindow.values()];
}
