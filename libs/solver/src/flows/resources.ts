/** Stations and pools as the solver of flows sees them, with the figures that each of its passes fills in. */
import { sharesOf, type Replicas } from '@kneepoint/model';
import { Unknown } from '../fixed-point/unknown';
import { ratio } from '../numerics/basics';
import { zeros } from '../numerics/zeros';

export type ResourceKind = 'delay' | 'in-turn' | 'shared' | 'pool';

/** A class of requests. */
export class Source {
  /** Interactions a second. */
  rate = 0;
  /** Undefined while its rate is given. */
  users: number | undefined;
  thinkTime = 0;
  /** Its place among the closed classes. */
  index = 0;

  /** `position` is its place among all the classes. */
  constructor(readonly position: number) {}
}

export class Resource {
  readonly shares: number[];
  /** Replicas with equal shares are solved once. */
  readonly queues: Queue[] = [];
  /** For `serviceTimes`: entry n-1 is the work done a second with n jobs present. */
  speeds: number[] | undefined;
  /** For `serviceTimes`: the shortest that a visit can be, over its time alone. */
  quickest = 1;
  /** For a pool: what its holders do at each queue. */
  readonly inside: Presence[] = [];

  constructor(
    readonly name: string,
    readonly kind: ResourceKind,
    public servers: number,
    replicas: Replicas | undefined,
  ) {
    if (replicas === undefined) {
      this.shares = [1];
      this.queues.push(new Queue(this, 1, 1));
      return;
    }
    this.shares = sharesOf(replicas);
    for (const share of new Set(this.shares)) {
      const count = this.shares.filter((each) => each === share).length;
      if (share > 0) this.queues.push(new Queue(this, share, count));
    }
  }
}

/** `count` replicas that each take `share` of a resource's work. Figures are of one of them. */
export class Queue {
  readonly uses: Use[] = [];
  /** What each class's requests do here, leaving out their background work. */
  readonly classes: Presence[] = [];
  readonly pools: Presence[] = [];
  /** Both together. */
  readonly presences: Presence[] = [];

  /** How much longer than the mean wait is the wait of those who do wait. */
  readonly gap = new Unknown();
  /** The variance of a wait over its mean. */
  readonly dispersion = new Unknown();
  /** For a pool: the chance that it is full, as its line shows. */
  readonly lined = new Unknown();
  /** For a pool: how many fewer other requests hold it once a request is admitted than when it arrived. */
  displaced = 0;

  /** Whether its line is being solved for. */
  isFollowed = true;
  /** 0 if there is a server for every job that can come, and 1 if there are too few by a whole job. */
  exposure = 1;
  /** The most jobs that can be in its line at once, where pools set a limit. */
  mostWaiting = Infinity;
  /** The jobs of one request that are here together, on average. */
  batch = 1;
  /** The visits that a job's request has yet to make here, on average. */
  later = 0;

  /** Visits a second, and the servers that they keep busy. */
  rate = 0;
  load = 0;
  /** The part of that load which an arrival finds. */
  othersLoad = 0;
  /** Of service, over all its visits. */
  variability = 1;
  /** Jobs waiting behind others of their own request, weighted as they delay a newcomer. */
  crowd = 0;
  /** Over all its uses. */
  wait = 0;
  /** The chance of finding every server busy. */
  full = 0;
  /** Requests held up by its line. It is below the jobs in the line where they wait side by side. */
  line = 0;
  /** Of the wait, to the load. */
  elasticity = 0;
  /** Its utilisation over that of an open queue with as long a line. It is above 1 where the line is kept short. */
  compression = 1;
  /** The share of its line's fluctuation that closed classes rule out, having no more users to send. */
  pinned = 0;
  /** How far full pools keep its line from fluctuating: 1 halves its variance. */
  restraint = 0;
  /** How fast full pools shorten its line as it grows. */
  throttle = 0;
  /** How fast its load falls as its line grows. */
  feedback = 0;
  /** The share of its capacity in use, at the pace it keeps under a long line. */
  pressure = 0;
  /** For `serviceTimes`: the chance that it is not empty. */
  occupied = 0;

  constructor(
    readonly resource: Resource,
    readonly share: number,
    readonly count: number,
  ) {}

  /** The chance of waiting, as the wait and the gap have it. */
  get usualChance(): number {
    return ratio(this.wait, this.wait + this.gap.value);
  }

  /** The seconds in which its line forgets its length, as completions wander as far as it varies. */
  get memory(): number {
    const { kind, servers } = this.resource;
    const interval = ratio(this.load, this.rate) / servers;
    const unit = kind === 'shared' ? 1 / servers : interval;
    return interval * (1 + ratio(1.5 * this.wait * this.dispersion.value, unit * unit));
  }

  /** The share of the resource's work that these replicas take together. */
  get weight(): number {
    return this.share * this.count;
  }
}

/** The part of a queue that belongs to a group of limited size: a class, or the holders of a pool. */
export class Presence {
  /** As in a queue, but of the group alone and of all the equal replicas. */
  load = 0;
  line = 0;
  /** That line for each unit of wait. */
  exposure = 0;
  /** Its weight among the queue's uses. */
  share = 0;
  /** For a pool: its part of the queue's. */
  restraint = 0;
  readonly uses: Use[] = [];

  constructor(
    readonly queue: Queue,
    readonly group: Source | Resource,
  ) {}
}

/** The visits to a queue that one class makes while it holds the same pools. They all wait alike. */
export class Use {
  /** Seconds a visit, or under sharing, seconds for each second of service. */
  readonly wait = new Unknown();

  /** For each interaction, at the resource as a whole: visits, their service, and the sum of its squares. */
  visits = 0;
  work = 0;
  squares = 0;
  /** Seconds spent behind jobs of the same request, and those seconds weighted by the waiting job's service. */
  crowding = 0;
  crowdingWork = 0;

  /** How much a unit of wait lengthens an interaction (entry 0), and each pool's holds in it, outermost first. */
  readonly exposures: Float64Array;
  /** In the same order. Background work is no part of its class. */
  readonly presences: (Presence | undefined)[] = [];

  /** Its share of the queue's visits, or under sharing, of its work. */
  weight = 0;

  /**
   * What a visit finds missing, because its own request is not among the others: a share of the load, and requests in
   * the line.
   */
  drop = 0;
  relief = 0;
  /** Its chance of finding every server busy. */
  full = 0;

  constructor(
    readonly queue: Queue,
    readonly source: Source,
    depth: number,
  ) {
    this.exposures = zeros(depth + 1);
  }
}
