import { expect, test } from 'vitest';
import { PartitionClock } from './index';

const WAIT = 100;

function read(clock, end, sentAt = 0) {
  clock.hear([{ end }], Infinity);
  clock.endBatch(sentAt);
  clock.advance(clock.position + 1n);
}

test('a partition with a backlog keeps its own time, and an idle one takes the time of the others', () => {
  const [behind, idle] = [new PartitionClock(WAIT), new PartitionClock(WAIT)];
  read(behind, 100);
  behind.setMark(2n, 900);
  idle.setMark(0n, 900);
  expect([behind.time, idle.time]).toEqual([100, 900]);
  behind.setMark(3n, 1000);
  read(behind, 200);
  expect(behind.time).toBe(900);
});

test('spans sent faster than time passes are vouched for only a wait later', () => {
  const clock = new PartitionClock(WAIT);
  for (const end of [1000, 2000, 3000]) read(clock, end, 50);
  expect([clock.vouch(149), clock.vouch(150)]).toEqual([1100, 3000]);
});

test('spans sent as they happen are vouched for at once', () => {
  const clock = new PartitionClock(WAIT);
  for (let now = 1000; now < 1500; now += 10) {
    read(clock, now, now);
    expect(clock.vouch(now)).toBe(now);
  }
});

test('it knows how many spans it has read ahead of a time, and the time some spans ago', () => {
  const clock = new PartitionClock(WAIT);
  for (const end of [10, 20, 30, 40]) read(clock, end);
  expect([clock.timeBefore(2), clock.spansAfter(5), clock.spansAfter(25), clock.spansAfter(40)]).toEqual([20, 4, 2, 0]);
});

test('neither a wild span nor a service on a fast clock moves the time', () => {
  const clock = new PartitionClock(WAIT);
  expect(clock.hear([{ end: 10 }, { end: 1e15 }, { end: 20 }], Infinity)).toBe(20);
  expect(clock.hear([{ end: 1e15 }], 30)).toBe(30);
  expect(clock.hear([{ end: 1e15, isUnfinished: true }], Infinity)).toBe(30);
});
