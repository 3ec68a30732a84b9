/**
 * Tracers of different ages name one database, broker or host differently, which would halve its load. The spelling
 * seen first stands for all, so a system that has only one keeps the name that its settings and history use.
 */
import { LIMITS, type Call, type TraceEvent } from '@kneepoint/trace';
import { currentProductName } from './conventions';

/** Stations come and go in a live stream, so there is room for more than a system may have at once. */
const MOST_REMEMBERED = 10 * LIMITS.stations;

export class StationSpellings {
  private readonly firstByIdentity = new Map<string, string>();
  private readonly chosen = new Map<string, string>();

  /** Changes the events, which must be in order for a file and a topic to agree. */
  unify(events: TraceEvent[]): TraceEvent[] {
    for (const event of events) this.apply(event);
    return events;
  }

  apply(event: TraceEvent): void {
    event.station = this.spell(event.station);
    if (event.calls && !this.isSpelt(event.calls)) event.calls = this.respell(event.calls);
  }

  /** The spellings that stand. */
  save(): string[] {
    return [...this.firstByIdentity.values()];
  }

  restore(stations: readonly string[]): this {
    for (const station of stations) this.choose(station);
    return this;
  }

  private spell(station: string): string {
    return this.chosen.get(station) ?? this.choose(station);
  }

  private isSpelt({ station, calls }: Call): boolean {
    return this.chosen.get(station) === station && (calls?.every((each) => this.isSpelt(each)) ?? true);
  }

  /** A copy, since a preview shares its calls with the events that are still held. */
  private respell(call: Call): Call {
    const calls = call.calls?.map((each) => this.respell(each));
    return { ...call, station: this.spell(call.station), ...(calls && { calls }) };
  }

  private choose(station: string): string {
    const identity = identityOf(station);
    const first = this.firstByIdentity.get(identity) ?? station;
    if (this.chosen.size < MOST_REMEMBERED) {
      this.firstByIdentity.set(identity, first);
      this.chosen.set(station, first);
    }
    return first;
  }
}

/** One system's spelling of a station has no bearing on another's. */
export class SpellingsBySystem {
  private readonly systems = new Map<string, StationSpellings>();

  unify(events: TraceEvent[]): TraceEvent[] {
    let system: string | undefined;
    let spellings: StationSpellings | undefined;
    for (const event of events) {
      if (!spellings || event.system !== system) {
        system = event.system;
        spellings = this.systems.get(system) ?? this.begin(system);
      }
      spellings.apply(event);
    }
    return events;
  }

  /** Takes on the other's spellings, where it has none of its own. */
  learn(other: SpellingsBySystem | undefined): this {
    for (const [system, spellings] of other?.systems ?? [])
      (this.systems.get(system) ?? this.begin(system)).restore(spellings.save());
    return this;
  }

  private begin(system: string): StationSpellings {
    const spellings = new StationSpellings();
    this.systems.set(system, spellings);
    return spellings;
  }
}

function identityOf(station: string): string {
  // A URL leaves out the usual port, while `server.port` states it.
  const [, domain] = /^([\w-]+\.[\w.-]+):(?:80|443)$/.exec(station) ?? [];
  if (domain) return domain;
  const [, written = station, host] = /^([^@]+)@(.+)$/.exec(station) ?? [];
  const product = currentProductName(written);
  // A host that is named after its product is left out of a station's name.
  return host === undefined || currentProductName(host) === product ? product : `${product}@${host.toLowerCase()}`;
}
