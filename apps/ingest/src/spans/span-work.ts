/**
 * One member's share of a span topic. A span takes up to four steps, each of which any member may do:
 *
 *     spans -> decoded -> (by-trace) -> assembled -> by-system -> cut into windows -> (by-piece) -> summed
 *
 * The steps are joined by topics. A span that is already in its trace's partition skips the first, and a small piece
 * the last. Each step commits how far it has got only once what it passed on is stored, and the next goes no further
 * than the slowest of them. So a partition that is slow, or between owners, delays windows and never changes them.
 */
import type { Bounds, Committed, MemberWorker, Message, Place } from '@kneepoint/kafka';
import { SECOND } from '@kneepoint/spans';
import { setImmediate } from 'node:timers/promises';
import { timeBetweenCheckpoints } from '../shared';
import { CatchingUp } from './catching-up';
import { entryOf, progressOfGroup, type GroupProgress, type Progress } from './progress';
import { silenceToPreview, type AgreedContext } from './member-context';
import { SharedPieces } from './shared-pieces';
import { SpanPartition } from './span-partition';
import { SpanWindows } from './span-windows';

const REPORT_EVERY_MILLISECONDS = 60_000;

/** What Kafka says of the span topic. */
interface News {
  committed: Map<number, Committed>;
  bounds: Bounds[];
}

export class SpanWork implements MemberWorker {
  private readonly partitions = new Map<number, SpanPartition>();
  private readonly windows = new Map<number, SpanWindows>();
  private readonly byTraceName: string;
  private readonly bySystemName: string;
  private readonly byPieceName: string;
  private readonly catchingUp: CatchingUp;
  private lastCommitted = '';
  /** These two are handed from one part of a tick to the next. */
  private news: News | undefined;
  private reached: GroupProgress | undefined;
  private group: GroupProgress | undefined;
  /** These are on the process's clock, in milliseconds. */
  private movedOnAt = -Infinity;
  private nextReport = performance.now() + REPORT_EVERY_MILLISECONDS;
  private savedAt = performance.now();
  private savingTook = 0;
  private hasReported = false;
  private hasToldOfPassing = false;

  constructor(private readonly context: AgreedContext) {
    const { shared, topics, options } = context;
    this.byTraceName = shared.connection.nameOf(topics.byTrace);
    this.bySystemName = shared.connection.nameOf(topics.bySystem);
    this.byPieceName = shared.connection.nameOf(topics.byPiece);
    this.catchingUp = new CatchingUp((options.traceWait * SECOND) / 2);
  }

  async restore(): Promise<this> {
    const { concert, options, topics } = this.context;
    const claimsOf = (name: string): typeof concert.claims =>
      concert.claims.filter(({ topicName }) => topicName === name);
    // First, since another member may be ready sooner and send a piece.
    const pieceBounds = await concert.bounds(this.byPieceName);
    for (const claim of claimsOf(this.byPieceName)) SharedPieces.skipEarlier(claim, pieceBounds[claim.partition]);
    const spanBounds = await concert.bounds(options.topic);
    const traceBounds = await concert.bounds(this.byTraceName);
    const systemBounds = await concert.bounds(this.bySystemName);
    const spanClaims = claimsOf(options.topic);
    for (const spans of spanClaims) {
      const { partition } = spans;
      const passed = claimsOf(this.byTraceName).find((claim) => claim.partition === partition);
      const worker = new SpanPartition({ spans, passed, share: 1 / spanClaims.length }, this.context);
      this.partitions.set(partition, await worker.restore(spanBounds[partition], traceBounds[partition]));
    }
    for (const claim of claimsOf(this.bySystemName)) {
      const { partition } = claim;
      const pieces = new SharedPieces(partition, {
        tag: this.context.tag,
        partitions: Math.min(pieceBounds.length, systemBounds.length),
        isOwn: (other) => this.windows.has(other),
        write: (messages) => claim.writer.write(topics.byPiece, messages, { compress: false }),
      });
      this.windows.set(partition, await new SpanWindows(claim, this.context, pieces).restore(systemBounds[partition]));
    }
    return this;
  }

  async handle({ topicName, partition }: Place, messages: Message[], lag: number): Promise<void> {
    const worker = this.partitions.get(partition);
    if (topicName === this.bySystemName) await this.windows.get(partition)?.handle(messages, lag);
    else if (topicName === this.byPieceName) await this.windows.get(partition)?.handlePieces(messages);
    else if (topicName === this.byTraceName) await worker?.handlePassed(messages);
    else await worker?.handleSpans(messages);
    if (this.group) worker?.holdBack(this.group);
    await this.sendMeanwhile();
  }

  reach({ topicName, partition }: Place, offset: bigint): void {
    if (topicName === this.context.options.topic) this.partitions.get(partition)?.reachSpans(offset);
  }

  async beforeTick(): Promise<void> {
    const { concert, options } = this.context;
    const committed = await concert.committed(options.topic);
    // Asked for second, so that they lie beyond all that the others had vouched for.
    const bounds = await concert.bounds(options.topic);
    this.news = { committed, bounds };
  }

  async tick(): Promise<void> {
    const { news } = this;
    this.news = undefined;
    if (!news) return;
    const before = this.survey(news);
    await this.tendWindows(before);
    const spansHeld = [...this.partitions.values()].reduce((sum, worker) => sum + worker.spansHeld, 0);
    for (const [partition, own] of news.bounds.entries()) {
      const worker = this.partitions.get(partition);
      if (!worker) continue;
      worker.work(own, before, spansHeld);
      worker.reportMalformed();
      await this.sendMeanwhile();
    }
    this.report();
    const sinceSaved = performance.now() - this.savedAt;
    const spacing = Math.max(
      1000 * this.context.shared.options.checkpointEvery,
      timeBetweenCheckpoints(this.savingTook, before.isBehind),
    );
    if (sinceSaved >= spacing) await this.saveCheckpoints();
    this.reached = this.survey(news);
  }

  /** More spans are read meanwhile, but the progress that is committed is still the tick's. */
  async afterTick(): Promise<void> {
    const { reached } = this;
    this.reached = undefined;
    if (!reached) return;
    await this.storePassedOn();
    await this.commit();
    await this.spread(reached);
    await this.sendHealth(false);
  }

  async close(): Promise<void> {
    for (const worker of this.partitions.values()) {
      worker.reportTally();
      worker.reportMalformed();
    }
    await this.storePassedOn();
    await this.saveCheckpoints();
    await this.commit();
    await this.sendHealth(true);
    for (const windows of this.windows.values()) await windows.close();
  }

  private survey({ committed, bounds }: News): GroupProgress {
    const ofPartition = (_: Bounds, partition: number): Progress | undefined => {
      const { progress } = this.partitions.get(partition) ?? entryOf(committed.get(partition));
      return progress?.tag === this.context.tag ? progress : undefined;
    };
    return progressOfGroup(bounds.map(ofPartition), bounds);
  }

  /** A write needs turns of the event loop, which a long run of work would not give it. */
  private async sendMeanwhile(): Promise<void> {
    this.context.byTrace.beginSending();
    this.context.bySystem.beginSending();
    await setImmediate();
  }

  private async storePassedOn(): Promise<void> {
    const { byTrace, bySystem } = this.context;
    await Promise.all([byTrace.sendAll(), bySystem.sendAll()]);
  }

  /** No spans may be read meanwhile, since a checkpoint must not be ahead of what is stored. */
  private async saveCheckpoints(): Promise<void> {
    const unsaved = [...this.partitions.values()].filter(({ isUnsaved }) => isUnsaved);
    if (unsaved.length === 0) return;
    await this.storePassedOn();
    const begun = performance.now();
    for (const worker of unsaved) await worker.save();
    await this.commit();
    for (const worker of unsaved) await worker.deleteSuperseded();
    this.savedAt = begun;
    this.savingTook = performance.now() - begun;
  }

  /** Tells the others how far it has got. All that it passed on until then must be stored. */
  private async commit(): Promise<void> {
    const commits = [...this.partitions.values()].flatMap((worker) => worker.commits());
    const text = commits.map(({ metadata }) => metadata).join();
    if (text !== this.lastCommitted) await this.context.concert.commit(commits);
    this.lastCommitted = text;
  }

  /** Acts on how far the group has got. */
  private async spread(group: GroupProgress): Promise<void> {
    const { byTrace, bySystem } = this.context;
    const { read, assembled, settled } = group;
    const hasReadOn = read !== this.group?.read;
    const hasSettled = settled !== this.group?.settled;
    if (this.group && hasSettled) this.movedOnAt = performance.now();
    this.group = group;
    byTrace.stamp = { read, assembled, settled };
    bySystem.stamp = byTrace.stamp;
    for (const worker of this.partitions.values()) {
      worker.holdBack(group);
      if (hasReadOn && worker.awaitsStamp(group)) byTrace.seal(worker.partition);
    }
    for (const windows of this.windows.values()) if (windows.awaitsStamp(group)) bySystem.seal(windows.partition);
    await byTrace.sendSealed();
    await bySystem.sendSealed();
  }

  private async tendWindows(group: GroupProgress): Promise<void> {
    const { catchingUp } = this;
    const { concert, shared } = this.context;
    const all = [...this.windows.values()];
    catchingUp.follow(group);
    // While time moves on, a silent system's traces are assembled as usual. Otherwise their previews are waited for.
    const isMovingOn = performance.now() - this.movedOnAt < silenceToPreview(this.context);
    const mayFlush = !group.isBehind && (group.isQuiet || isMovingOn) && all.some((each) => each.hasSilentSystems());
    const settled = catchingUp.hasEnded ? undefined : catchingUp.settled;
    const bounds = mayFlush || settled !== undefined ? await concert.bounds(this.bySystemName) : [];
    const hasReadAll = ({ partition, position }: SpanWindows): boolean => position >= (bounds[partition]?.high ?? 0n);

    const isSummed = all.every((windows) => hasReadAll(windows) && !windows.pieces.isWaiting);
    if (settled !== undefined && isSummed && !all.some((windows) => windows.awaitsStamp({ settled }))) {
      const piecesSummedElsewhere = all.reduce((sum, { pieces }) => sum + pieces.summedElsewhere, 0);
      shared.options.log.info('Caught up', { partitions: [...this.partitions.keys()], piecesSummedElsewhere });
      catchingUp.hasEnded = true;
    }
    for (const windows of all) {
      windows.isGroupBehind = group.isBehind;
      windows.isGroupUpToDate = mayFlush && hasReadAll(windows);
      await windows.tick();
    }
  }

  private report(): void {
    const { shared, topics } = this.context;
    const workers = [...this.partitions.values()];
    if (!this.hasToldOfPassing && workers.some(({ spansPassedOn }) => spansPassedOn > 0)) {
      this.hasToldOfPassing = true;
      const through = shared.connection.nameOf(topics.byTrace);
      shared.options.log.info('The topic is not partitioned by trace, so its spans are repartitioned', { through });
    }
    const isFirstDue = !this.hasReported && this.catchingUp.hasEnded;
    if (!isFirstDue && performance.now() < this.nextReport) return;
    for (const worker of workers) if (worker.reportTally()) this.hasReported = true;
    this.nextReport = performance.now() + REPORT_EVERY_MILLISECONDS;
  }

  private async sendHealth(isLast: boolean): Promise<void> {
    const reports = [...this.partitions.values()].flatMap((worker) => worker.takeHealth(isLast));
    await this.context.concert.claims[0]?.writer.write('health', reports);
  }
}
