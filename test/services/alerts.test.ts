import { simulate } from '@kneepoint/simulator';
import { describe, expect, test } from 'vitest';
import { runJson, toJsonLines } from '../support/command';
import { meeting, provisioned } from '../support/grafana';
import { services, testDatabase } from '../support/services';

const [{ interval, rules }] = provisioned('alerting/kneepoint.yaml').groups;
const minutesOf = (duration) => Number(/^(\d+)m$/.exec(duration)[1]);

const BEGINNING = 1_700_000_100;
const MINUTES = 100;

/** Each system's fields in the window that ends at a minute. Whatever goes wrong does so after minute 30. */
const CALM = { interactions: 100, load: 0.4, response_error: 0.05 };
const SYSTEMS = {
  calm: () => CALM,
  crowded: (minute) => ({ ...CALM, load: minute > 30 ? 0.9 : 0.4 }),
  misfit: (minute) => ({ ...CALM, response_error: minute > 30 ? -0.4 : 0.05 }),
  quiet: (minute) => (minute > 30 ? undefined : CALM),
  'levels-off': (minute) => ({ ...CALM, ...(minute > 30 && minute <= 60 && { seconds_until: 1800 }) }),
  'slow-growth': () => ({ ...CALM, seconds_until: 20_000 }),
  'one-stray-window': (minute) => (minute === 50 ? { ...CALM, load: 5, response_error: 3, seconds_until: 0 } : CALM),
};

function linesOf(windowMinutes) {
  const lines = [];
  for (let minute = windowMinutes; minute <= MINUTES; minute += windowMinutes) {
    for (const [system, fieldsAt] of Object.entries(SYSTEMS)) {
      const fields = Object.entries(fieldsAt(minute) ?? {}).map((field) => field.join('='));
      if (fields.length > 0)
        lines.push(`kneepoint_system,system=${system} ${fields} ${BEGINNING + 60 * minute}000000000`);
    }
  }
  return lines;
}

/**
 * Evaluates every rule at each interval, while the windows in `written` reach another database `delay` seconds after
 * their end. Gives the minutes at which each alert was firing: met at every evaluation of its pending period.
 */
async function firingMinutes(written, delay, chosen = rules) {
  const live = testDatabase();
  await live.query(`CREATE DATABASE ${live.name}`);
  const firing = {};
  let pendingSince = new Map();
  let copiedUntil = 0;
  for (let minute = 20; minute <= MINUTES; minute += minutesOf(interval)) {
    const now = BEGINNING + 60 * minute;
    const arrived = `time > ${copiedUntil}s AND time <= ${now - delay}s`;
    await written.query(
      `SELECT * INTO ${live.name}..kneepoint_system FROM kneepoint_system WHERE ${arrived} GROUP BY *`,
    );
    copiedUntil = now - delay;

    const stillPending = new Map();
    for (const rule of chosen) {
      for (const system of await meeting(live, rule, now)) {
        const alert = `${rule.title}: ${system}`;
        const since = pendingSince.get(alert) ?? minute;
        stillPending.set(alert, since);
        if (minute - since >= minutesOf(rule.for)) firing[alert] = [...(firing[alert] ?? []), minute];
      }
    }
    pendingSince = stillPending;
  }
  return firing;
}

function expectUnbroken(minutes, { from, by, until = MINUTES }) {
  expect(minutes[0]).toBeGreaterThanOrEqual(from);
  expect(minutes[0]).toBeLessThanOrEqual(by);
  expect(minutes).toEqual(Array.from({ length: until - minutes[0] + 1 }, (_, index) => minutes[0] + index));
}

describe.skipIf(!services)('stepped through time on real InfluxDB,', () => {
  // A window of spans may wait five minutes for its traces, and five more for a silent user.
  test.each([
    [1, 10],
    [1, 610],
    [5, 10],
    [5, 610],
  ])('with windows of %i min that come %i s late, each alert fires for its own system', async (length, delay) => {
    const written = testDatabase();
    await written.query(`CREATE DATABASE ${written.name}`);
    await written.write(linesOf(length));
    const firing = await firingMinutes(written, delay);
    expect(Object.keys(firing).sort()).toEqual([
      'Low headroom: crowded',
      'No data: quiet',
      'Saturation ahead: levels-off',
      'The model no longer fits: misfit',
    ]);
    const late = Math.ceil(delay / 60);
    expectUnbroken(firing['Low headroom: crowded'], { from: 35, by: 50 + late });
    expectUnbroken(firing['The model no longer fits: misfit'], { from: 35, by: 55 + late });
    expectUnbroken(firing['No data: quiet'], { from: 50, by: 55 });
    // From the second window that foresees it, until the first that does not.
    const begins = 30 + 2 * length + late + 5;
    expectUnbroken(firing['Saturation ahead: levels-off'], { from: begins, by: begins, until: 60 + length + late - 1 });
  });

  test('a growing system in late five-minute windows is warned of before it saturates', async () => {
    // It saturates at 1 + 10 / 0.25 = 41 users, and goes from 10 to 40 in 100 minutes: there at minute 103.
    const model = { users: 10, thinkTime: 10, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.25 }] };
    const events = [...simulate(model, { system: 'growing', duration: 60 * MINUTES, ramp: 4 })].map((event) => ({
      ...event,
      arrive: event.arrive + BEGINNING,
      start: event.start && event.start + BEGINNING,
      end: event.end + BEGINNING,
    }));
    const written = testDatabase();
    await runJson(['replay', '-', '--window', '5m', '--influx', written.target], { input: toJsonLines(events) });
    const firing = await firingMinutes(
      written,
      310,
      rules.filter(({ title }) => title === 'Saturation ahead'),
    );
    expectUnbroken(firing['Saturation ahead: growing'], { from: 43, by: 73 });
  });

  test('a system whose limit is in doubt is warned of by the low end', async () => {
    // Two at a time take 1 s each, and nobody ever waits: the limit is somewhere from 2 a second up, and 1.9 are served.
    const events = Array.from({ length: 60 * 60 * 1.9 }, (_, index) => {
      const arrive = BEGINNING + index / 1.9;
      const stay = { system: 'unsure', job: `r${index}`, arrive, end: arrive + 1 };
      return [
        { ...stay, station: 'pool', kind: 'service', start: arrive },
        { ...stay, station: 'terminal', kind: 'terminal' },
      ];
    }).flat();
    const written = testDatabase();
    const results = await runJson(['replay', '-', '--window', '5m', '--influx', written.target], {
      input: toJsonLines(events),
    });
    expect(results[3].saturation.confidence).toBe('low');
    const [point] = await written.query(
      `SELECT "load", "confidence", "saturation_low", "arrival_rate" FROM kneepoint_system LIMIT 1 OFFSET 3`,
    );
    expect(point).toMatchObject({
      confidence: 'low',
      load: expect.closeTo(point.arrival_rate / point.saturation_low, 9),
    });
    const firing = await firingMinutes(
      written,
      10,
      rules.filter(({ title }) => title === 'Low headroom'),
    );
    expect(Object.keys(firing)).toEqual(['Low headroom: unsure']);
  });

  test('"No data" fires when no system has ever written', async () => {
    const written = testDatabase();
    await written.query(`CREATE DATABASE ${written.name}`);
    expect(Object.keys(await firingMinutes(written, 0))).toEqual(['No data: every system']);
  });
});
