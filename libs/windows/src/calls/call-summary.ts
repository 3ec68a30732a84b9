/**
 * How each class of request runs, as sums. All of a class's requests are laid over one another, so that calls made in
 * the same place become one. Which of them run side by side is kept as counts, and decided when a model is fitted.
 */
import * as z from 'zod';
import { momentsSchema, type Moments } from '../moments';

export interface CallSummary {
  station: string;
  operation: string;
  /** From 0. A caller that comes back to the same operation, after calling something else, begins another turn. */
  turn: number;
  background?: true | undefined;
  database?: true | undefined;
  /** The caller's visits that made this call at all. The next three are sums over those. */
  callers: number;
  /** The square of how often it was made, the most of it at once, and its place among the calls, from 0 to 1. */
  squaredRuns: number;
  lanes: number;
  order: number;
  /** Of single calls: all their time, and what their own calls leave of it. */
  time: Moments;
  own: Moments;
  /** Seconds: of the caller's own time just before it, of its own spent waiting for a connection, and of its own on the critical path. */
  before: number;
  wait: number;
  critical: number;
  /** Rows of [key of a later sibling, the caller's visits in which the two overlapped]. */
  overlaps: [string, number][];
  /** In order of key. */
  calls: CallSummary[];
}

const count = z.int().min(0);
const seconds = z.number().min(0);

const callSummarySchema: z.ZodType<CallSummary> = z.object({
  station: z.string(),
  operation: z.string(),
  turn: count,
  background: z.literal(true).optional(),
  database: z.literal(true).optional(),
  callers: count,
  squaredRuns: count,
  lanes: count,
  order: seconds,
  time: momentsSchema,
  own: momentsSchema,
  before: seconds,
  wait: seconds,
  critical: seconds,
  overlaps: z.array(z.tuple([z.string(), count])),
  calls: z.array(z.custom<CallSummary>(isCall, 'is not a call')),
});

let compiledSchema: typeof callSummarySchema | undefined;

/** A schema that held itself could not be compiled, and nor could any that held it. */
function isCall(value: unknown): boolean {
  compiledSchema ??= z.compile(callSummarySchema);
  return compiledSchema.safeParse(value).success;
}

/** For how long a token might be held: for each call, from the first call to the last, or on to the caller's end. */
export const HOLD_EXTENTS = ['each', 'across', 'toEnd'] as const;
export type HoldExtent = (typeof HOLD_EXTENTS)[number];

/** What the time before a service's calls to one station would mean, were it a wait for a pool. */
const gateSchema = z.object({
  caller: z.string(),
  callee: z.string(),
  extent: z.enum(HOLD_EXTENTS),
  /** Rows of [tokens held, seconds, job-seconds of waiting]. */
  byHeld: z.array(z.tuple([count, seconds, seconds])),
  /** Rows of [others holding or waiting when it asked, asks, seconds waited]. */
  byAhead: z.array(z.tuple([count, count, seconds])),
});

export const callsSchema = z.object({
  /** A class has one for each station that its requests begin at. `root.operation` is empty. */
  classes: z.array(z.object({ name: z.string(), root: callSummarySchema })),
  /** This and `neighbours` are of a bounded number of each window's requests. */
  gates: z.array(gateSchema),
  /**
   * Rows of [station, other station, stays, and the sums of xx, xy and yy, seconds the station was busy, seconds both
   * were]. y is the logarithm of a stay's length, and x of how much the other's jobs would slow it if the two shared a
   * processor. Both are measured from the mean of like stays.
   */
  neighbours: z.array(z.tuple([z.string(), z.string(), count, seconds, z.number(), seconds, seconds, seconds])),
});

export type Calls = z.infer<typeof callsSchema>;
export type ClassCalls = Calls['classes'][number];
export type Gate = z.infer<typeof gateSchema>;

export function keyOfCall({
  station,
  operation,
  turn,
  background,
}: Pick<CallSummary, 'station' | 'operation' | 'turn' | 'background'>): string {
  return `${station}\t${operation}\t${turn}${background ? '&' : ''}`;
}
