import type { OutputBatch, Sink } from '@kneepoint/pipeline';
import { seriesOfWindow } from '@kneepoint/series';
import type { Rejected } from './deliver';
import { toLine, type Line } from './line-protocol';
import type { InfluxWriter } from './writer';

export interface SinkOptions {
  /** Runs each write. A live stage gives one that waits out an outage or a refusal. */
  around?(write: () => Promise<Rejected>): Promise<unknown>;
  /** The server would not remove the points of a window that is being replaced. */
  onUnerased?(refusal: string): void;
}

/**
 * Gathers windows as their lines alone, and stores them when it is flushed. InfluxDB merges what is written to one
 * point, so only a window's last summary is written, and onto a clean slate.
 */
export class GatheringSink implements Sink {
  private lines = new Map<string, Line[]>();
  private replaced: { system: string; end: number }[] = [];

  constructor(
    private readonly writer: InfluxWriter,
    private readonly options: SinkOptions = {},
  ) {}

  write({ windows }: OutputBatch): void {
    for (const window of windows) {
      const { system, end } = window.summary;
      this.lines.set(keyOfWindow(window.summary), seriesOfWindow(window).map(toLine));
      if (window.replaces) this.replaced.push({ system, end });
    }
  }

  async flush(): Promise<void> {
    const { writer, options, lines, replaced } = this;
    if (lines.size === 0) return;
    this.lines = new Map();
    this.replaced = [];
    const write = async (): Promise<Rejected> => {
      const refusal = await writer.erase(replaced);
      if (refusal) options.onUnerased?.(refusal);
      return writer.writeLines([...lines.values()].flat());
    };
    await (options.around ? options.around(write) : write());
  }
}

/** Stores each batch as it comes. */
export function influxSink(writer: InfluxWriter): Sink {
  const gathering = new GatheringSink(writer);
  return {
    open: () => writer.prepare(),
    write(batch) {
      gathering.write(batch);
      return gathering.flush();
    },
  };
}

/** The same for a provisional window and for what replaces it. */
export function keyOfWindow({ system, end }: { system: string; end: number }): string {
  return `${end} ${system}`;
}
