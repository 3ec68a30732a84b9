import { evaluate } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { expectWithin, oneStation, summarize } from '@kneepoint/testing';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { describe, expect, test } from 'vitest';
import { analyzeWindow } from './analyze-window';

const withMemory = (events, options) => analyzeWindow(summarize(events, {})[0], options);

const [THINK, COMPUTE, PAGE_TIME, SCALE, EXPONENT] = [5, 0.2, 0.01, 2e-5, 1.8];

/** A paged machine as a Markov chain: every job faults faster as more share the memory. */
function pagedMachine(users, memory, interactions) {
  const generator = mersenne(users);
  const random = () => uniformFloat64(generator);
  const thinking = Array.from({ length: users }, (_, index) => ({ job: `u${index}` }));
  const [queues, events] = [{ cpu: [], drum: [] }, []];
  const total = { now: 0, done: 0, waited: 0 };
  const join = (kind, job) => queues[kind].push(Object.assign(job, { arrive: total.now, start: total.now }));
  const leave = (kind) => {
    const job = queues[kind].shift();
    events.push({
      system: 's',
      job: job.job,
      station: kind,
      kind,
      arrive: job.arrive,
      start: job.start,
      end: total.now,
    });
    if (queues[kind][0]) queues[kind][0].start = total.now;
    return job;
  };
  const finish = () => {
    const job = leave('cpu');
    events.push({
      system: 's',
      job: job.job,
      station: 'terminal',
      kind: 'terminal',
      arrive: job.asked,
      end: total.now,
    });
    total.done++;
    total.waited += total.now - job.asked;
    thinking.push(job);
  };
  const ask = () =>
    join('cpu', Object.assign(thinking.splice(Math.floor(random() * thinking.length), 1)[0], { asked: total.now }));
  while (total.done < interactions) {
    const [computing, resident] = [Math.sign(queues.cpu.length), users - thinking.length];
    const moves = [
      [thinking.length / THINK, ask],
      [computing / COMPUTE, finish],
      [computing / (SCALE * (memory / resident) ** EXPONENT), () => join('drum', leave('cpu'))],
      [Math.sign(queues.drum.length) / PAGE_TIME, () => join('cpu', leave('drum'))],
    ];
    const rate = moves.reduce((sum, [each]) => sum + each, 0);
    total.now -= Math.log1p(-random()) / rate;
    let draw = random() * rate;
    moves.find(([each]) => (draw -= each) < 0)[1]();
  }
  return { events, responseTime: total.waited / total.done };
}

describe('faults that grow as memory gets crowded', () => {
  const { fit, result } = withMemory(pagedMachine(10, 256, 6000).events, { memory: 256 });

  test("select Brandwajn's model, with the lifetime function of the machine", () => {
    const { type, lifetime } = result.memoryModel;
    expect(type).toBe('paging');
    expectWithin(lifetime.exponent, EXPONENT, 0.04);
    expectWithin(lifetime.scale * 64 ** lifetime.exponent, SCALE * 64 ** EXPONENT, 0.05);
    expect(solve(result.memoryModel).type).toBe('paging');
  });

  test('foresee the thrashing that constant demand misses, and what more memory does for it', () => {
    const [thrashing, relieved] = [pagedMachine(32, 256, 1500), pagedMachine(32, 2048, 10_000)];
    const predicted = evaluate(fit, { users: 32 }).responseTime;
    expect(predicted).toBeGreaterThan(thrashing.responseTime / 1.5);
    expect(predicted).toBeLessThan(thrashing.responseTime * 1.5);
    expect(solve({ ...fit.model, users: 32 }).responseTime).toBeLessThan(thrashing.responseTime / 2);
    expectWithin(evaluate(fit, { users: 32, memory: 2048 }).responseTime, relieved.responseTime, 0.15);
  });
});

describe('steady drum visits, under two an interaction,', () => {
  const chen = (users) => ({
    type: 'swapping',
    users,
    thinkTime: 8,
    memory: 100,
    jobSize: 10,
    cpu: { serviceTime: 0.02, timePerInteraction: 0.1 },
    disk: { serviceTime: 0.03, visits: 2 },
    drum: { serviceTime: 0.2 },
  });
  const stations = solve(chen(20)).stations.map(({ name, visits }) => ({
    name,
    visits,
    serviceTime: chen(20)[name].serviceTime,
  }));
  const events = [...simulate({ users: 20, thinkTime: 8, stations }, { interactions: 20_000 })];

  test.each([{}, { jobSize: 10 }])("select Chen's model, which holds at a heavier load, given %o", (more) => {
    const { fit, result } = withMemory(events, { memory: 100, ...more });
    expect(result.memoryModel).toMatchObject({ type: 'swapping', jobSize: 10 });
    expectWithin(evaluate(fit, { users: 40 }).responseTime, solve(chen(40)).responseTime, 0.08);
  });
});

test('a memory size with no drum says that it was not used', () => {
  const { result } = withMemory(simulate(oneStation(5, {}), { interactions: 500 }), { memory: 1 });
  expect(result.warnings).toContainEqual(expect.stringContaining('Memory is not modelled'));
});
