import { finding, type Finding } from '@kneepoint/wording';
import type { SchedulerRecord } from './records';

/** What a trace holds, for every task, so that users can check it against their tracer's own counts. */
export class RecordCounts {
  private readonly cpus = new Set<string>();
  private readonly wakeups = { waking: 0, woken: 0, new: 0 };
  private switches = 0;
  private blockEvents = 0;
  private first = Infinity;
  private last = -Infinity;

  add(record: SchedulerRecord): void {
    this.cpus.add(record.cpu);
    this.first = Math.min(this.first, record.time);
    this.last = Math.max(this.last, record.time);
    if (record.type === 'switch') this.switches++;
    else if (record.type === 'wakeup') this.wakeups[record.stage]++;
    else this.blockEvents++;
  }

  toFinding(): Finding {
    const { switches, blockEvents } = this;
    const wakeups = Math.max(this.wakeups.waking, this.wakeups.woken) + this.wakeups.new;
    const seconds = this.last - this.first;
    return finding('scheduler-records-read', { seconds, cpus: this.cpus.size, switches, wakeups, blockEvents });
  }
}
