/** A large system's open windows are too long for one string, so its events and its jobs go in records before it. */
import type { PackedSystem, SavedSystem } from '@kneepoint/windows';

/** Of either, in the system's own record. */
export const MOST_PLAIN = 50_000;

export type SystemPart = { packedEvents: string } | { sessions: SavedSystem['sessions']['sessions'] };

/** Returns what is left for the system's own record. */
export function* inParts({ saved, packed }: PackedSystem): Generator<SystemPart, SavedSystem> {
  for (const bytes of packed) yield { packedEvents: Buffer.from(bytes.buffer).toString('base64') };
  const { sessions } = saved.sessions;
  if (sessions.length <= MOST_PLAIN) return saved;
  for (let from = 0; from < sessions.length; from += MOST_PLAIN)
    yield { sessions: sessions.slice(from, from + MOST_PLAIN) };
  return { ...saved, sessions: { ...saved.sessions, sessions: [] } };
}

export function isPart(record: object): record is SystemPart {
  return 'packedEvents' in record || 'sessions' in record;
}

export function joinParts(saved: SavedSystem, parts: readonly SystemPart[]): PackedSystem {
  const packed = parts.flatMap((part) => ('packedEvents' in part ? [Buffer.from(part.packedEvents, 'base64')] : []));
  const sessions = saved.sessions.sessions.concat(parts.flatMap((part) => ('sessions' in part ? part.sessions : [])));
  return { saved: { ...saved, sessions: { ...saved.sessions, sessions } }, packed };
}
