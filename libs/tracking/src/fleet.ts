/**
 * The states of many systems, fed from a file or from the windows topic. A topic repeats windows after a crash, and
 * carries provisional ones, and neither may enter a system's history.
 */
import type { WindowSummary } from '@kneepoint/windows';
import { advance, type PlannedWindow, type SystemState, type TrackingOptions } from './system-state';

/** A repeat from further back than this is taken for a new run, and starts the history afresh. */
const WINDOWS_REMEMBERED = 500;

/** One system, as plain data. Histories are stored in this form, so its names stay. */
export interface Followed {
  system: string;
  settled?: { track: SystemState; end: number } | undefined;
  /** The settled state with the provisional windows since. */
  draft?: { track: SystemState; end: number } | undefined;
  fingerprints: number[];
}

/** Where a fleet keeps its systems. A Map will do. */
export interface Histories {
  get(system: string): Followed | undefined;
  set(system: string, followed: Followed): unknown;
  values(): Iterable<Followed>;
}

export class Fleet {
  constructor(
    private readonly options: TrackingOptions = {},
    private readonly systems: Histories = new Map(),
  ) {}

  /** Returns nothing for a window that has been settled already. */
  add(window: WindowSummary, isProvisional = false): PlannedWindow | undefined {
    const { system, end } = window;
    const { settled, draft, fingerprints = [] } = this.systems.get(system) ?? {};
    const fingerprint = fingerprintOf(window);
    const isPast = settled !== undefined && end <= settled.end;
    if (isPast && (isProvisional || fingerprints.includes(fingerprint))) return undefined;

    const followsDraft = isProvisional && draft !== undefined && draft.end < end;
    const sameRun = isPast ? undefined : settled;
    const base = followsDraft ? draft : sameRun;
    const { state: track, analysis } = advance(base?.track, window, this.options);
    const kept = isPast ? [] : fingerprints.slice(1 - WINDOWS_REMEMBERED);
    kept.push(fingerprint);
    this.systems.set(
      system,
      isProvisional
        ? { system, settled, draft: { track, end }, fingerprints }
        : { system, settled: { track, end }, fingerprints: kept },
    );
    return analysis;
  }

  /** The latest, provisional windows included. */
  stateOf(system: string): SystemState | undefined {
    const { settled, draft = settled } = this.systems.get(system) ?? {};
    return draft?.track;
  }

  states(): Map<string, SystemState> {
    return new Map(
      [...this.systems.values()].flatMap(({ system, settled, draft = settled }) =>
        draft ? [[system, draft.track]] : [],
      ),
    );
  }

  /** The first release's name for `stateOf`. */
  trackOf(system: string): SystemState | undefined {
    return this.stateOf(system);
  }

  /** The first release's name for `states`. */
  tracks(): Map<string, SystemState> {
    return this.states();
  }

  save(): Iterable<Followed> {
    return this.systems.values();
  }

  restore(followed: Followed): void {
    this.systems.set(followed.system, followed);
  }
}

/** FNV-1a, of what a repeat keeps and a run with other settings would change. */
function fingerprintOf({ start, end, responses, thinks, stations, counters }: WindowSummary): number {
  let text = `${start},${end},${responses.count},${thinks.count}`;
  for (const { stays, declaredServers = '' } of stations) text += `,${stays.count},${declaredServers}`;
  for (const { busyTime, servers = '' } of counters?.resources ?? []) text += `,${busyTime},${servers}`;
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
