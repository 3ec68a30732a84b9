import TinyQueue from 'tinyqueue';

interface Cursor<Item> {
  file: number;
  batch: Item[];
  index: number;
  item: Item;
}

/** By `end`, and on a tie in the order of the files. */
export async function* interleave<Item extends { end: number }>(
  files: AsyncGenerator<Item[]>[],
): AsyncGenerator<Item[]> {
  const cursors = new TinyQueue<Cursor<Item>>(
    [],
    (left, right) => left.item.end - right.item.end || left.file - right.file,
  );
  const refill = async (file: number): Promise<void> => {
    for (let next = await files[file]?.next(); next && !next.done; next = await files[file]?.next()) {
      const [item] = next.value;
      if (!item) continue;
      cursors.push({ file, batch: next.value, index: 0, item });
      return;
    }
  };

  try {
    for (const file of files.keys()) await refill(file);
    let merged: Item[] = [];
    for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
      merged.push(cursor.item);
      cursor.index++;
      const item = cursor.batch[cursor.index];
      if (item) {
        cursor.item = item;
        cursors.push(cursor);
        continue;
      }
      yield merged;
      merged = [];
      await refill(cursor.file);
    }
  } finally {
    await Promise.all(files.map((file) => file.return(undefined)));
  }
}
