/** Visits each item with `base` joined to all the others. Halving takes n log n joins, where doing each afresh takes n^2. */
export function leaveOneOut<Item, Joined>(
  items: readonly Item[],
  base: Joined,
  join: (joined: Joined, item: Item) => Joined,
  visit: (item: Item, others: Joined) => void,
): void {
  if (items.length <= 1) {
    for (const item of items) visit(item, base);
    return;
  }
  const joinAll = (part: readonly Item[]): Joined => part.reduce((joined, item) => join(joined, item), base);
  const [left, right] = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  leaveOneOut(left, joinAll(right), join, visit);
  leaveOneOut(right, joinAll(left), join, visit);
}
