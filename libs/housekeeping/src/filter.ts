/**
 * Turns health checks, scrapes and upkeep into load with no interaction: their stays remain, each under a job that is
 * no user's, and their `terminal` events go.
 *
 * A system that serves nothing else must keep them, and a live stream cannot look ahead to see whether it does. So from
 * a system's first such event, its events are held until a real interaction comes. If too many gather first, they pass
 * as they are until one does. Only the order of events is consulted, so a file and a topic give the same.
 */
import { HOUSEKEEPING } from '@kneepoint/priors';
import { LIMITS, TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { inSystem, type Finding } from '@kneepoint/wording';
import { isHousekeepingClass, type HousekeepingOptions } from './options';
import { HousekeepingTally, MOST_CLASSES_REMEMBERED } from './tally';

const MOST_EVENTS_HELD_IN_ALL = 1_000_000;

/** Spans can show housekeeping by more than its class. The mark is an id that all of one request's events share. */
export type MarkedEvent = TraceEvent & { housekeepingId?: string | undefined };

interface SystemState {
  /** `users` once it has had a real interaction, and `only-housekeeping` if it had too much else before one. */
  serves: 'unknown' | 'users' | 'only-housekeeping';
  held: MarkedEvent[];
}

export interface SavedHousekeeping extends SystemState {
  system: string;
}

export class HousekeepingFilter {
  private readonly systems = new Map<string, SystemState>();
  private readonly verdicts = new Map<string, boolean>();
  /** One for all, unless systems were split by an attribute of their spans. */
  private readonly tallies = new Map<string | undefined, HousekeepingTally>();
  private eventsHeld = 0;
  private findingsTold = '';

  constructor(private readonly options: HousekeepingOptions & { systemAttribute?: string | undefined }) {}

  /** The events that are settled. Each system's keep their order. */
  add(events: readonly MarkedEvent[]): TraceEvent[] {
    const settled: TraceEvent[] = [];
    let system: string | undefined;
    let state: SystemState | undefined;
    for (const event of events) {
      if (state === undefined || event.system !== system) {
        system = event.system;
        state = this.stateOf(system);
      }
      if (state.serves === 'users') this.pass(event, state, settled);
      else this.addBeforeUsers(event, state, settled);
    }
    return settled;
  }

  /** What is still held when the input ends. */
  finish(): TraceEvent[] {
    const settled: TraceEvent[] = [];
    for (const state of this.systems.values()) this.release(state, settled);
    return settled;
  }

  /** What a system would still give if the input ended with `last`. Nothing changes. */
  preview(system: string, last: readonly MarkedEvent[]): TraceEvent[] {
    const copy = new HousekeepingFilter(this.options);
    const state = this.systems.get(system);
    if (state) copy.restore({ system, ...state });
    return [...copy.add(last), ...copy.finish()];
  }

  /** The same for every system. */
  previewAll(last: readonly MarkedEvent[]): TraceEvent[] {
    const copy = new HousekeepingFilter(this.options);
    for (const saved of this.save()) copy.restore(saved);
    return [...copy.add(last), ...copy.finish()];
  }

  forget(system: string): void {
    this.eventsHeld -= this.systems.get(system)?.held.length ?? 0;
    this.systems.delete(system);
    this.tallies.delete(system);
  }

  *save(): Generator<SavedHousekeeping> {
    for (const [system, state] of this.systems) yield { system, ...state };
  }

  restore({ system, serves, held }: SavedHousekeeping): void {
    this.systems.set(system, { serves, held: [...held] });
    this.eventsHeld += held.length;
  }

  findings(): Finding[] {
    return [...this.tallies].flatMap(([system, tally]) =>
      tally.findings().map((found) => (system === undefined ? found : inSystem(found, system))),
    );
  }

  /** Whether any class that it remembers matches. */
  hasSeen(pattern: RegExp): boolean {
    const taken = [...this.tallies.values()].flatMap(({ takenByClass }) => [...takenByClass.keys()]);
    return [...this.verdicts.keys(), ...taken].some((name) => name.search(pattern) >= 0);
  }

  /** For a log: the findings, if a class has been added to them since the last call. */
  freshFindings(): Finding[] {
    const told = [...this.tallies.values()].map(({ takenByClass, kept }) => `${takenByClass.size}/${kept > 0}`).join();
    if (told === this.findingsTold) return [];
    this.findingsTold = told;
    return this.findings();
  }

  private stateOf(system: string): SystemState {
    const known = this.systems.get(system);
    if (known) return known;
    // Windows refuse a system too many, so there is no need to remember it.
    if (this.systems.size >= LIMITS.systems) return { serves: 'users', held: [] };
    const state: SystemState = { serves: 'unknown', held: [] };
    this.systems.set(system, state);
    return state;
  }

  private addBeforeUsers(event: MarkedEvent, state: SystemState, settled: TraceEvent[]): void {
    const isHousekeeping = this.isHousekeeping(event);
    if (event.kind === TERMINAL && !isHousekeeping) {
      state.serves = 'users';
      this.release(state, settled);
    }
    if (state.serves !== 'unknown' || (!isHousekeeping && state.held.length === 0)) {
      this.pass(event, state, settled);
      return;
    }
    state.held.push(event);
    this.eventsHeld++;
    if (state.held.length < HOUSEKEEPING.eventsToAwaitUsers && this.eventsHeld < MOST_EVENTS_HELD_IN_ALL) return;
    state.serves = 'only-housekeeping';
    this.release(state, settled);
  }

  private release(state: SystemState, settled: TraceEvent[]): void {
    this.eventsHeld -= state.held.length;
    for (const event of state.held.splice(0)) this.pass(event, state, settled);
  }

  private pass(event: MarkedEvent, state: SystemState, settled: TraceEvent[]): void {
    const isInteraction = event.kind === TERMINAL;
    if (!this.isHousekeeping(event)) {
      if (isInteraction) this.tallyOf(event).real++;
      settled.push(withoutMark(event));
    } else if (state.serves !== 'users') {
      if (isInteraction) this.tallyOf(event).kept++;
      settled.push(withoutMark(event));
    } else if (isInteraction) this.tallyOf(event).countTaken(event.class ?? '');
    else settled.push(asBackground(event));
  }

  private tallyOf(event: MarkedEvent): HousekeepingTally {
    const isApart = this.options.systemAttribute !== undefined && this.systems.has(event.system);
    const system = isApart ? event.system : undefined;
    const known = this.tallies.get(system);
    if (known) return known;
    const tally = new HousekeepingTally();
    this.tallies.set(system, tally);
    return tally;
  }

  private isHousekeeping({ class: name, housekeepingId }: MarkedEvent): boolean {
    if (name === undefined) return false;
    const known = this.verdicts.get(name);
    const verdict = known ?? isHousekeepingClass(name, this.options);
    if (known === undefined && this.verdicts.size < MOST_CLASSES_REMEMBERED) this.verdicts.set(name, verdict);
    return verdict || housekeepingId !== undefined;
  }
}

function withoutMark(event: MarkedEvent): TraceEvent {
  // Not deleted, which would give the event a shape of its own and slow down all that reads events.
  const unmarked: MarkedEvent = event.housekeepingId === undefined ? event : { ...event, housekeepingId: undefined };
  return unmarked;
}

/** With no class it is not recognised again, so events that are published and then ingested change only once. */
function asBackground(stay: MarkedEvent): TraceEvent {
  const job = stay.housekeepingId ?? `${stay.job.slice(0, LIMITS.name / 2)} at ${stay.arrive}`;
  return { ...withoutMark(stay), job, class: undefined };
}
