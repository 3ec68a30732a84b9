import { ModelError, TERMINAL, parseModel, type Model } from '@kneepoint/model';
import { DEFAULT_SYSTEM, type TraceEvent } from '@kneepoint/trace';
import TinyQueue from 'tinyqueue';
import { seededRandom } from './random';
import { routesOf } from './routing';
import { SimulatedStation, type Job } from './simulated-station';

const MOST_USERS = 1e6;

export interface SimulationOptions {
  /** The same seed gives the same events. Default 1. */
  seed?: number | undefined;
  /** Stop after this many simulated seconds. */
  duration?: number | undefined;
  /** Stop after this many interactions. With neither limit the events never end. */
  interactions?: number | undefined;
  system?: string | undefined;
}

interface Booking {
  time: number;
  ticket: number;
  job: Job;
  /** Absent while the job is thinking. */
  station: SimulatedStation | undefined;
}

/** A model's events, in the order they end. Every user starts out thinking at time 0; users are rounded. */
export function* simulate(input: Model, options: SimulationOptions = {}): Generator<TraceEvent, void, undefined> {
  const { seed = 1, duration = Infinity, interactions = Infinity, system = DEFAULT_SYSTEM } = options;
  const { model } = parseModel(input);
  if (model.users > MOST_USERS) throw new ModelError(['users'], 'too large to simulate: the limit is 1,000,000');
  const random = seededRandom(seed);
  const routes = routesOf(model);
  const calendar = new TinyQueue<Booking>([], (left, right) => left.time - right.time || left.ticket - right.ticket);
  let tickets = 0;
  const schedule = (job: Job, time: number, station?: SimulatedStation): void => {
    job.ticket = ++tickets;
    calendar.push({ time, ticket: job.ticket, job, station });
  };
  const stations = new Map(model.stations.map((each) => [each.name, new SimulatedStation(each, random, schedule)]));

  for (let user = 1; user <= Math.max(1, Math.round(model.users)); user++) {
    schedule({ name: `u${user}`, requested: 0, arrive: 0, start: 0, ticket: 0 }, random.exponential(model.thinkTime));
  }

  for (let completed = 0; completed < interactions;) {
    const booking = calendar.pop();
    if (!booking || booking.time > duration) return;
    const { time: now, job, station } = booking;
    if (booking.ticket !== job.ticket) continue;

    if (station) {
      const { arrive, start } = job;
      yield { system, job: job.name, station: station.name, kind: station.kind, arrive, start, end: now };
      station.depart(now);
    } else {
      job.requested = now;
    }

    const next = stations.get(random.choose(routes.get(station?.name ?? TERMINAL) ?? []) ?? TERMINAL);
    if (next) {
      next.arrive(job, now);
    } else {
      yield { system, job: job.name, station: TERMINAL, kind: TERMINAL, arrive: job.requested, end: now };
      completed++;
      schedule(job, now + random.exponential(model.thinkTime));
    }
  }
}
