import { solve } from '@kneepoint/solver';
import { jmva, saved } from '@kneepoint/testing';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isModelFile, readModel } from '../read-model';
import { writeJmva } from './write-jmva';

const load = (text, overrides) => readModel(saved(text), overrides);
const solved = async (text, overrides) => solve((await load(text, overrides)).model);
const close = (value) => expect.closeTo(value, 9);
const queues = ({ stations }) => stations.map(({ queueLength }) => queueLength);

describe('gives what JMVA itself stored for', () => {
  test('a load-dependent station', async () => {
    const stations = [
      ['listation', 'name="a" servers="1"', [1, 1.5]],
      ['ldstation', 'name="b" servers="1"', [1, '1.0;1.5;1.9;2.6;3.1']],
    ];
    const result = await solved(jmva({ c: 'population="5"' }, stations, 'a'));
    expect([result.throughput, ...queues(result)]).toEqual([0.4036174845, 1.6721203767, 3.3278796233].map(close));
  });

  test('users at a delay, with another number of them', async () => {
    const stations = [
      ['delaystation', 'name="users"', [1, 1]],
      ['listation', 'name="a"', [10, 0.005]],
      ['listation', 'name="b"', [6, 0.02]],
      ['listation', 'name="c"', [3, 0.025]],
    ];
    expect(await solved(jmva({ c: 'population="1"' }, stations, 'users'), { users: 7 })).toMatchObject({
      throughput: close(5.0072930045),
      responseTime: close(0.0634200936 + 0.2259112822 + 0.1086295571),
    });
  });

  test('closed and open classes', async () => {
    const stations = [
      ['delaystation', 'name="a"', [1, 5], [0, 0], [0, 0]],
      ['listation', 'name="b"', [1, 1], [1, 1.1], [1, 1.1]],
      ['listation', 'name="c"', [1, 1.6], [1, 2.1], [1, 0.5]],
    ];
    const { classes, exact } = await solved(
      jmva({ x: 'population="5"', y: 'rate="0.05"', z: 'rate="0.02"' }, stations, 'a'),
    );
    expect(exact).toBe(true);
    expect(classes.flatMap(queues)).toEqual(
      [0.7988268748, 1.9403761889, 0.1071890337, 0.3488581919, 0.0428756135, 0.0332245897].map(close),
    );
  });
});

test('two classes at a load-dependent station match a sum over the states', async () => {
  const stations = [
    ['delaystation', 'name="users"', [1, 2], [1, 4]],
    ['ldstation', 'name="disk"', [1, '1;0.5;0'], [1, '3;1.5;0']],
  ];
  // With nobody, the first, the second and both at the disk, the weights are 2 * 4, 1 * 4, 2 * 3 and 2 * 1 * 3 / 2.
  const { classes } = await solved(jmva({ x: 'population="1"', y: 'population="1"' }, stations));
  expect(classes.flatMap(queues)).toEqual([7 / 21, 9 / 21].map(close));
});

const small = (...more) =>
  jmva({ c: 'population="3"' }, [
    ['delaystation', 'name="d"', [2, 1.5]],
    ['listation', 'name="é" servers="2"', [4, '5.0E-2']],
    ...more,
  ]);

describe('a file', () => {
  test.each([
    ['in Latin-1', (text) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
    ['in UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['with a mark, a blank line and CRLF', (text) => `\uFEFF\n${text}`.replaceAll('\n', '\r\n')],
    [
      'with comments and no declaration',
      (text) => text.replace(/^.*/, '<!-- mine -->').replace('>4<', '> <!-- x -->4 <'),
    ],
  ])('%s is a model', async (_, change) => {
    const path = saved(change(small()));
    expect(await isModelFile(path)).toBe(true);
    expect((await readModel(path)).model).toEqual({
      users: 3,
      thinkTime: 3,
      stations: [{ name: 'é', servers: 2, visits: 4, serviceTime: 0.05 }],
    });
  });

  test('says what it takes for thinking, and what it leaves out', async () => {
    expect((await load(small(['listation', 'name="spare"', [1, 0]]))).warnings).toEqual([
      'Left out, having no work: "spare".',
      expect.stringContaining('at "d" is taken as thinking'),
    ]);
  });

  const two = (station) => jmva({ x: 'population="1" priority="1"', y: 'population="1" priority="2"' }, [station]);
  test.each(
    [
      [
        small(['listation', 'name="x"', [1, '1,5']]),
        ':7: the service time of "c" at "x" must be a number from 0 up, not "1,5"',
      ],
      [small(['listation', 'name="x"', [-1, 1]]), ':7: the number of visits of "c" at "x" must be'],
      [small(['listation', 'name="x"']), ':7: the service time of "c" at "x" is missing'],
      [small(['listation', 'name="x" servers="1.5"', [1, 1]]), ':7: stations[1].servers: must be a whole number'],
      [small(['listation', 'name="d"', [1, 1]]), ':7: "d" is listed twice'],
      [small(['ldstation', 'name="x"', [1, '1;0;1']]), ':7: the service time of "c" at "x" is 0 in place 2'],
      [two(['holstation', 'name="x"', [1, 1], [1, 1]]), ':6: "x" serves its classes by priority'],
      [two(['ldstation', 'name="x"', [1, '1;2'], [1, '1;3']]), 'must be multiples of one another'],
      [small().replace('</model>', '<blockingRegion/></model>'), ':9: finite capacity regions are not read'],
      [small().replace('</classes>', '</class>'), ':4: not valid XML'],
      ['<?xml version="1.0"?>\n<archive/>', ':2: is not a JMVA model'],
      [
        '<!DOCTYPE model [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>\n<model>&b;</model>',
        ':2: not valid XML: Named entity',
      ],
      [`<model>${'<a>'.repeat(200)}${'</a>'.repeat(200)}</model>`, 'nested more than 200 deep'],
      [`<model>${'<a>'.repeat(100_000)}`, 'nested more than 200 deep'],
      [`<model>${'<a/>'.repeat(250_000)}</model>`, 'over 250,000 tags'],
    ].map(([text, message]) => [message, text]),
  )('is refused with %s', async (message, text) => {
    await expect(load(text)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
  });
});

describe('a saved model', () => {
  test('reads back with the same solution and names', async () => {
    const time = fc.double({ min: 0.001, max: 0.02, noNaN: true });
    const name = fc.string({ unit: fc.constantFrom(...'<>&"\' \n\té😀]a'), minLength: 1 });
    const service = fc.oneof(
      fc.record({ serviceTime: time, servers: fc.constantFrom(1, 3, 'infinite') }),
      fc.record({ serviceTimes: fc.array(time, { minLength: 2, maxLength: 9 }) }),
    );
    const stations = fc.uniqueArray(fc.tuple(name, service), {
      minLength: 1,
      maxLength: 4,
      selector: ([each]) => each,
    });
    const loads = fc.oneof(
      fc.record({ users: fc.integer({ min: 1, max: 6 }), thinkTime: fc.constantFrom(0, 0.3) }),
      fc.constant({ arrivalRate: 2 }),
    );
    const figures = (result) => [result.responseTime, result.throughput, ...queues(result)];
    await fc.assert(
      fc.property(stations, fc.array(loads, { minLength: 1, maxLength: 3 }), async (pairs, classes) => {
        const model = {
          stations: pairs.map(([each, fields], index) => ({ name: each, visits: index + 1, ...fields })),
          ...(classes.length > 1
            ? { classes: classes.map((each, index) => ({ name: `<${index}`, ...each })) }
            : classes[0]),
        };
        const result = await solved(writeJmva(model).text);
        expect(figures(result)).toEqual(figures(solve(model)).map(close));
        expect(result.stations.map((each) => each.name)).toEqual(pairs.map(([each]) => each));
      }),
      { seed: 11, numRuns: 100 },
    );
  });

  const model = {
    users: 3.6,
    thinkTime: 1,
    stations: [{ name: 'a\u0001', visits: 1, serviceTime: 1, variability: 4 }],
  };

  test('says what JMVA cannot hold', async () => {
    const { text, warnings } = writeJmva(model);
    expect(warnings).toEqual([expect.stringContaining('3.6 users became 4'), expect.stringContaining('variability')]);
    expect((await load(text)).model).toMatchObject({ users: 4, stations: [{ name: 'a\\u0001' }] });
  });

  test.each([
    [2, '>4;3<'],
    [6, '>4;3;2;1;1;1<'],
  ])('lists one service time for each of %i users, as JMVA needs, and loses none', async (users, list) => {
    const { text } = writeJmva({
      users,
      thinkTime: 1,
      stations: [{ name: 'a', visits: 1, serviceTimes: [4, 3, 2, 1] }],
    });
    expect(text).toContain(list);
    expect((await load(text)).model.stations[0].serviceTimes.slice(0, 4)).toEqual([4, 3, 2, 1]);
  });

  test('is refused if it would lose a flow or replicas', () => {
    const base = { users: 2, thinkTime: 1, stations: [{ name: 'cpu', visits: 1, serviceTime: 1 }] };
    expect(() => writeJmva({ ...base, flow: [{ visit: 'cpu' }] })).toThrow('flow: cannot be saved for JMVA');
    expect(() => writeJmva({ ...base, stations: [{ ...base.stations[0], replicas: 2 }] })).toThrow('replicas: cannot');
  });

  test('is refused if it would lose a cap', () => {
    const caps = [{ name: 'pool', limit: 1, stations: ['a\u0001'] }];
    expect(() => writeJmva({ ...model, caps })).toThrow('caps: cannot be saved for JMVA');
  });
});
