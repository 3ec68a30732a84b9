/** What the release stored opens whole. test/services/upgrade.test.ts gives the checkpoints to the live stages. */
import { EVENTS, checkpointOf, differencesOf, jsonValuesOf, readStopped, textOf } from '@kneepoint/release';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runJson } from '../support/command';
import { frozen, frozenPath, library } from './support';

const { Fleet, Windower, analyzeWindow, basisOf, mergeSummaries, parseEvent, parseModel, parseSummary } = library();

const events = jsonValuesOf(gunzipSync(readFileSync(EVENTS)).toString());
const asStored = (value) => JSON.parse(JSON.stringify(value));

/** Later fields may stand beside the stored ones, and a summary's version may rise. */
function expectWhole(stored, opened) {
  const differences = differencesOf(stored, asStored(opened));
  expect(differences.filter(({ field }) => !/\bversion$/.test(field))).toEqual([]);
}

test('an event file', () => {
  expectWhole(
    events,
    events.map((event) => parseEvent(event)),
  );
});

describe('a saved model', () => {
  test('keeps every field', () => {
    const model = frozen('saved-model.json');
    expectWhole(model, parseModel(model).model);
  });

  test.each(Object.entries(frozen('saved-model-solutions.json')))(
    '%s has the same solution',
    async (name, released) => {
      const [solution] = await runJson(['solve', frozenPath(name)]);
      // Only what the model determines exactly: wording and approximations may improve.
      const exact = ({ users, responseTime, throughput, stations, classes = [] }) => ({
        users,
        responseTime,
        throughput,
        stations: stations.map(({ name, servers, visits, utilization }) => ({ name, servers, visits, utilization })),
        classes: classes.map(({ name, users, thinkTime, responseTime }) => ({ name, users, thinkTime, responseTime })),
      });
      expectWhole(exact(released), exact(solution));
    },
  );
});

test('a summary of version 1, which merges with a later one', () => {
  const stored = frozen('summary-version-1.json');
  const opened = parseSummary(JSON.stringify(stored));
  expectWhole(stored, opened);
  const later = parseSummary(textOf(readStopped('events').topics.windows[1]));
  const { result } = analyzeWindow(mergeSummaries(opened, later));
  expect(result.interactions).toBe(stored.responses.count + later.responses.count);
  expect(result.predicted.responseTime).toBeGreaterThan(0);
});

describe.each(['events', 'spans'])('of a deployment that read %s', (name) => {
  const stopped = readStopped(name);

  test('the summaries', () => {
    const texts = stopped.topics.windows.map(textOf);
    expect(texts.length).toBeGreaterThan(4);
    for (const text of texts) expectWhole(JSON.parse(text), parseSummary(text));
  });

  test("the checkpoint's open windows", () => {
    const { group } = stopped.commits.find((commit) => commit.group.startsWith('ingest'));
    const stored = checkpointOf(stopped, group).flatMap((record) => record.saved ?? []);
    expect(stored[0].held.length).toBeGreaterThan(0);
    const windower = new Windower({ length: name === 'events' ? 10 : 5 });
    for (const saved of stored) windower.restore(saved);
    expectWhole(stored, [...windower.save()]);
  });

  test('the history', () => {
    const [, ...stored] = checkpointOf(stopped, 'predictor');
    const fleet = new Fleet();
    for (const followed of structuredClone(stored)) fleet.restore(followed);
    expectWhole(stored, [...fleet.save()]);
    expect(basisOf([fleet.trackOf('shop')]).fit).not.toBeNull();
    // It still knows a window that it has had.
    expect(fleet.add(parseSummary(textOf(stopped.topics.windows[0])))).toBeUndefined();
  });
});
