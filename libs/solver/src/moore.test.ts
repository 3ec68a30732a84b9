import { describe, expect, test } from 'vitest';
import { solve } from './index';
import { example, expectDigits } from './testing/examples';

const base = example('moore-base');
const station = (solution, name) => solution.stations.find((each) => each.name === name);

describe('Moore 1971', () => {
  test('Fig 5-3: the base model', () => {
    const solution = solve(base);
    expectDigits(solution.responseTime, '2.735481');
    expectDigits(solution.throughput * base.thinkTime, '25.3729');
    for (const [name, queueLength, empty] of [
      ['drum', '0.4312', '0.69553'],
      ['cpu', '3.5959', '0.15424'],
      ['disk', '0.6000', '0.61941'],
    ]) {
      expectDigits(station(solution, name).queueLength, queueLength);
      expectDigits(1 - station(solution, name).utilization, empty);
    }
  });

  test.each([
    [1, '0.905000'],
    [31, '2.915585'],
    [40, '5.467638'],
    [50, '10.015629'],
    [78, '24.000000'],
  ])('the base model with %i users', (users, response) => {
    expectDigits(solve({ ...base, users }).responseTime, response);
  });

  test('Fig 5-6: the disk as three stages', () => {
    const solution = solve(example('moore-erlang-disk'));
    expectDigits(solution.responseTime, '2.660572');
    expectDigits(station(solution, 'cpu').queueLength, '3.6495');
  });

  test('Fig 5-11: the reordered disk queue', () => {
    const solution = solve(example('moore-reordered-disk'));
    expectDigits(solution.responseTime, '2.689070');
    expectDigits(station(solution, 'disk').queueLength, '0.4997');
    expectDigits(1 - station(solution, 'disk').utilization, '0.64300');
  });

  test("the saturation point, by Kleinrock's measure and by his own", () => {
    const { saturation } = solve(base);
    expect(saturation.bottleneck).toBe('cpu');
    expectDigits(saturation.users, '31.81');
    expectDigits(saturation.mooreUsers, '31.38');
  });

  test.each([0.7885, 0.788])('Fig 6-9: MTS from its transition matrix, with cpu to cpu at %f', (probability) => {
    const model = example('moore-mts');
    model.transitions.cpu.cpu = probability;
    const solution = solve(model);
    expectDigits(solution.responseTime, '9.052742');
    expectDigits(solution.throughput, '2.975813');
    expectDigits(station(solution, 'cpu').visits, '133.3');
  });
});
