/** A shorter list is quicker to search than to index. */
const LONGEST_SEARCHED = 16;

const indexes = new WeakMap<object, Map<string, number>>();

/** The item of this name. A long list is indexed once, so that finding each of its items in turn takes linear time. */
export function findNamed<Item extends { name: string }>(items: readonly Item[], name: string): Item | undefined {
  const indexed = items.length > LONGEST_SEARCHED ? items[indexOf(items).get(name) ?? items.length] : undefined;
  // The list may have changed since it was indexed.
  return indexed?.name === name ? indexed : items.find((item) => item.name === name);
}

function indexOf(items: readonly { name: string }[]): Map<string, number> {
  let index = indexes.get(items);
  if (!index) {
    index = new Map(items.map(({ name }, place) => [name, place]));
    indexes.set(items, index);
  }
  return index;
}
