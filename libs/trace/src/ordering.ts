/** By code unit, so that results do not depend on the machine's locale. */
export function compareKeys<Key extends string | number>(left: Key, right: Key): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Insertion may move each item this far on average before it gives way. */
const MOVES_EACH = 8;

/**
 * As `items.sort(compare)`, with the same result. The engine's sort is slow to start and slow to call `compare`, so
 * insertion is several times faster for a list that is short or nearly in order.
 */
export function sortNearly<Item>(items: Item[], compare: (left: Item, right: Item) => number): Item[] {
  let allowance = MOVES_EACH * items.length;
  for (let index = 1; index < items.length; index++) {
    const item = items[index] as Item;
    let place = index;
    for (; place > 0 && compare(items[place - 1] as Item, item) > 0; place--) items[place] = items[place - 1] as Item;
    items[place] = item;
    allowance -= index - place;
    if (allowance < 0) return items.sort(compare);
  }
  return items;
}
