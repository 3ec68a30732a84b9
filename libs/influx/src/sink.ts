import type { PlannedWindow } from '@kneepoint/tracking';
import type { StageHealth } from '@kneepoint/windows';
import type { IPoint, InfluxDB } from 'influx';
import { toErasure, toHealthPoint, toPoints } from './points';
import type { InfluxTarget } from './target';

const POINTS_A_REQUEST = 5000;
const PING_MILLISECONDS = 5000;

/** Statements travel in the address, which proxies keep short. */
const ERASURES_A_REQUEST = 20;

/** By default the client shuns a failed host for up to ten seconds. Callers do their own waiting. */
const NO_BACKOFF = { getDelay: () => 0, next: () => NO_BACKOFF, reset: () => NO_BACKOFF };

export class InfluxError extends Error {
  override name = 'InfluxError';

  /**
   * `unavailable` is worth retrying. After `badPoints` the other points are stored, and a retry would fail alike.
   * `refused` is a matter of credentials or configuration.
   */
  constructor(
    readonly kind: 'unavailable' | 'badPoints' | 'refused',
    message: string,
  ) {
    super(message);
  }
}

export class InfluxSink {
  /** Loaded only now, since it brings Node's HTTP and TLS to the start of every command. */
  private readonly client: Promise<InfluxDB>;

  constructor(private readonly target: InfluxTarget) {
    const { protocol, host, port, path, database, username, password } = target;
    const pool = { backoff: NO_BACKOFF };
    const options = { protocol, host, port, path, database, username, password, pool };
    this.client = import('influx').then(({ default: influx }) => new influx.InfluxDB(options));
  }

  /** Checks that the server answers, and creates the database if this user may. */
  async prepare(): Promise<void> {
    try {
      await (await this.client).createDatabase(this.target.database);
    } catch (error) {
      // InfluxDB 2 and 3, and a user who may only write, refuse this; a write will tell if the database exists.
      if (statusOf(error) === 401 || (await this.isOutage(error))) throw this.describe(error);
    }
  }

  write(windows: readonly PlannedWindow[]): Promise<void> {
    return this.writePoints(windows.flatMap(toPoints));
  }

  /** Removes these windows' points. Returns the reason if the server will not, as InfluxDB 3 cannot. */
  async erase(windows: readonly { system: string; end: number }[]): Promise<string | undefined> {
    try {
      for (let first = 0; first < windows.length; first += ERASURES_A_REQUEST) {
        const statements = windows.slice(first, first + ERASURES_A_REQUEST).map(toErasure);
        const { results } = (await (await this.client).queryRaw(statements)) as { results: { error?: string }[] };
        const refusal = results.find(({ error }) => error)?.error;
        if (refusal) return refusal;
      }
      return undefined;
    } catch (error) {
      if (await this.isOutage(error)) throw this.describe(error);
      return this.describe(error).message;
    }
  }

  writeHealth(reports: readonly StageHealth[]): Promise<void> {
    return this.writePoints(reports.map(toHealthPoint));
  }

  private async writePoints(points: IPoint[]): Promise<void> {
    let rejection: InfluxError | undefined;
    for (let first = 0; first < points.length; first += POINTS_A_REQUEST) {
      try {
        await (await this.client).writePoints(points.slice(first, first + POINTS_A_REQUEST), { precision: 'u' });
      } catch (error) {
        rejection = this.describe(error);
        if (rejection.kind !== 'badPoints') break;
      }
    }
    if (rejection) throw rejection;
  }

  /** A statement that a server does not know can fail just as one does in an outage, but the server still answers. */
  private async isOutage(error: unknown): Promise<boolean> {
    if (this.describe(error).kind !== 'unavailable') return false;
    if ((error as NodeJS.ErrnoException).code) return true;
    const [answer] = await (await this.client).ping(PING_MILLISECONDS);
    return (statusOf(answer) ?? 500) >= 500;
  }

  private describe(error: unknown): InfluxError {
    const { label, password } = this.target;
    const status = statusOf(error);
    const { message = '', code } = error as Partial<NodeJS.ErrnoException>;
    const said = (message.trim() || code) ?? 'no answer';
    const cause = password ? said.replaceAll(password, '***') : said;
    // The client reports a 5xx answer without its status, as it does a lost connection.
    if (status === undefined || status === 429) {
      return new InfluxError('unavailable', `InfluxDB at ${label} is unavailable: ${cause}`);
    }
    return new InfluxError(
      status === 400 ? 'badPoints' : 'refused',
      `InfluxDB at ${label} refused the write: ${cause}`,
    );
  }
}

function statusOf(outcome: unknown): number | undefined {
  return (outcome as { res?: { statusCode?: number } | null } | undefined)?.res?.statusCode;
}
