import { ImportLog } from '@kneepoint/formats';
import type { OtlpReceiver } from '@kneepoint/otlp';
import type { Source, SourceBatch, SourceWindow } from '@kneepoint/pipeline';
import { LIMITS, type TraceEvent } from '@kneepoint/trace';
import { Windower, type WindowOptions } from '@kneepoint/windows';
import { isSpanFlaw, type Finding } from '@kneepoint/wording';
import { findLoss } from './loss';

/** Previews are spaced out so that they take at most this share of the time, however many spans are held. */
const PREVIEW_SHARE = 0.1;

export interface ReceivedOptions {
  systemAttribute?: string | undefined;
  windows: Partial<WindowOptions>;
  signal?: AbortSignal | undefined;
}

/** The windows of a receiver's spans. One takes minutes to close, so those still open are given provisionally. */
export class ReceivedWindows implements Source {
  findings: Finding[] = [];
  private readonly windower: Windower;
  private readonly log = new ImportLog();
  private readonly systems = new Set<string>();
  /** Late spans go with their system's next trace, and so reach its windows only if one comes. */
  private lateInWindows = 0;
  /** The requests that the last preview had all of, if it left nothing out. */
  private requestsShown: number | undefined;

  constructor(
    private readonly receiver: OtlpReceiver,
    private readonly options: ReceivedOptions,
  ) {
    // The windows count what is past a limit, and a live page must outlast it.
    this.windower = new Windower({ ...options.windows, onOverLimit: () => undefined });
  }

  async *batches(): AsyncGenerator<SourceBatch> {
    let nextPreview = 0;
    for await (const events of this.receiver.batches(this.options.signal)) {
      const closed = this.windower.add(events).map((summary) => ({ summary }));
      this.noteSystems(events);
      this.lateInWindows += lateAmong(events);
      const { requests, refused, malformed } = this.receiver.counts;
      this.log.events += events.length;
      while (this.windower.skipped.malformed < malformed) this.windower.countMalformed();
      const began = performance.now();
      const isPreviewDue = requests + refused !== this.requestsShown && began >= nextPreview;
      // A window that closes displaces every provisional one, so those must follow it.
      if (closed.length === 0 && !isPreviewDue) continue;
      yield { windows: [...closed, ...this.preview()] };
      nextPreview = began + (performance.now() - began) / PREVIEW_SHARE;
    }
  }

  private preview(): SourceWindow[] {
    const { counts, traces, losses } = this.receiver;
    const { events, findings, isWhole } = traces.preview();
    this.requestsShown = isWhole ? counts.requests + counts.refused : undefined;
    const { late, wild } = this.windower.skipped;
    const loss = findLoss(this.log, late + wild);
    this.findings = [...findings.filter((each) => this.isForThePage(each, events)), ...losses, ...(loss ? [loss] : [])];
    this.noteSystems(events);
    const last = new Map<string, TraceEvent[]>([...this.systems].map((system) => [system, []]));
    for (const event of events) last.get(event.system)?.push(event);
    const open = [...last].flatMap(([system, own]) => this.windower.preview(system, own));
    return open.map((summary) => ({ summary, isProvisional: true }));
  }

  private noteSystems(events: readonly TraceEvent[]): void {
    for (const { system } of events) if (this.systems.size < LIMITS.systems) this.systems.add(system);
  }

  /** The windows tell of flaws, and forget them in time. A count over several systems is true of none of them. */
  private isForThePage(found: Finding, previewed: readonly TraceEvent[]): boolean {
    const isUntold =
      found.code === 'late-spans' && Number(found.parameters.count) > this.lateInWindows + lateAmong(previewed);
    if (isSpanFlaw(found) && !isUntold) return false;
    const isOfSeveral = this.options.systemAttribute !== undefined && found.parameters.ofSystem === undefined;
    return !isOfSeveral || found.code === 'spans-read';
  }
}

function lateAmong(events: readonly TraceEvent[]): number {
  return events.reduce((sum, { spanFlaws }) => sum + (spanFlaws?.late ?? 0), 0);
}
