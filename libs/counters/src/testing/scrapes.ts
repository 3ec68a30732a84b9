import { CounterSet } from '../counter-set';
import { BUILT_IN_DEFINITIONS } from '../definitions/built-in';
import { SampleStore, findAnomalies, parseDefinitions, parseMatchers, setClocks } from '../index';

export const START = Date.UTC(2026, 0, 5) / 1000;

/** Samples every 15 s of a function of the seconds since START. Where it gives nothing, there is no sample. */
export function scraped(metric, labels, valueAt, { from = 0, to = 600, clock = 0 } = {}) {
  const samples = [];
  for (let time = from; time <= to; time += 15) {
    const value = valueAt(time);
    if (value !== undefined) samples.push({ metric, labels, time: START + time + clock, value });
  }
  return samples;
}

export const requests = (labels, countAt, range) =>
  scraped('http_server_requests_seconds_count', { job: 'web', method: 'GET', uri: '/', ...labels }, countAt, range);

/** A host each of whose cores has been busy for `busyAt` seconds. */
export function host(instance, cores, busyAt, range, labels = {}) {
  const modes = {
    user: (time) => 0.75 * busyAt(time),
    system: (time) => 0.25 * busyAt(time),
    iowait: (time) => 0.1 * time,
    idle: (time) => 0.9 * time - busyAt(time),
  };
  return Array.from({ length: cores }, (_, cpu) =>
    Object.entries(modes).map(([mode, valueAt]) =>
      scraped('node_cpu_seconds_total', { instance, cpu: String(cpu), mode, ...labels }, valueAt, range),
    ),
  ).flat(2);
}

/** Each system over its whole range. */
export function measured(samples, { own = [], selector = '', limits, ...options } = {}) {
  const store = new SampleStore([...parseDefinitions(own), ...BUILT_IN_DEFINITIONS], parseMatchers(selector), limits);
  for (const sample of samples.flat()) store.add(sample);
  const set = new CounterSet(store.finish(), options);
  const systems = set.systems();
  const clocks = setClocks(systems);
  const all = systems.map((system) => {
    const counters = system.countersIn(system.range);
    const count = counters.classes.reduce((sum, each) => sum + each.requests, 0);
    const resources = counters.resources.map((each) => [each.name, { ...each, busy: each.busyTime / each.seconds }]);
    return { ...counters, name: system.name, rate: count / counters.requestSeconds, of: Object.fromEntries(resources) };
  });
  const findings = [...set.findings, ...clocks, ...findAnomalies(systems, set.stored)];
  return { ...all[0], all, set, found: Object.fromEntries(findings.map(({ code, parameters }) => [code, parameters])) };
}
