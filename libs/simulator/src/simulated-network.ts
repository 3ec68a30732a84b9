import {
  TERMINAL,
  routingOf,
  withoutOverlap,
  type Model,
  type Station,
  type StationKind,
  type Workload,
} from '@kneepoint/model';
import type { TraceEvent } from '@kneepoint/trace';
import type { Calendar } from './calendar';
import { Gate } from './gate';
import { LoadDependentStation, QueueingStation } from './queueing-station';
import type { Random } from './random';
import { SharingStation } from './sharing-station';
import type { SimulatedStation } from './visit';

export type Stay = Pick<TraceEvent, 'station' | 'kind' | 'arrive' | 'start' | 'end'>;

/** Sends one request through the network, reporting each stay and then the whole interaction. */
export type Requester = (report: (stay: Stay) => void, whenDone?: () => void) => void;

/** By station: service over its mean, as a function of a uniform random share. */
export type ServiceQuantiles = ReadonlyMap<string, (share: number) => number>;

interface Place {
  station: SimulatedStation;
  kind: StationKind;
  cap: Gate | undefined;
}

export class SimulatedNetwork {
  private readonly places = new Map<string, Place>();

  constructor(
    model: Model,
    private readonly calendar: Calendar,
    private readonly random: Random,
    private readonly quantiles?: ServiceQuantiles,
  ) {
    const caps = new Map<string, Gate>();
    for (const { limit, stations } of model.caps ?? []) {
      const gate = new Gate(limit);
      for (const name of stations) caps.set(name, gate);
    }
    for (const station of model.stations) {
      this.places.set(station.name, {
        station: this.build(withoutOverlap(station, station.serviceTime)),
        kind: kindOf(station),
        cap: caps.get(station.name),
      });
    }
  }

  requesterFor(workload: Workload): Requester {
    const { calendar, random, places } = this;
    const routes = routingOf(workload);
    const services = new Map(workload.stations.map((station) => [station.name, this.servicesAt(station)]));

    return (report, whenDone) => {
      const requested = calendar.now;
      const moveOn = (from: string, held: Gate | undefined): void => {
        const name = random.choose(routes.get(from) ?? []) ?? TERMINAL;
        const [place, drawService] = [places.get(name), services.get(name)];
        // A job keeps its place under a cap for as long as it moves among that cap's stations.
        if (held !== place?.cap) held?.exit();
        if (!place || !drawService) {
          report({ station: TERMINAL, kind: TERMINAL, arrive: requested, end: calendar.now });
          whenDone?.();
          return;
        }
        const { station, kind, cap } = place;
        const visit = (): void => {
          const arrive = calendar.now;
          const leave = (start?: number): void => {
            report({ station: name, kind, arrive, start, end: calendar.now });
            moveOn(name, cap);
          };
          station.admit({ drawService, leave });
        };
        if (cap && cap !== held) cap.enter(visit);
        else visit();
      };
      moveOn(TERMINAL, undefined);
    };
  }

  private servicesAt({ name, serviceTime = 1, variability }: Station): () => number {
    const quantile = this.quantiles?.get(name);
    return quantile ? () => serviceTime * quantile(this.random.uniform()) : this.random.times(serviceTime, variability);
  }

  private build({ servers = 1, serviceTimes, discipline }: Station): SimulatedStation {
    if (serviceTimes) return new LoadDependentStation(serviceTimes, this.calendar, this.random);
    if (servers === 'infinite') return new QueueingStation(Infinity, this.calendar);
    return new (discipline === 'processor-sharing' ? SharingStation : QueueingStation)(servers, this.calendar);
  }
}

function kindOf({ name, kind, servers }: Station): StationKind {
  if (servers === 'infinite') return 'delay';
  return kind ?? (['cpu', 'disk', 'drum'] as const).find((each) => name.toLowerCase().startsWith(each)) ?? 'service';
}
