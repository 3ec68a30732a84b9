import { sortNearly } from './ordering';

/** In seconds. Times that all lie within it get no slots of their own. */
const SHORTEST_RANGE = 1e-6;

/**
 * The indexes of these times, from the earliest to the latest. A tie that is not broken keeps its order.
 *
 * Times are spread evenly enough that dealing them into as many slots leaves them nearly in order. That takes a few
 * passes, where a general sort visits each twenty times.
 */
export function orderOfTimes(
  times: readonly number[],
  breakTie: (left: number, right: number) => number = () => 0,
): number[] {
  const { length } = times;
  let earliest = Infinity;
  let latest = -Infinity;
  for (const time of times) {
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
  }
  const slotsASecond = (length - 1) / Math.max(latest - earliest, SHORTEST_RANGE);
  const slotOf = (index: number): number => Math.floor(((times[index] ?? 0) - earliest) * slotsASecond);

  const nextPlaces = new Int32Array(length + 1);
  for (let index = 0; index < length; index++) {
    const following = slotOf(index) + 1;
    nextPlaces[following] = (nextPlaces[following] ?? 0) + 1;
  }
  for (let slot = 1; slot < length; slot++) nextPlaces[slot] = (nextPlaces[slot] ?? 0) + (nextPlaces[slot - 1] ?? 0);

  const dealt = new Array<number>(length);
  for (let index = 0; index < length; index++) {
    const slot = slotOf(index);
    const place = nextPlaces[slot] ?? 0;
    dealt[place] = index;
    nextPlaces[slot] = place + 1;
  }
  // A whole number is returned, since a fraction would cost memory at each call.
  return sortNearly(dealt, (left, right) => {
    const difference = (times[left] ?? 0) - (times[right] ?? 0);
    if (difference === 0) return breakTie(left, right);
    return difference < 0 ? -1 : 1;
  });
}
