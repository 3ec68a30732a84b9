import { expect, test } from 'vitest';
import { ModelError, parseModel } from './index';

const cpu = { name: 'cpu', visits: 5, serviceTime: 0.1 };
const base = { users: 30, thinkTime: 15, stations: [cpu] };
const routed = (transitions) => ({
  ...base,
  stations: ['cpu', 'disk'].map((name) => ({ name, serviceTime: 1 })),
  transitions: { terminal: { cpu: 1 }, cpu: { disk: 0.5, terminal: 0.5 }, disk: { cpu: 1 }, ...transitions },
});

test.each([
  [{ ...base, users: 0 }, 'users: must be a number above 0, not 0'],
  [{ ...base, thinkTime: undefined }, 'thinkTime: is missing'],
  [{ ...base, thinkTime: -1 }, 'thinkTime: must be a time in seconds from 0 up, not -1'],
  [{ ...base, stations: [] }, 'stations: must list at least one station'],
  [{ ...base, stations: [{ ...cpu, serviceTime: 0 }] }, 'stations[0].serviceTime: must be a time in seconds above 0'],
  [{ ...base, stations: [{ ...cpu, serviceTime: 1e300 }] }, 'must be from 1e-15 to 1e15'],
  [{ ...base, stations: [{ ...cpu, servers: 1.5 }] }, 'stations[0].servers: must be a whole number from 1 up'],
  [{ ...base, stations: [{ ...cpu, servers: 0 }] }, 'stations[0].servers: must be a whole number from 1 up'],
  [{ ...base, stations: [{ ...cpu, server: 2 }] }, 'stations[0]: unknown field "server"'],
  [{ ...base, stations: [cpu, cpu] }, 'stations[1]: "cpu" is listed twice'],
  [{ ...base, stations: [{ ...cpu, visits: undefined }] }, 'needs visits'],
  [{ ...base, stations: [{ ...cpu, visits: 0 }] }, 'no station has any visits'],
  [{ ...base, stations: [{ ...cpu, serviceTimes: [1] }] }, 'has both serviceTime and serviceTimes'],
  [{ ...base, stations: [{ ...cpu, name: 'terminal' }] }, 'cannot be a station'],
  [routed({ cpu: { disk: 0.5, terminal: 0.4 } }), 'transitions.cpu: the probabilities sum to 0.9, not 1'],
  [routed({ cpu: { disk: 1.5, terminal: -0.5 } }), 'transitions.cpu.disk: must be a probability from 0 to 1'],
  [routed({ disk: { tape: 1 } }), 'transitions.disk.tape: is not a station of this model'],
  [routed({ cpu: { terminal: 1 } }), 'transitions.disk: no path from terminal reaches it'],
  [routed({ disk: { disk: 1 } }), 'transitions.disk: no path leads from it back to terminal'],
  [[], 'must be an object'],
  [{ ...base, type: 'tandem' }, 'type: must be one of network, queue'],
  [{ ...base, arrivalRate: 1 }, 'arrivalRate: makes a load open, and users makes it closed'],
  [{ stations: [cpu], arrivalRate: 1, thinkTime: 1 }, 'thinkTime: has no meaning beside arrivalRate'],
  [{ ...base, classes: [{ name: 'a', users: 1 }] }, 'users: belongs in each class'],
  [{ stations: [cpu], classes: [{ name: 'a', users: 1 }] }, 'classes[0].thinkTime: is missing'],
  [
    { stations: [cpu], classes: [{ name: 'a', arrivalRate: 1, stations: { gpu: {} } }] },
    'classes[0].stations.gpu: is not a station',
  ],
  [
    { ...base, caps: [{ name: 'pool', limit: 0, stations: ['cpu'] }] },
    'caps[0].limit: must be a whole number from 1 up',
  ],
  [
    { ...base, caps: ['a', 'b'].map((name) => ({ name, limit: 2, stations: ['cpu'] })) },
    'caps[1].stations: "cpu" is already under a cap',
  ],
  [{ ...base, demandVectors: { big: { gpu: 1 } } }, 'demandVectors.big.gpu: is not a station'],
  [{ type: 'queue', arrivalRate: 1, serviceTime: -1 }, 'serviceTime: must be a time in seconds above 0, not -1'],
  [{ type: 'paging', jobs: 501 }, 'jobs: must be a whole number from 1 up to 500'],
])('refuses bad model %#', (model, message) => {
  expect(() => parseModel(model)).toThrow(ModelError);
  expect(() => parseModel(model)).toThrow(message);
});

test('a row that misses 1 only by rounding is mended at its largest entry, with a warning', () => {
  const input = routed({ cpu: { cpu: 0.788, disk: 0.204, terminal: 0.0075 } });
  const { workloads, warnings } = parseModel(input);
  expect(workloads[0].transitions.cpu).toEqual({ cpu: expect.closeTo(0.7885, 12), disk: 0.204, terminal: 0.0075 });
  expect(warnings).toEqual([expect.stringContaining('sum to 0.9995')]);
  expect(input.transitions.cpu.cpu).toBe(0.788);
});

test('a station has one server unless it is a delay', () => {
  const { model } = parseModel({ ...base, stations: [cpu, { ...cpu, name: 'network', kind: 'delay' }] });
  expect(model.stations.map((station) => station.servers)).toEqual([1, 'infinite']);
});
