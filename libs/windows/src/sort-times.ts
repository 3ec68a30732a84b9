/** Insertion may move each value this far on average before it gives way. */
const NEARLY_SORTED = 1;
const AFTER_DEALING = 8;

let copies = new Float64Array(0);
let starts = new Int32Array(0);

/**
 * In place. Times come almost in order, where insertion is several times faster than a general sort. If not, they are
 * spread evenly enough that dealing them into as many slots as there are values makes them so.
 */
export function sortTimes(values: Float64Array): Float64Array {
  if (insert(values, NEARLY_SORTED)) return values;
  deal(values);
  return insert(values, AFTER_DEALING) ? values : values.sort();
}

function insert(values: Float64Array, movesEach: number): boolean {
  let allowance = 50;
  for (let index = 1; index < values.length; index++) {
    const value = values[index] ?? 0;
    let place = index;
    for (; place > 0 && (values[place - 1] ?? 0) > value; place--) values[place] = values[place - 1] ?? 0;
    values[place] = value;
    allowance += 2 * movesEach - (index - place);
    if (allowance < 0) return false;
  }
  return true;
}

function deal(values: Float64Array): void {
  const { length } = values;
  if (copies.length < length) {
    copies = new Float64Array(2 * length);
    starts = new Int32Array(2 * length + 1);
  }
  const copy = copies;
  const slots = starts.fill(0, 0, length + 1);
  let least = Infinity;
  let most = -Infinity;
  for (let index = 0; index < length; index++) {
    const value = values[index] ?? 0;
    copy[index] = value;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const scale = (length - 1) / (most - least);
  for (let index = 0; index < length; index++) {
    const next = ((((copy[index] ?? 0) - least) * scale) | 0) + 1;
    slots[next] = (slots[next] ?? 0) + 1;
  }
  for (let slot = 1; slot < length; slot++) slots[slot] = (slots[slot] ?? 0) + (slots[slot - 1] ?? 0);
  for (let index = 0; index < length; index++) {
    const value = copy[index] ?? 0;
    const slot = ((value - least) * scale) | 0;
    const place = slots[slot] ?? 0;
    values[place] = value;
    slots[slot] = place + 1;
  }
}
