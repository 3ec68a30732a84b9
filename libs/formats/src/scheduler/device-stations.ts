/**
 * Calls a workload's only device `disk`, and leaves several their own names.
 *
 * A device must keep one name throughout, or its load would be split between two stations and capacity overstated. So
 * events are held back a while from the first wait for a device, and a name once given stays.
 */
import type { TraceEvent } from '@kneepoint/trace';

export const DISK = 'disk';

const SECONDS_HELD = 60;
const MOST_EVENTS_HELD = 200_000;

export function stationOf(device: string | undefined): string {
  return device === undefined ? DISK : `${DISK}-${device}`;
}

export class DeviceStations {
  /** The stations of the devices waited for. */
  readonly seen = new Set<string>();
  /** The one of them that goes by the name of `disk`. */
  plain: string | undefined;
  /** Waits for no known device. */
  unplaced = 0;
  private held: TraceEvent[] | undefined = [];

  constructor(
    private readonly isLive: boolean,
    private readonly emit: (event: TraceEvent) => void,
    private readonly onAnotherDevice: () => void,
  ) {}

  add(event: TraceEvent): void {
    if (event.station === DISK) this.unplaced++;
    else if (event.kind === 'disk' && !this.seen.has(event.station)) {
      this.seen.add(event.station);
      if (this.seen.size > 1) this.onAnotherDevice();
    }
    if (!this.held || this.seen.size === 0) {
      this.pass(event);
      return;
    }
    this.held.push(event);
    const isFull = this.held.length >= MOST_EVENTS_HELD || event.end - (this.held[0]?.end ?? 0) >= SECONDS_HELD;
    if (isFull || this.isLive || this.seen.size > 1) this.release();
  }

  release(): void {
    const { held } = this;
    if (!held) return;
    if (this.seen.size === 1) [this.plain] = this.seen;
    this.held = undefined;
    for (const event of held) this.pass(event);
  }

  private pass(event: TraceEvent): void {
    if (event.station === this.plain) event.station = DISK;
    this.emit(event);
  }
}
