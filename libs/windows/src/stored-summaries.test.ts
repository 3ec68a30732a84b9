import { expect, test } from 'vitest';
import { parseSummary } from './index';

/** As version 1 writes it to Kafka. Topics outlive releases, so this text must never be edited to suit the code. */
const VERSION_1 = `{"version":1,"system":"web","start":0,"end":60,"duration":7,"sinceTraceStart":0,"untilTraceEnd":null,
"responses":{"count":3,"mean":1.5,"squaredDeviations":0.5},"thinks":{"count":1,"mean":4,"squaredDeviations":0},
"waitingTime":5,"thinkingTime":4,"firstRequests":2,"joins":0,"overlaps":0,
"stations":[{"name":"cpu","kind":"cpu","declaredServers":2,"stays":{"count":3,"mean":1.5,"squaredDeviations":0.5},
"services":{"count":3,"mean":1.25,"squaredDeviations":0.5},"loneStays":{"count":0,"mean":0,"squaredDeviations":0},
"presentTime":5,"busyTime":4,"byQueueLength":[[1,3,2],[2,1,1]],"byBusyServers":[[1,4]],"byServer":[["0",4]]}],
"transitions":[["cpu","terminal",3],["terminal","cpu",3]],"skipped":{"malformed":1,"late":2,"clipped":0,"wild":0,"duplicate":0}}`;

test('a version 1 summary opens whole', () => {
  expect(parseSummary(VERSION_1)).toMatchObject({ ...JSON.parse(VERSION_1), version: expect.any(Number) });
});
