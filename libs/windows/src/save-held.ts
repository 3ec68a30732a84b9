/** The two forms in which a system's held events are saved. Either gives them back in the order they came. */
import type { TraceEvent } from '@kneepoint/trace';
import type { EventId, HeldEvents } from './held-events';
import { packEvents, unpackEvents } from './pack-events';
import { restoreEvent, saveEvent, type SavedEvent } from './saved-state';
import { releaseScratch } from './scratch';

const EVENTS_A_PACK = 100_000;

/** Each event's job, by its place among the names. */
interface Jobs {
  names: string[];
  places: number[];
}

export function savePlain(held: HeldEvents, system: string, jobOf: (id: EventId) => string): SavedEvent[] {
  return Array.from(idsOf(held), (id) => saveEvent(held.toWholeEvent(id, system, jobOf(id))));
}

/** Millions of plain events would not fit in memory, and would take longer to write than a group waits for a member. */
export function savePacked(held: HeldEvents, jobOf: (id: EventId) => string): Uint8Array[] {
  const ids = idsOf(held);
  return Array.from({ length: Math.ceil(ids.length / EVENTS_A_PACK) }, (_, index) => {
    const some = ids.subarray(index * EVENTS_A_PACK, (index + 1) * EVENTS_A_PACK);
    return packEvents(held, some, jobsOf(some, jobOf));
  });
}

export function* savedEvents(
  system: string,
  plain: readonly SavedEvent[],
  packed: readonly Uint8Array[],
): Generator<TraceEvent> {
  for (const event of plain) yield restoreEvent(system, event);
  for (const bytes of packed) {
    const { held, note } = unpackEvents(bytes);
    const { names, places } = note as Jobs;
    for (const [id, place] of places.entries()) yield held.toWholeEvent(id, system, names[place] ?? '');
  }
}

function idsOf(held: HeldEvents): Int32Array {
  releaseScratch();
  return held.begunBefore(Infinity);
}

function jobsOf(ids: Int32Array, jobOf: (id: EventId) => string): Jobs {
  const known = new Map<string, number>();
  const places = Array.from(ids, (id) => {
    const job = jobOf(id);
    const place = known.get(job) ?? known.size;
    if (place === known.size) known.set(job, place);
    return place;
  });
  return { names: [...known.keys()], places };
}
