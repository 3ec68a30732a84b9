import { counted } from '@kneepoint/trace';
import type { Format } from '../format';
import { SchedulerTrace } from '../scheduler/scheduler-trace';
import { isPerfSample, parsePerfLine } from './parse-line';

/** perf sorts its output, so a step back larger than clocks can explain means joined or damaged files. */
const LARGEST_STEP_BACK = 0.1;

const REPORT_LOSS_EVERY = 10;

export const perfScript: Format = {
  recognises: isPerfSample,
  createReader(output, options) {
    const trace = new SchedulerTrace(output, options);
    let lostSamples = 0;
    let latest = -Infinity;
    let reportedAt = -Infinity;
    const reportLost = (): void => {
      if (lostSamples > 0)
        output.note(
          `The recording lost ${counted(lostSamples, 'sample')}; perf's buffer (-m) filled faster than it was read.`,
          true,
        );
      [lostSamples, reportedAt] = [0, latest];
    };

    return {
      read(lines, firstLine) {
        lines.forEach((line, index) => {
          const parsed = parsePerfLine(line);
          if (!parsed) return;
          if ('problem' in parsed) output.parsed(parsed, firstLine + index);
          else if (parsed.type === 'lost') lostSamples += parsed.samples;
          else if (parsed.time < latest - LARGEST_STEP_BACK) {
            output.parsed({ problem: `time goes back from ${latest} to ${parsed.time}` }, firstLine + index);
          } else {
            latest = Math.max(latest, parsed.time);
            trace.add(parsed);
          }
        });
        if (options.isLive && lostSamples > 0 && latest >= reportedAt + REPORT_LOSS_EVERY) reportLost();
      },
      finish() {
        trace.finish();
        reportLost();
      },
    };
  },
};
