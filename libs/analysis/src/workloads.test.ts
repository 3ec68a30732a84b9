import { evaluate } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { expectWithin, summarize, withoutStarts } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { analyze } from './testing/analyze';

const run = (model, interactions = 30_000) => [...simulate(model, { interactions })];
const named = (list, name) => list.find((each) => each.name === name);
const shared = { name: 'cpu', serviceTime: 0.05, discipline: 'processor-sharing' };
const stations = [shared, { name: 'disk', serviceTime: 0.03 }];
const uses = (cpu, serviceTime, disk) => ({ cpu: { visits: cpu, serviceTime }, disk: { visits: disk } });
const editors = (users) => ({ name: 'edit', users, thinkTime: 4, stations: uses(1, 0.04, 1) });

describe('classes of user', () => {
  const model = (scale) => ({
    stations,
    classes: [editors(24 * scale), { name: 'build', users: 4 * scale, thinkTime: 8, stations: uses(3, 0.15, 2) }],
  });
  const { fit, result } = analyze(run(model(1)));

  test('get their own demands, from whole stays at a shared processor', () => {
    expectWithin(named(named(result.classes, 'edit').stations, 'cpu').demand, 0.04, 0.06);
    expectWithin(named(named(result.classes, 'build').stations, 'cpu').demand, 0.45, 0.06);
    expectWithin(named(result.classes, 'build').thinkTime, 8, 0.06);
  });

  test('get their own response times at another load, and at another mix', () => {
    for (const { name, responseTime } of solve(model(1.5)).classes)
      expectWithin(named(evaluate(fit, { users: 42 }).classes, name).responseTime, responseTime, 0.1);
    const even = { stations, classes: model(1).classes.map((each) => ({ ...each, users: 14 })) };
    expectWithin(evaluate(fit, { mix: new Map([['build', 0.5]]) }).throughput, solve(even).throughput, 0.06);
  });
});

describe('a load with no sessions', () => {
  const model = (arrivalRate) => ({ arrivalRate, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.05 }] });
  const events = run(model(5));

  test.each([
    ['every request is its own job', events],
    ['one job stands for everybody', events.map((event) => ({ ...event, job: 'all' }))],
  ])('is open when %s, and saturates at an arrival rate', (_, trace) => {
    const { fit, result } = analyze(trace);
    expect(result).toMatchObject({ users: null, thinkTime: null, saturation: { users: null, bottleneck: 'cpu' } });
    expect(result.warnings).toContainEqual(expect.stringContaining('No sessions'));
    expectWithin(result.arrivalRate, 5, 0.03);
    expectWithin(result.saturation.throughput, 10, 0.03);
    expectWithin(evaluate(fit, { arrivalRate: 7 }).responseTime, 0.1 / (1 - 0.7), 0.1);
  });

  test('has no response time past saturation, and says why', () => {
    const outcome = evaluate(analyze(events).fit, { arrivalRate: 20 });
    expect(outcome).toMatchObject({ responseTime: null, warnings: [expect.stringContaining('Overloaded')] });
    expectWithin(outcome.throughput, 10, 0.03);
  });

  test('is not what slow thinkers are taken for in their first window', () => {
    const [first] = summarize(simulate({ ...model(undefined), users: 100, thinkTime: 50 }, { duration: 900 }), {
      length: 30,
    });
    expect(first.detail.classes[0].oneOffs).toBeLessThan(3);
  });
});

describe('kinds of request, served in turn', () => {
  const request = (name, arrivalRate, serviceTime) => ({
    name,
    arrivalRate,
    stations: { cpu: { visits: 1, serviceTime } },
  });
  const events = run(
    { stations: [{ name: 'cpu' }], classes: [request('read', 8, 0.02), request('write', 2, 0.15)] },
    60_000,
  );

  // Pollaczek and Khinchine: the wait is the sum of rate * service ** 2, over 1 less the utilisation.
  test.each([
    ['with starts', events],
    ['as whole stays', withoutStarts(events)],
  ])('%s each wait alike, and keep their own service', (_, trace) => {
    const wait = (8 * 0.02 ** 2 + 2 * 0.15 ** 2) / (1 - 0.46);
    const { classes } = analyze(trace).result;
    expectWithin(named(classes, 'read').predicted.responseTime, wait + 0.02, 0.08);
    expectWithin(named(classes, 'write').predicted.responseTime, wait + 0.15, 0.08);
  });

  test('move the saturation point with their mix', () => {
    const { saturation } = evaluate(analyze(events).fit, { mix: new Map([['write', 0.5]]), arrivalRate: 1 });
    expectWithin(saturation.throughput, 1 / 0.085, 0.04);
  });
});

describe('batch jobs beside users', () => {
  const model = (users) => ({
    stations,
    classes: [editors(users), { name: 'batch', users: 2, thinkTime: 0, stations: uses(4, 0.1, 1) }],
  });
  const events = run(model(20));
  const truth = named(solve(model(70)).classes, 'edit').responseTime;
  const unlabelled = (event) => ({ ...event, class: undefined });

  test('are found without a label, and keep their number as users grow', () => {
    const { fit, result } = analyze(events.map(unlabelled));
    expect(result.classes.map(({ kind }) => kind)).toEqual(['closed', 'batch']);
    expectWithin(named(evaluate(fit, { users: 72 }).classes, 'interactive').responseTime, truth, 0.1);
    expectWithin(result.saturation.users, (4 + 0.07) / 0.04, 0.1);
  });

  test('still slow the users when they never finish an interaction', () => {
    const { fit, result } = analyze(
      events.filter((event) => event.class === 'edit' || event.kind !== 'terminal').map(unlabelled),
    );
    expectWithin(result.users, 20, 0.02);
    expectWithin(evaluate(fit, { users: 70 }).responseTime, truth, 0.1);
    expectWithin(result.saturation.users, (4 + 0.07) / 0.04, 0.1);
  });
});

test('an open stream beside users keeps its rate as they grow', () => {
  const model = (users) => ({
    stations,
    classes: [editors(users), { name: 'api', arrivalRate: 4, stations: uses(2, 0.04, 1) }],
  });
  const { fit, result } = analyze(run(model(20)));
  expect(result).toMatchObject({ users: expect.closeTo(20, 0), arrivalRate: expect.closeTo(4, 0) });
  expectWithin(evaluate(fit, { users: 50 }).responseTime, solve(model(50)).responseTime, 0.1);
});
