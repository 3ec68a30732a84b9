/** Insertion may move each index this far on average before it gives way. */
const MOVES_EACH = 8;

/** In seconds. */
const LEAST_RANGE = 1e-6;

type BreakTie = (left: number, right: number) => number;

const keepOrder: BreakTie = () => 0;

/**
 * The indexes of these times, from the earliest to the latest. Times are spread evenly enough that dealing them into as
 * many slots leaves them nearly in order. That takes a few passes, where a general sort visits each twenty times.
 */
export function orderOfTimes(times: readonly number[], breakTie = keepOrder): number[] {
  const order = dealt(times);
  let allowance = MOVES_EACH * order.length;
  for (let next = 1; next < order.length; next++) {
    const index = order[next] ?? 0;
    const time = times[index] ?? 0;
    let place = next;
    for (; place > 0; place--) {
      const other = order[place - 1] ?? 0;
      const otherTime = times[other] ?? 0;
      if (otherTime < time || (otherTime === time && breakTie(other, index) <= 0)) break;
      order[place] = other;
    }
    order[place] = index;
    allowance -= next - place;
    if (allowance < 0) return sortedSlowly(order, times, breakTie);
  }
  return order;
}

function sortedSlowly(order: number[], times: readonly number[], breakTie: BreakTie): number[] {
  return order.sort((left, right) => (times[left] ?? 0) - (times[right] ?? 0) || breakTie(left, right));
}

function dealt(times: readonly number[]): number[] {
  const { length } = times;
  let earliest = Infinity;
  let latest = -Infinity;
  for (let index = 0; index < length; index++) {
    const time = times[index] ?? 0;
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
  }
  const slotsASecond = (length - 1) / Math.max(latest - earliest, LEAST_RANGE);

  const nextPlaces = new Int32Array(length + 1);
  for (let index = 0; index < length; index++) {
    const following = ((((times[index] ?? 0) - earliest) * slotsASecond) | 0) + 1;
    nextPlaces[following] = (nextPlaces[following] ?? 0) + 1;
  }
  for (let slot = 1; slot < length; slot++) nextPlaces[slot] = (nextPlaces[slot] ?? 0) + (nextPlaces[slot - 1] ?? 0);

  const order = new Array<number>(length);
  for (let index = 0; index < length; index++) {
    const slot = (((times[index] ?? 0) - earliest) * slotsASecond) | 0;
    const place = nextPlaces[slot] ?? 0;
    order[place] = index;
    nextPlaces[slot] = place + 1;
  }
  return order;
}
