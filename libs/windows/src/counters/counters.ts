/**
 * What counters say of one system over one window: how many requests were completed, and how busy each resource was.
 *
 * Everything is a sum, so windows merge exactly. Each sum has its own seconds covered, because exporters fail one at a
 * time and a missing sample is not a zero. Counts need not be whole: an interval that straddles two windows is shared.
 *
 * Totals give demands by the utilisation law. Telling classes apart, and judging how sure a demand is, needs to see
 * requests and busy time move together, so the same sums are also kept in a bounded number of `slices` of time.
 */
import * as z from 'zod';

const amount = z.number().min(0);
const seconds = z.number().min(0);

export const resourceKinds = ['processors', 'disk', 'pool'] as const;

const classSchema = z.object({
  name: z.string(),
  /** Completed, failures included. */
  requests: amount,
  failures: amount,
  /** The requests whose duration is known, and the sum of their durations. */
  timed: amount,
  responseTime: seconds,
});

const resourceSchema = z.object({
  /** The station's name: `cpu`, `cpu@HOST`, a disk's or a pool's own. */
  name: z.string(),
  kind: z.enum(resourceKinds),
  /** Where it is, if it is in one place. With a container, its servers are that container's limit. */
  host: z.string().optional(),
  container: z.string().optional(),
  /** What a pool holds. A thread is held for a whole request, and a connection for a part of it. */
  holds: z.enum(['connections', 'threads']).optional(),
  /** Cores or a pool's size when last seen, summed over replicas. A container's limit may be a fraction. */
  servers: z.number().positive().optional(),
  /** How many equal, separate copies those servers were spread over when last seen. */
  copies: z.int().min(1),
  seconds,
  /** Server-seconds that there were; 0 while the number of servers is unknown. */
  serverTime: seconds,
  /** Server-seconds of work, or of being held. Steal and waiting for I/O are not work. */
  busyTime: seconds,
  /** The part of `seconds` whose busy time was read from a gauge, which is far rougher than a counter. */
  gaugedSeconds: seconds,
  /** Transfers or loans completed. */
  completions: amount.optional(),
  /** Job-seconds spent waiting for a server. */
  waitingTime: seconds.optional(),
  /** Server-seconds that the hypervisor gave to others, and that a container's limit withheld. */
  stolenTime: seconds.optional(),
  throttledTime: seconds.optional(),
  /** Rows of [process or service, seconds covered, busy server-seconds]. They are part of `busyTime`. */
  byConsumer: z.array(z.tuple([z.string(), seconds, seconds])),
});

const sliceSchema = z.object({
  start: z.number(),
  /** Only intervals whose requests were counted are in a slice. */
  seconds,
  /** Rows of [class, requests]. */
  requests: z.array(z.tuple([z.string(), amount])),
  /** Rows of [resource, consumer or '' for the whole, seconds covered, server-seconds busy or stolen, requests in them]. */
  busy: z.array(z.tuple([z.string(), z.string(), seconds, seconds, amount])),
});

export const countersSchema = z.object({
  /** Seconds that any counter covers, and those among them in which requests were counted. */
  seconds,
  requestSeconds: seconds,
  classes: z.array(classSchema),
  resources: z.array(resourceSchema),
  /** Rows of [replica, seconds covered, its requests, the requests that an even balance would have given it]. */
  replicas: z.array(z.tuple([z.string(), seconds, amount, amount])),
  /** Slices lie one to a cell of this many seconds, a power of two. */
  sliceWidth: z.number().positive(),
  slices: z.array(sliceSchema),
});

export type Counters = z.infer<typeof countersSchema>;
export type CountedClass = z.infer<typeof classSchema>;
export type CountedResource = z.infer<typeof resourceSchema>;
export type CounterSlice = z.infer<typeof sliceSchema>;
export type ResourceKind = CountedResource['kind'];

/** The consumer that stands for a whole resource in a slice. */
export const WHOLE_RESOURCE = '';

export function emptyCounters(): Counters {
  return {
    seconds: 0,
    requestSeconds: 0,
    classes: [],
    resources: [],
    replicas: [],
    sliceWidth: 1,
    slices: [],
  };
}
