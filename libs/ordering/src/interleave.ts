import type { TraceEvent } from '@kneepoint/trace';
import TinyQueue from 'tinyqueue';

interface Cursor {
  file: number;
  batch: TraceEvent[];
  index: number;
  event: TraceEvent;
}

/** By `end`, and on a tie in the order of the files. */
export async function* interleave(files: AsyncGenerator<TraceEvent[]>[]): AsyncGenerator<TraceEvent[]> {
  const cursors = new TinyQueue<Cursor>(
    [],
    (left, right) => left.event.end - right.event.end || left.file - right.file,
  );
  const refill = async (file: number): Promise<void> => {
    for (let next = await files[file]?.next(); next && !next.done; next = await files[file]?.next()) {
      const [event] = next.value;
      if (!event) continue;
      cursors.push({ file, batch: next.value, index: 0, event });
      return;
    }
  };

  try {
    for (const file of files.keys()) await refill(file);
    let merged: TraceEvent[] = [];
    for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
      merged.push(cursor.event);
      cursor.index++;
      const event = cursor.batch[cursor.index];
      if (event) {
        cursor.event = event;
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
