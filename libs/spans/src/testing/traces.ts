import { warningOf } from '@kneepoint/wording';
import { Attributes, SpanTally, compareEvents, createSpan, findingsOfTally, eventsOfTrace } from '../index';

/** From "id<parent service kind start-end name", with times in milliseconds. */
export function span(text, attributes = {}, { options = {}, ...fields } = {}) {
  const [ids, service, kind, times, name = 'work'] = text.split(' ');
  const [spanId, parentId] = ids.split('<');
  const [start, end] = times.split('-').map((time) => Math.round(1000 * Number(time)));
  const given = { traceId: 't', spanId, parentId, service, kind, start, end, name, ...fields };
  return createSpan({ ...given, attributes: Attributes.from(Object.entries(attributes), options) }, options);
}

/** A trace's stays as "station start-end", in milliseconds and in order of end. */
export function assemble(spans, options = {}) {
  const tally = new SpanTally();
  const given = spans.map((each) => (typeof each === 'string' ? span(each) : each));
  const events = eventsOfTrace(given, options, tally).sort(compareEvents);
  const milliseconds = (seconds) => Math.round(seconds * 1e6) / 1000;
  const stays = events.map(({ station, arrive, end }) => `${station} ${milliseconds(arrive)}-${milliseconds(end)}`);
  const notes = findingsOfTally(tally, options).map(warningOf);
  return { events, stays: stays.join(', '), tally, notes: notes.join('\n') };
}
