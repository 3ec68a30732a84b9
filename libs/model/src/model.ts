import { z } from 'zod';

/** The users' place in a transition matrix. */
export const TERMINAL = 'terminal';

/** Wide enough for any real system, and narrow enough that no product of them leaves the range of a double. */
const SMALLEST = 1e-15;
const LARGEST = 1e15;

function describeInput(wanted: string): { error: (issue: z.core.$ZodRawIssue) => string } {
  return {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys') return `unknown field ${JSON.stringify(issue.keys[0])}`;
      if (issue.input === undefined) return `is missing; give ${wanted}`;
      const given = typeof issue.input === 'number' ? String(issue.input) : JSON.stringify(issue.input);
      return `must be ${wanted}, not ${given.slice(0, 40)}`;
    },
  };
}

function magnitude(wanted: string, { orZero = false } = {}): z.ZodNumber {
  return z
    .number(describeInput(wanted))
    .refine((value) => value > 0 || (orZero && value === 0), describeInput(wanted))
    .refine((value) => value <= 0 || (value >= SMALLEST && value <= LARGEST), describeInput('from 1e-15 to 1e15'));
}

const serviceTime = magnitude('a time in seconds above 0');
const servers = describeInput('a whole number from 1 up, or "infinite"');
const probability = describeInput('a probability from 0 to 1');
const stationKinds = ['cpu', 'disk', 'drum', 'service', 'delay'] as const;

const stationSchema = z.strictObject(
  {
    name: z.string(describeInput('a name')).min(1, describeInput('a name')),
    /** Labels simulated events. A `delay` has infinite servers. */
    kind: z.enum(stationKinds, describeInput(`one of ${stationKinds.join(', ')}`)).optional(),
    /** Mean visits an interaction. */
    visits: magnitude('a number from 0 up', { orZero: true }).optional(),
    /** Mean service a visit. */
    serviceTime: serviceTime.optional(),
    /** Entry n-1 is the mean time between completions with n jobs present; the last holds beyond the list. */
    serviceTimes: z.array(serviceTime, describeInput('a list of times')).min(1, 'must not be empty').optional(),
    servers: z.union([z.int(servers).min(1, servers), z.literal('infinite')], servers).optional(),
  },
  describeInput('an object that describes a station'),
);

const rowSchema = z.record(
  z.string(),
  z.number(probability).min(0, probability).max(1, probability),
  describeInput('an object of probabilities by station'),
);

export const modelSchema = z.strictObject(
  {
    description: z.string(describeInput('text')).optional(),
    users: magnitude('a number above 0'),
    thinkTime: magnitude('a time in seconds from 0 up', { orZero: true }),
    stations: z.array(stationSchema, describeInput('a list of stations')).min(1, 'must list at least one station'),
    transitions: z.record(z.string(), rowSchema, describeInput('an object such as {from: {to: 1}}')).optional(),
  },
  describeInput('an object with users, thinkTime and stations'),
);

export type Model = z.infer<typeof modelSchema>;
export type Station = z.infer<typeof stationSchema>;
export type StationKind = (typeof stationKinds)[number];
export type Servers = number | 'infinite';
export type Transitions = Record<string, Record<string, number>>;
