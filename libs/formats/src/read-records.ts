import { FileOutput } from './file-output';
import type { RecordKind, Records } from './format';
import type { ImportLog } from './import-log';
import type { ImportOptions } from './import-options';
import type { OpenFile } from './open-file';

/** One file's records as they are stored, in batches. Some are empty, so that the caller can show progress. */
export async function* readRecords<Kind extends RecordKind>(
  file: OpenFile<Kind>,
  options: ImportOptions,
  log: ImportLog,
): AsyncGenerator<Records[Kind][]> {
  const output = new FileOutput(file, log, options);
  const reader = file.format.createReader(output, options);
  try {
    for await (const chunk of file.bytes) {
      reader.write(chunk);
      yield output.take();
    }
    reader.finish();
    for (const batch of reader.rest?.() ?? []) {
      for (const record of batch) output.add(record);
      yield output.take();
    }
    output.finish();
    yield output.take();
  } finally {
    reader.close?.();
  }
}
