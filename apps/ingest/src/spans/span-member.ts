import { createHash } from 'node:crypto';
import { CheckpointStore, type MemberWorker, type Message, type Place } from '@kneepoint/kafka';
import { Agreeing } from './agreeing';
import { Exchange } from './exchange';
import type { Agreement } from './progress';
import type { MemberContext } from './member-context';
import { readSoleCheckpoint, type SoleCheckpoint } from './sole-checkpoint';
import { SpanWork } from './span-work';

/** A change to what is saved or passed on, or to what a span holds, needs a new number. */
const VERSION = 2;

const TAG_LENGTH = 12;

/** One member of the group that reads a span topic. It begins its work once the group has an agreement. */
export class SpanMember implements MemberWorker {
  private readonly agreeing: Agreeing;
  private work: SpanWork | undefined;

  constructor(private readonly context: MemberContext) {
    this.agreeing = new Agreeing(context);
  }

  async begin(): Promise<this> {
    const agreement = await this.agreeing.attempt();
    if (agreement) this.work = await this.workUnder(agreement);
    return this;
  }

  async handle(place: Place, messages: Message[], lag: number): Promise<void> {
    if (this.work) await this.work.handle(place, messages, lag);
    else if (place.topicName === this.context.options.topic) this.agreeing.lookAt(place.partition, messages);
  }

  reach(place: Place, offset: bigint): void {
    this.work?.reach(place, offset);
  }

  async beforeTick(): Promise<void> {
    await this.work?.beforeTick();
  }

  async tick(): Promise<void> {
    await (this.work ? this.work.tick() : this.begin());
  }

  async afterTick(): Promise<void> {
    await this.work?.afterTick();
  }

  async close(): Promise<void> {
    await this.work?.close();
  }

  private async workUnder(agreement: Agreement): Promise<SpanWork | undefined> {
    const { context } = this;
    const { concert, options, shared, topics } = context;
    const writer = concert.claims[0]?.writer;
    if (!writer) return undefined;
    // Saved spans fit only the options that they were read under.
    const { system, systemAttribute, jobAttribute, sampling, orphanRoots } = options;
    const layout = JSON.stringify([
      VERSION,
      agreement.id,
      system,
      systemAttribute,
      jobAttribute,
      sampling,
      orphanRoots,
    ]);
    const tag = createHash('sha256').update(layout).digest('hex').slice(0, TAG_LENGTH);
    const partitionsOf = async (topicName: string): Promise<number> => (await concert.bounds(topicName)).length;
    const exchange = async (topic: MemberContext['topics']['byTrace']): Promise<Exchange> =>
      new Exchange(topic, await partitionsOf(shared.connection.nameOf(topic)), tag, writer);

    let inheritance: Promise<SoleCheckpoint | undefined> | undefined;
    const readInherited = async (): Promise<SoleCheckpoint | undefined> => {
      const { inherited } = agreement;
      return (
        inherited && readSoleCheckpoint(await new CheckpointStore(shared.connection, writer).read(inherited), options)
      );
    };
    const work = await new SpanWork({
      ...context,
      agreement,
      tag,
      byTrace: await exchange(topics.byTrace),
      bySystem: await exchange(topics.bySystem),
      partitions: await partitionsOf(options.topic),
      inheritance: () => (inheritance ??= readInherited()),
    }).restore();
    // It may be large, and is not needed again.
    inheritance = undefined;
    return work;
  }
}
