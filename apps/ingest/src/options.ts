import type { HousekeepingOptions } from '@kneepoint/housekeeping';
import type { ConsumerSettings } from '@kneepoint/kafka';
import type { AssemblerOptions } from '@kneepoint/spans';
import type { StageContext } from '@kneepoint/stage-support';
import type { WindowOptions } from '@kneepoint/windows';

/** Times are in seconds. */
export interface IngestOptions extends ConsumerSettings, StageContext, HousekeepingOptions {
  windows: Partial<WindowOptions>;

  /** A system silent for this long has its open windows sent as they stand. */
  flushAfter: number;
  checkpointEvery: number;
  /** Overrides what events say of sampling. */
  sampling?: number | undefined;
  /** Read this topic of OTLP spans in place of the events topic. */
  spans?: (AssemblerOptions & { topic: string }) | undefined;
}
