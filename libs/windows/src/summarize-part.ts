import { TERMINAL } from '@kneepoint/trace';
import { endOfLastSecond, measureClock } from './breakdown/clock';
import { JobTally } from './breakdown/job-tally';
import { measurePaces } from './breakdown/paces';
import { measurePaging } from './breakdown/paging';
import { addStretch, emptySpread } from './breakdown/spread';
import type { EventId, HeldEvents } from './held-events';
import { addSample, emptyMoments } from './moments';
import type { WindowOptions } from './options';
import type { Piece } from './piece';
import type { Sessions } from './sessions';
import { noneSkipped } from './skipped';
import type { Span } from './span';
import { SUMMARY_VERSION, type WindowSummary } from './summary';

interface Surroundings {
  system: string;
  window: Span;
  sessions: Sessions;
  /** As far as it has come. */
  trace: { start: number; end: number; hasEnded: boolean; hasStations: boolean };
  options: Pick<WindowOptions, 'length' | 'idleTimeout'>;
}

/** All of a part of a window but the sums of its piece. It moves the sessions on, so parts must come in order. */
export function summarizePart({ held, begun, span }: Piece, surroundings: Surroundings): WindowSummary {
  const { system, window, sessions, trace, options } = surroundings;
  const interactions = interactionsAmong(held, begun);
  const completed = interactions.filter((id) => held.end(id) < span.to);
  const responses = emptyMoments();
  for (const id of completed) addSample(responses, held.end(id) - held.arrive(id));
  const clock = measureClock(held, completed, responses.mean);
  const traceEnd = trace.hasStations ? trace.end : endOfLastSecond(trace.end, clock);
  const coveredUntil = Math.min(span.to, traceEnd);
  const users = sessions.summarize(span, trace.start);
  const tally = new JobTally(held, { from: span.from, to: coveredUntil }, options.idleTimeout);
  sessions.follow(span.to, tally);
  const { transitions, routes, successions } = tally.moves.rows();
  const covered = addStretch(emptySpread(), span.from, coveredUntil);
  const { classes, users: heaviest, sampled, failures } = tally.rows();
  const isWholeTrace = options.length === 'all';
  return {
    version: SUMMARY_VERSION,
    system,
    start: isWholeTrace ? trace.start : window.from,
    end: isWholeTrace ? coveredUntil : window.to,
    duration: coveredUntil - span.from,
    sinceTraceStart: span.from - trace.start,
    untilTraceEnd: trace.hasEnded ? traceEnd - coveredUntil : null,
    responses,
    thinks: users.thinks,
    waitingTime: users.waitingTime,
    thinkingTime: users.thinkingTime,
    firstRequests: users.firstRequests,
    joins: users.joins,
    overlaps: users.overlaps,
    stations: [],
    transitions,
    skipped: noneSkipped(),
    detail: {
      classes,
      users: heaviest,
      sampled,
      routes,
      successions,
      departures: [],
      timing: { covered, responses: tally.responseTimes, users: users.userTimes },
      paging: measurePaging(held, begun, span),
      ...(failures && { failures }),
      paces: measurePaces(held, interactions, { from: span.from, to: coveredUntil }, span.to),
      clock,
    },
  };
}

function interactionsAmong(held: HeldEvents, events: Int32Array): EventId[] {
  const interactions: EventId[] = [];
  for (let index = 0; index < events.length; index++) {
    const id = events[index] ?? 0;
    if (held.label(id).kind === TERMINAL) interactions.push(id);
  }
  return interactions;
}
