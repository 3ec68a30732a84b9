import { TERMINAL, type TraceEvent } from '@kneepoint/trace';

/** Past this many at a station, a label is made afresh for each event. */
const MOST_SHARED = 32;

/** All of an event but its job, its times and its details. Events share a few of these. */
export type Label = Pick<TraceEvent, 'station' | 'kind' | 'class' | 'server' | 'runsOn' | 'sampling' | 'failed'>;

export const NO_LABEL = labelOf({ station: '', kind: 'service' });

/** A copy with every field, since all that reads labels is slower on objects of many shapes. */
export function labelOf({ station, kind, class: className, runsOn, server, sampling, failed }: Label): Label {
  return { station, kind, class: className, runsOn, server, sampling, failed };
}

/** One system's labels, and so its stations. */
export class Labels {
  private readonly stations = new Map<string, Label[]>();
  private readonly interactions: Label[] = [];

  get stationCount(): number {
    return this.stations.size;
  }

  keepOnly(stations: ReadonlySet<string>): void {
    for (const name of this.stations.keys()) if (!stations.has(name)) this.stations.delete(name);
  }

  /** Nothing for a new station when there are `mostStations` already. */
  of(event: Label, mostStations: number): Label | undefined {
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
    const label = labelOf(event);
    label.station = known[0]?.station === station ? known[0].station : unique(station);
    if (known.length < MOST_SHARED) known.push(label);
    return label;
  }
}

/** The engine keeps one copy of each property name, and such copies compare by identity. */
function unique(name: string): string {
  return Object.keys({ [name]: true })[0] ?? name;
}
