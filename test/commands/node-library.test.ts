import { simulate } from '@kneepoint/simulator';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { ROOT, example, runJson, scratch, toJsonLines } from '../support/command';

const require = createRequire(join(ROOT, 'package.json'));
const imported = (name) => import(pathToFileURL(join(ROOT, 'dist', name)).href);
const entries = [
  ['import', await imported('node.mjs'), await imported('index.mjs')],
  ['require', require('kneepoint/node'), require('kneepoint')],
];
const events = [
  ...simulate({ users: 6, thinkTime: 1, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.1 }] }, { duration: 300 }),
];

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

describe.each(entries)('by %s', (_, { replay, Pipeline, fileSource }, { InputError }) => {
  test('replay gives the objects that the command prints', async () => {
    const path = example('recordings/postgres-08.perf.txt.gz');
    const printed = await runJson(['replay', path, '--window', '10s', '--tasks', '^postgres', '--servers', 'cpu=1']);
    expect(await all(replay([path], { window: 10, tasks: '^postgres', servers: { cpu: 1 } }))).toEqual(printed);
  });

  test("bad input throws the library's own InputError", async () => {
    await expect(all(replay(['absent.csv']))).rejects.toThrow(InputError);
    const folder = scratch({ 'half.jsonl': `${toJsonLines(events.slice(0, 50))}\n${'{"job":1}\n'.repeat(50)}` });
    await expect(all(replay([join(folder, 'half.jsonl')]))).rejects.toThrow('50 of 100 records had to be skipped');
  });

  test('every sink gets each window once, though the file turns out to need sorting', async () => {
    // The first event comes last, when most windows have already closed.
    const folder = scratch({ 'late.jsonl': toJsonLines([...events.slice(1), events[0]]) });
    const sinks = [0, 1].map(() => ({
      calls: [],
      interactions: 0,
      open() {
        this.calls.push('open');
      },
      write({ windows }) {
        this.calls.push(...windows.map(({ result }) => result.end));
        for (const { result } of windows) this.interactions += result.interactions;
      },
      close() {
        this.calls.push('close');
      },
    }));
    await new Pipeline(sinks).run(fileSource([join(folder, 'late.jsonl')], { window: 100 }));
    for (const { calls, interactions } of sinks) {
      expect(calls).toEqual(['open', 100, 200, 300, 'close']);
      expect(interactions).toBe(events.filter(({ kind }) => kind === 'terminal').length);
    }
  });
});
