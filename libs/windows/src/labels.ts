import { TERMINAL, hasSpanMarks, type SpanMarks, type TraceEvent } from '@kneepoint/trace';

/** Past this many at a station, a label is made afresh for each event. */
const MOST_SHARED = 32;

/** All of an event but its job and its times. Events share a few of these. */
export type Label = Pick<
  TraceEvent,
  'station' | 'kind' | 'class' | 'server' | 'runsOn' | 'sampling' | 'failed' | 'calls' | keyof SpanMarks
>;

/** One system's labels, and so its stations. */
export class Labels {
  /** Whether any event has said what spans it was made of. */
  areOfSpans = false;
  private readonly stations = new Map<string, Label[]>();
  private readonly interactions: Label[] = [];

  get stationCount(): number {
    return this.stations.size;
  }

  /** Nothing for a new station when there are `mostStations` already. */
  of(event: Label, mostStations: number): Label | undefined {
    const label = this.shared(event, mostStations);
    if (!label || (!event.calls && !hasSpanMarks(event))) return label;
    this.areOfSpans ||= hasSpanMarks(event);
    const { station, kind, runsOn, server, sampling, failed } = label;
    const { calls, spanCount, spanFlaws, spanCallees } = event;
    return {
      station,
      kind,
      class: label.class,
      runsOn,
      server,
      sampling,
      failed,
      calls,
      spanCount,
      spanFlaws,
      spanCallees,
    };
  }

  keepOnly(stations: ReadonlySet<string>): void {
    for (const name of this.stations.keys()) if (!stations.has(name)) this.stations.delete(name);
  }

  private shared(event: Label, mostStations: number): Label | undefined {
    const { station, kind, server, sampling, failed } = event;
    let known = kind === TERMINAL ? this.interactions : this.stations.get(station);
    if (!known) {
      if (this.stations.size >= mostStations) return undefined;
      known = [];
      this.stations.set(station, known);
    }
    for (const label of known) {
      if (label.runsOn !== event.runsOn) continue;
      const isAlike = label.kind === kind && label.server === server && label.class === event.class;
      const isMarkedAlike = label.sampling === sampling && label.failed === failed;
      if (isAlike && isMarkedAlike && (kind !== TERMINAL || label.station === station)) return label;
    }
    const label = {
      station: known[0]?.station === station ? known[0].station : unique(station),
      kind,
      class: event.class,
      runsOn: event.runsOn,
      server,
      sampling,
      failed,
    };
    if (known.length < MOST_SHARED) known.push(label);
    return label;
  }
}

/** The engine keeps one copy of each property name, and such copies compare by identity. */
function unique(name: string): string {
  return Object.keys({ [name]: true })[0] ?? name;
}
