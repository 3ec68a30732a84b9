import { eventKinds } from '@kneepoint/trace';
import { describeIssue, quote } from '@kneepoint/wording';
import * as z from 'zod';
import { breakdownSchema } from './breakdown/breakdown';
import { countersSchema } from './counters/counters';
import { momentsSchema } from './moments';
import { sampleSchema } from './sample';
import { skippedSchema } from './skipped';
import { spanSummarySchema } from './span-summary';

/** Summaries outlive releases in Kafka: a change of shape needs a new number and a migration in parseSummary. */
export const SUMMARY_VERSION = 2;

const count = z.int().min(0);
const seconds = z.number().min(0);
const level = z.int().min(1);

const stationSchema = z.object({
  name: z.string(),
  kind: z.enum(eventKinds).exclude(['terminal']),
  declaredServers: z.union([level, z.literal('infinite')]).optional(),
  /** Where it runs, or `OUTSIDE`. Of several hosts, the first by name. */
  host: z.string().optional(),
  /** Whole stays that ended in the window. They have a histogram only where none had a `start`. */
  stays: sampleSchema,
  /** Their services, where they had a `start`. */
  services: sampleSchema,
  /** Stays without a `start` that found the station empty, and so did not wait. */
  loneStays: sampleSchema,
  /** Job-seconds at the station, and job-seconds in service. */
  presentTime: seconds,
  busyTime: seconds,
  /** Rows of [jobs present, seconds, completions]. */
  byQueueLength: z.array(z.tuple([level, seconds, count])),
  /** Rows of [jobs in service, seconds]. */
  byBusyServers: z.array(z.tuple([level, seconds])),
  /** Rows of [server's name, busy seconds], where events name their server. */
  byServer: z.array(z.tuple([z.string(), seconds])),
});

const summarySchema = z.object({
  version: z.literal([1, SUMMARY_VERSION]),
  system: z.string(),
  start: z.number(),
  end: z.number(),
  /** The part of the window that the trace covers. */
  duration: seconds,
  /** How far the covered part lies from the trace's ends; null for an end that had not come when the window closed. */
  sinceTraceStart: seconds,
  untilTraceEnd: seconds.nullable(),
  /** Interactions that ended in the window. Their histograms are kept by class, in `detail`. */
  responses: momentsSchema,
  /** Gaps between a job's interactions that ended in the window. */
  thinks: momentsSchema,
  /** User-seconds spent waiting for a response, and thinking. */
  waitingTime: seconds,
  thinkingTime: seconds,
  /** Requests with no think time before them, and those among them that came well after the trace began. */
  firstRequests: count,
  joins: count,
  /** Requests made while the same job was still waiting for another. */
  overlaps: count,
  stations: z.array(stationSchema),
  /** Rows of [from, to, count]. */
  transitions: z.array(z.tuple([z.string(), z.string(), count])),
  skipped: skippedSchema,
  /** The breakdown, under the name that is stored. Version 1 had none, and is modelled as one class with constant demand. */
  detail: breakdownSchema.optional(),
  /** Only where the events were made of spans. */
  spans: spanSummarySchema.optional(),
  /** What counters say of the same window. Every other field is of events alone. */
  counters: countersSchema.optional(),
});

/** Counts and sums for one system over one window; never raw events. */
export type WindowSummary = z.infer<typeof summarySchema>;
export type StationSummary = z.infer<typeof stationSchema>;

/** Made when first needed, since most commands read no summary. It checks one several times as fast. */
let compiledSchema: typeof summarySchema | undefined;

/** Reads a stored summary, or says why it cannot. */
export function parseSummary(text: string): WindowSummary | { problem: string; fromLaterRelease?: boolean } {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    return { problem: `not valid JSON: ${quote(text)}` };
  }
  compiledSchema ??= z.compile(summarySchema);
  const parsed = compiledSchema.safeParse(record);
  if (parsed.success) return parsed.data;

  const later = z.object({ version: z.number().gt(SUMMARY_VERSION), system: z.string() }).safeParse(record);
  if (later.success) {
    const problem = `a summary of version ${later.data.version}, and this release reads up to ${SUMMARY_VERSION}`;
    return { problem, fromLaterRelease: true };
  }
  return { problem: `not a window summary: ${describeIssue(parsed.error)}` };
}
