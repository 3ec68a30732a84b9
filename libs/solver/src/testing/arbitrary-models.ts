import * as fc from 'fast-check';

/** Spread evenly over the orders of magnitude; fc.double would crowd the smallest. */
export const magnitude = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => low * (high / low) ** (step / 1e6));

export const named = (station, most) =>
  fc
    .array(station, { minLength: 1, maxLength: most })
    .map((list) => list.map((each, index) => ({ ...each, name: `s${index}` })));

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const [visits, time] = [magnitude(0.05, 20), magnitude(1e-3, 10)];
const servers = fc.constantFrom(1, 1, 2, 8, 64, 'infinite');
const variability = fc.constantFrom(0, 0.3, 1, 5, 100);
const plain = fc.record({ visits, serviceTime: time, servers });
const general = fc.record({
  visits,
  serviceTime: time,
  servers,
  variability,
  discipline: fc.constantFrom('fcfs', 'processor-sharing'),
});
const loadDependent = fc.record({ visits, serviceTimes: fc.array(time, { minLength: 1, maxLength: 5 }) });
const closedLoad = fc.record({
  users: fc.oneof(fc.integer({ min: 1, max: 400 }), magnitude(0.2, 50)),
  thinkTime: fc.oneof(fc.constant(0), magnitude(1e-3, 1e4)),
});
const joined = (...parts) => fc.tuple(...parts).map((values) => Object.assign({}, ...values));

/** Closed, of one class, and with rates that never fall as a queue grows. */
export const closedModels = fc.oneof(
  joined(closedLoad, fc.record({ stations: named(plain, 6) })),
  joined(closedLoad, fc.record({ stations: named(general, 6), method: fc.constantFrom('auto', 'allen-cunneen') })),
);

const anyStations = named(fc.oneof(plain, general, loadDependent), 5);
const openLoad = fc.record({ arrivalRate: magnitude(1e-4, 2) });
const classUse = fc.record({ stations: fc.record({ s0: fc.record({ visits }) }) });
const smallLoad = fc.record({ users: fc.constantFrom(0.5, 1, 3, 7.5, 12), thinkTime: fc.constantFrom(0, 0.1, 50) });

const neverSlowing = (station) => ({
  ...station,
  serviceTimes: station.serviceTimes?.toSorted((left, right) => right - left),
});

/** Every kind of network. Some of the open ones are overloaded. */
export const networks = fc.oneof(
  joined(
    fc.oneof(closedLoad, openLoad),
    fc.record({
      stations: anyStations,
      caps: maybe(fc.integer({ min: 1, max: 30 }).map((limit) => [{ name: 'cap', limit, stations: ['s0'] }])),
    }),
  ),
  fc
    .record({
      stations: anyStations,
      classes: named(joined(fc.oneof(smallLoad, smallLoad, openLoad), classUse), 3),
      method: fc.constantFrom('auto', 'linearizer'),
    })
    .map((model) => (model.method === 'auto' ? model : { ...model, stations: model.stations.map(neverSlowing) })),
);

/** The same model, with time counted in another unit. */
export function inUnit(value, unit, key = '') {
  if (typeof value === 'number') return /Time/.test(key) ? value * unit : key === 'arrivalRate' ? value / unit : value;
  if (Array.isArray(value)) return value.map((each) => inUnit(each, unit, key));
  if (typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, inUnit(each, unit, name)]));
}
