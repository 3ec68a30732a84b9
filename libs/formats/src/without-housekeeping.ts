import { HousekeepingFilter, type HousekeepingOptions } from '@kneepoint/housekeeping';
import type { TraceEvent } from '@kneepoint/trace';
import { finding, inFile } from '@kneepoint/wording';
import type { ImportLog } from './import-log';

/** An archive's events, with its health checks and the like as load only. `name` is the archive's. */
export async function* withoutHousekeeping(
  batches: AsyncIterable<TraceEvent[]>,
  name: string,
  options: HousekeepingOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  const filter = new HousekeepingFilter(options);
  for await (const batch of batches) yield filter.add(batch);
  yield filter.finish();
  for (const found of filter.findings()) log.report(inFile(found, name));
  const { housekeeping } = options;
  if (housekeeping && !filter.hasSeen(housekeeping))
    log.report(finding('housekeeping-unmatched', { file: name, pattern: housekeeping.source }));
}
