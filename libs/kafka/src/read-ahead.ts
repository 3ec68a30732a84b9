/** The batches that have been fetched and not yet handled. Kafka is asked for more while they are few. */
export class ReadAhead {
  private readonly waiting: { bytes: number; handled: Promise<unknown> }[] = [];
  private bytes = 0;

  constructor(private readonly mostBytes: number) {}

  /** Resolves once there is room for more. Batches must be handled in the order in which they are added. */
  async add(bytes: number, handled: Promise<unknown>): Promise<void> {
    this.waiting.push({ bytes, handled });
    this.bytes += bytes;
    while (this.bytes > this.mostBytes) {
      const oldest = this.waiting.shift();
      this.bytes -= oldest?.bytes ?? 0;
      await oldest?.handled;
    }
  }
}
