/** What a tracer would export of a simulated system. A named step is a service's span, and any other visit is a call. */
import type { Model } from '@kneepoint/model';
import { simulate, type TimedStep } from '@kneepoint/simulator';
import { Attributes, SpanTally, compareEvents, createSpan, eventsOfTrace, type Span } from '@kneepoint/spans';
import type { TraceEvent } from '@kneepoint/trace';

export interface Tracing {
  seed: number;
  interactions: number;
  /** The stations that are the services' own work, and so have no spans of their own. */
  own: readonly string[];
}

/** A step named "web /cart" is the service web serving the route /cart. Calls to a station named db… are to a database. */
export function tracedEvents(model: Model, { seed, interactions, own }: Tracing): TraceEvent[] {
  const events: TraceEvent[] = [];
  let traces = 0;
  const onInteraction = ({ job, steps }: { job: string; steps: TimedStep[] }): void => {
    const traceId = `t${++traces}`;
    const spans: Span[] = [];
    const add = (timed: TimedStep, parent: { id: string; service: string } | undefined, isDetached: boolean): void => {
      const { name, visit, background } = timed.step;
      const callee = visit !== undefined && !own.includes(visit) ? visit : undefined;
      const [service = parent?.service ?? '', route = 'call'] = name?.split(' ') ?? [];
      const hasSpan = name !== undefined || callee !== undefined;
      const id = `s${spans.length + 1}`;
      if (hasSpan) {
        const tags = new Map(model.users ? [['session.id', job]] : []);
        if (callee) tags.set('peer.service', callee);
        if (callee?.startsWith('db')) tags.set('db.system', 'postgresql').set('server.address', callee);
        const times = { start: Math.round(1e6 * timed.askedAt) + 1, end: Math.round(1e6 * timed.endedAt) + 1 };
        const attributes = Attributes.from(tags, {});
        const fields = { traceId, spanId: id, parentId: parent?.id, service, name: route, attributes, isDetached };
        const span = createSpan({ ...fields, ...times, kind: callee ? 'client' : 'server' }, {});
        if ('problem' in span) throw new Error(span.problem);
        spans.push(span);
      }
      for (const child of timed.children)
        add(child, hasSpan ? { id, service } : parent, !hasSpan && (isDetached || background !== undefined));
    };
    for (const step of steps) add(step, undefined, false);
    events.push(...eventsOfTrace(spans, { sampling: 1 }, new SpanTally()));
  };
  Array.from(simulate(model, { seed, interactions, onInteraction }));
  return events.sort(compareEvents);
}
