import { compareKeys } from '@kneepoint/trace';

type Cell = string | number;

/** Adds up the rows that agree in their first `keys` columns. Both lists must be in order, and so is the result. */
export function addRows<Row extends Cell[]>(left: readonly Row[], right: readonly Row[], keys = 1): Row[] {
  const rows: Row[] = [];
  let next = 0;
  for (const row of left) {
    let other = right[next];
    while (other && compareRows(other, row, keys) < 0) {
      rows.push(other);
      next++;
      other = right[next];
    }
    if (other && compareRows(other, row, keys) === 0) {
      const total = row.slice();
      for (let column = keys; column < total.length; column++)
        total[column] = (row[column] as number) + (other[column] as number);
      rows.push(total as Row);
      next++;
    } else {
      rows.push(row);
    }
  }
  return next < right.length ? rows.concat(right.slice(next)) : rows;
}

export function compareRows(left: readonly Cell[], right: readonly Cell[], keys = 1): number {
  for (let column = 0; column < keys; column++)
    if (left[column] !== right[column]) return compareKeys(left[column] ?? 0, right[column] ?? 0);
  return 0;
}

export function mergeByKey<Item>(
  left: readonly Item[],
  right: readonly Item[],
  keyOf: (item: Item) => string,
  combine: (left: Item, right: Item) => Item,
): Item[] {
  // Successive windows nearly always have the same keys, in order.
  const isAligned = (item: Item, index: number): boolean =>
    keyOf(item) === keyOf(right[index] ?? item) && (index === 0 || keyOf(left[index - 1] ?? item) < keyOf(item));
  if (left.length === right.length && left.every(isAligned))
    return left.map((item, index) => combine(item, right[index] ?? item));
  const merged = new Map(left.map((item) => [keyOf(item), item]));
  for (const item of right) {
    const earlier = merged.get(keyOf(item));
    merged.set(keyOf(item), earlier ? combine(earlier, item) : item);
  }
  return [...merged].sort(([first], [second]) => compareKeys(first, second)).map(([, item]) => item);
}
