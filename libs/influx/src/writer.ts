import { seriesOfHealth } from '@kneepoint/series';
import type { StageHealth } from '@kneepoint/windows';
import { counted } from '@kneepoint/wording';
import { errorOf, isBusy, outcomeOfWrite, refusalOfQuery, type WriteOutcome } from './answers';
import { NONE_REJECTED, addRejected, deliver, type Rejected } from './deliver';
import { toErasure, toLine, type Line } from './line-protocol';
import { request } from './request';
import type { InfluxTarget } from './target';

const MOST_LINES_A_REQUEST = 5000;

/** Each takes the server a while, and a request has a time limit. */
const ERASURES_A_REQUEST = 20;

/** A write resolves only if the server stored every point but those that it returns as rejected. */
export class InfluxWriter {
  private rejected = NONE_REJECTED;

  constructor(private readonly target: InfluxTarget) {}

  /** Checks that the server answers, and creates the database if this user may. */
  async prepare(): Promise<void> {
    // InfluxDB 2 and 3, and a user who may only write, refuse this; a write will tell if the database exists.
    await this.tryStatements([`CREATE DATABASE "${this.target.database.replace(/["\\]/g, '\\$&')}"`]);
  }

  writeHealth(reports: readonly StageHealth[]): Promise<Rejected> {
    return this.writeLines(reports.map(seriesOfHealth).map(toLine));
  }

  /** Removes these windows' points. Returns the reason if the server will not, as InfluxDB 3 cannot. */
  async erase(windows: readonly { system: string; end: number }[]): Promise<string | undefined> {
    const statements = windows.flatMap((window) => toErasure(window) ?? []);
    for (const part of inParts(statements, ERASURES_A_REQUEST)) {
      const refusal = await this.tryStatements(part);
      if (refusal) return refusal;
    }
    return undefined;
  }

  /** For a command that ends: throws if any point was rejected on the way. */
  finish(): void {
    const { count, reason } = this.rejected;
    if (count === 0) return;
    throw new Error(
      `InfluxDB at ${this.target.label} rejected ${counted(count, 'point')}, and has any others: ${reason}`,
    );
  }

  async writeLines(given: readonly Line[]): Promise<Rejected> {
    let rejected = NONE_REJECTED;
    const lines: string[] = [];
    for (const line of given) {
      if (typeof line === 'string') lines.push(line);
      else rejected = addRejected(rejected, { count: 1, reason: line.problem });
    }
    for (const part of inParts(lines, MOST_LINES_A_REQUEST))
      rejected = addRejected(rejected, await deliver(part, (some) => this.send(some)));
    this.rejected = addRejected(this.rejected, rejected);
    return rejected;
  }

  private async send(lines: readonly string[]): Promise<WriteOutcome> {
    const body = lines.join('\n');
    let answer = await request(this.target, 'write', body);
    // The server may have been replaced by an empty one since the database was created.
    if (answer.status === 404) {
      await this.prepare();
      answer = await request(this.target, 'write', body);
    }
    return outcomeOfWrite(answer, lines.length, this.target);
  }

  /** Returns the reason if the server will not run them. Throws in an outage, and at wrong credentials. */
  private async tryStatements(statements: readonly string[]): Promise<string | undefined> {
    const form = new URLSearchParams({ q: statements.join(';') });
    const answer = await request(this.target, 'query', form.toString());
    // A statement that a server does not know can fail just as one does in an outage, but the server still answers.
    const isOutage = isBusy(answer) && (answer.status < 500 || isBusy(await request(this.target, 'ping')));
    if (isOutage || answer.status === 401) throw errorOf(answer, this.target);
    return refusalOfQuery(answer, this.target);
  }
}

/** Of even size, so that a bad line is never left alone in the last, with no good one to show that it is to blame. */
function* inParts<Item>(items: readonly Item[], most: number): Generator<Item[]> {
  const size = Math.ceil(items.length / Math.ceil(items.length / most));
  for (let first = 0; first < items.length; first += size) yield items.slice(first, first + size);
}
