import type { MarkedEvent } from '@kneepoint/housekeeping';

export interface AssembledTrace {
  /** The trace's id, unless this is only a root that came after the rest. */
  id: string;
  events: MarkedEvent[];
  /** No earlier than its last event, nor than any `horizon` given before it was assembled. */
  settlesAt: number;
  /** Its id is evidence of how traces are sampled. */
  hasRoot: boolean;
}

/** A trace that crosses systems, as one for each. */
export function splitBySystem(trace: AssembledTrace): AssembledTrace[] {
  const { events } = trace;
  if (events[0]?.system === events.at(-1)?.system) return events.length > 0 ? [trace] : [];
  const systems = new Set(events.map(({ system }) => system));
  return [...systems].map((name) => ({ ...trace, events: events.filter(({ system }) => system === name) }));
}

/** Each trace's events are of one system. */
export function groupBySystem(traces: Iterable<AssembledTrace>): Map<string, AssembledTrace[]> {
  const groups = new Map<string, AssembledTrace[]>();
  for (const trace of traces) {
    const system = trace.events[0]?.system ?? '';
    const group = groups.get(system) ?? [];
    group.push(trace);
    groups.set(system, group);
  }
  return groups;
}
