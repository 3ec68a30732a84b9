import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eventSchema, parseEvent, parseEventLine } from './index';

const stay = { job: 'u7', station: 'cpu', kind: 'cpu', arrive: 12, start: 12.04, end: 12.14 };

describe('an event', () => {
  test('belongs to the default system unless it or its reader names one', () => {
    expect(parseEvent(stay)).toEqual({ ...stay, system: 'default' });
    expect(parseEvent(stay, 'web')).toMatchObject({ system: 'web' });
    expect(parseEvent({ ...stay, system: 'own' }, 'web')).toMatchObject({ system: 'own' });
  });

  test('may have a numeric job, padded names, any case of kind, blank options and extra fields', () => {
    const untidy = { job: 7, station: ' cpu ', kind: 'CPU', arrive: '12.0', start: null, end: 13, class: '', extra: 1 };
    expect(parseEvent(untidy)).toEqual({
      system: 'default',
      job: '7',
      station: 'cpu',
      kind: 'cpu',
      arrive: 12,
      end: 13,
    });
  });

  test('has one spelling of an accented name', () => {
    expect(parseEvent({ ...stay, station: 'cafe\u0301' })).toMatchObject({ station: 'caf\u00e9' });
  });

  test.each([
    ['2001-09-09T01:46:40Z', 1e9],
    ['2001-09-09T03:46:40+02:00', 1e9],
    ['2001-09-08T20:16:40-0530', 1e9],
    ['2001-09-09 01:46:40', 1e9],
    ['2001-09-09T01:46:40.000250Z', 1e9 + 0.00025],
    ['1.5e2', 150],
  ])('reads the time %s', (text, seconds) => {
    expect(parseEvent({ ...stay, arrive: text, start: undefined, end: 2e9 })).toMatchObject({ arrive: seconds });
  });

  test.each([
    [{ end: 11 }, 'end (11) is before arrive (12)'],
    [{ start: 11 }, 'start (11) is before arrive (12)'],
    [{ start: 13 }, 'end (12.14) is before start (13)'],
    [{ job: undefined }, 'job: is missing'],
    [{ arrive: '' }, 'arrive: is missing'],
    [{ kind: 'gpu' }, 'kind: "gpu" is not one of cpu, disk, drum, service, delay, terminal'],
    [{ end: '0x10' }, 'end: "0x10" is neither seconds nor an ISO 8601 time'],
    [{ end: '2025-02-30T00:00:00Z' }, 'is neither seconds nor an ISO 8601 time'],
    [{ end: '01/02/2025 10:00' }, 'is neither seconds nor an ISO 8601 time'],
    [{ end: 1_700_000_000_000 }, 'too large to be seconds'],
    [{ station: 'terminal' }, 'is kept for events of kind terminal'],
  ])('is refused for %j', (change, problem) => {
    expect(parseEvent({ ...stay, ...change })).toEqual({ problem: expect.stringContaining(problem) });
  });

  test('is refused if its line is not a JSON object', () => {
    expect(parseEventLine('{"job":')).toEqual({ problem: expect.stringContaining('not valid JSON') });
    expect(parseEventLine('null')).toEqual({ problem: 'null is not an object with the fields of an event' });
  });

  test('is judged by the quick check exactly as by the schema', async () => {
    const value = fc.constantFrom(
      undefined,
      null,
      '',
      ' a',
      'a',
      'e\u0301',
      'terminal',
      'cpu',
      0,
      12.1,
      13,
      1e12,
      NaN,
      true,
    );
    const field = fc.constantFrom(...Object.keys(stay), 'system', 'class', 'server');
    await fc.assert(
      fc.property(fc.dictionary(field, value, { maxKeys: 2 }), (change) => {
        const record = { ...stay, ...change };
        const { data } = eventSchema.safeParse(record);
        expect(parseEvent(record)).toEqual(
          data ? { ...data, system: data.system ?? 'default' } : { problem: expect.any(String) },
        );
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
