/** Models on which the solver approximates, chosen to span light load to saturation and steady to erratic service. */
import type { Model, Station } from '@kneepoint/solver';
import { network } from './examples';

export type Cases = [label: string, model: Model][];

const base = network('moore-base');
const pool = network('connection-pool');
const once = (station: Partial<Station>): Station[] => [{ name: 'cpu', visits: 1, serviceTime: 1, ...station }];
const varied = (users: number, variability: number): Model => ({
  ...base,
  users,
  stations: base.stations.map((station) => ({ ...station, variability })),
});

const inLine: Model = {
  thinkTime: 15,
  stations: base.stations.map(({ name, visits = 1, serviceTime = 1 }) => ({ name, serviceTime: visits * serviceTime })),
  transitions: { terminal: { drum: 1 }, drum: { cpu: 1 }, cpu: { disk: 1 }, disk: { terminal: 1 } },
};

const rareDetour: Model = {
  arrivalRate: 5,
  stations: [
    { name: 'cache', serviceTime: 0.1 },
    { name: 'archive', serviceTime: 5, servers: 'infinite' },
  ],
  transitions: { terminal: { cache: 1 }, cache: { archive: 0.03, terminal: 0.97 }, archive: { terminal: 1 } },
};

/** Moore's demands again, but a job comes back to the CPU by way of a device. */
const looping = (variability: number): Model => ({
  users: 30,
  thinkTime: 15,
  stations: [
    { name: 'drum', serviceTime: 0.18, variability },
    { name: 'cpu', serviceTime: 0.5 / 3.5, variability },
    { name: 'disk', serviceTime: 0.15, variability },
  ],
  transitions: {
    terminal: { cpu: 1 },
    cpu: { drum: 2 / 7, disk: 3 / 7, terminal: 2 / 7 },
    drum: { cpu: 1 },
    disk: { cpu: 1 },
  },
});

const classes = network('classes');

const threeAdmitted = [{ name: 'memory', limit: 3, stations: base.stations.map(({ name }) => name) }];

/** The mean is exact, and only the percentiles are approximate. */
export const productFormCases: Cases = [
  ...[10, 30, 60].map((users): Cases[number] => [`Moore's base model, ${users} users`, { ...base, users }]),
  ...[10, 30, 60].map((users): Cases[number] => [`The same visited in line, ${users} users`, { ...inLine, users }]),
  ["Moore's drum", network('moore-drum')],
  ['Processor sharing, closed', network('allen-finite-population')],
  ['Processor sharing, open, 80% busy', { arrivalRate: 0.8, stations: once({ discipline: 'processor-sharing' }) }],
  ['Eight servers, four visits, 90% busy', { arrivalRate: 1.8, stations: once({ servers: 8, visits: 4 }) }],
  ['Message network', network('kleinrock-messages')],
  ['A rare slow detour', rareDetour],
  ['Two closed classes (the first)', network('classes')],
  ['Mixed classes (the first)', network('mixed-classes')],
];

export const variabilityCases: Cases = [
  ['M/D/1, 80% busy', { arrivalRate: 0.8, stations: once({ variability: 0 }) }],
  ['M/G/1, variability 4, 70% busy', { arrivalRate: 0.7, stations: once({ variability: 4 }) }],
  ['M/G/4, variability 4, 70% busy', { arrivalRate: 2.8, stations: once({ variability: 4, servers: 4 }) }],
  ['GI/M/1, arrivals 0.25, 50% busy', { arrivalRate: 0.5, arrivalVariability: 0.25, stations: once({}) }],
  ['GI/M/1, arrivals 4, 80% busy', { arrivalRate: 0.8, arrivalVariability: 4, stations: once({}) }],
  ['Open network', network('general-open-network')],
  ...[0.25, 4].flatMap((variability) =>
    [10, 30, 60].map((users): Cases[number] => [
      `Moore's base model, variability ${variability}, ${users} users`,
      varied(users, variability),
    ]),
  ),
  ...[0.25, 4].map((variability): Cases[number] => [
    `The same in loops, variability ${variability}, 30 users`,
    looping(variability),
  ]),
  ["Allen's Example 5, calibrated", { ...network('allen-network'), method: 'auto' }],
  ["Allen's Example 5, his method", network('allen-network')],
  ["Moore's Erlang disk, calibrated", { ...network('moore-stages'), method: 'auto' }],
  ["Moore's Erlang disk, his stages", network('moore-stages')],
];

export const capCases: Cases = [
  ...[30, 60, 90].map((users): Cases[number] => [`Connection pool, ${users} users`, { ...pool, users }]),
  ['Connection pool, open, 80% of capacity', { ...pool, users: undefined, thinkTime: undefined, arrivalRate: 25 }],
  ...[20, 40].map((users): Cases[number] => [
    `Moore's base model, 3 admitted, ${users} users`,
    { ...base, users, caps: threeAdmitted },
  ]),
];

export const classCases: Cases = [
  [
    'Unequal service, first come, first served (the shorter class)',
    { ...classes, stations: classes.stations.map((station) => ({ ...station, discipline: 'fcfs' })) },
  ],
  ['Linearizer, two closed classes (the first)', { ...network('classes'), method: 'linearizer' }],
  ['Linearizer, mixed classes (the first)', { ...network('mixed-classes'), method: 'linearizer' }],
];
