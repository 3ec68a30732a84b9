/** What assembling spans into traces dropped, mended or noticed. */
import { counted, quote } from '../phrases';
import type { FindingDefinitions } from './definition';

export interface Count {
  count: number;
}

export interface AmongTraces extends Count {
  traces: number;
}

function ofTraces({ count, traces }: AmongTraces): string {
  return `${count.toLocaleString('en-US')} of ${counted(traces, 'trace')}`;
}

export const SPAN_FINDINGS = {
  'spans-read': {
    severity: 'info',
    word({ spans, traces, interactions }: { spans: number; traces: number; interactions: number }) {
      const brief = `Read ${counted(spans, 'span')} in ${counted(traces, 'trace')}`;
      return {
        brief,
        message: `${brief}, with ${counted(interactions, 'interaction')}.`,
        remedy: "Compare these with the exporter's own counts.",
      };
    },
  },
  'sampled-traces': {
    severity: 'info',
    word(found: AmongTraces & { leastShare: number }) {
      const { leastShare } = found;
      const rate =
        leastShare < 1 ? `keeping as few as ${Number((100 * leastShare).toPrecision(3))}%` : 'at an unknown rate';
      return {
        brief: `${ofTraces(found)} were sampled`,
        message: `${ofTraces(found)} were sampled, ${rate}. Sampling hides concurrency, so they cannot show capacity.`,
        remedy: 'Record a few minutes with every trace kept.',
      };
    },
  },
  'unmarked-sampling': {
    severity: 'warning',
    remedyAs: 'sentence',
    word: ({ share }: { share: number }) => ({
      brief: 'The trace ids look sampled',
      message:
        `The trace ids look as if a sampler kept about ${Number((100 * share).toPrecision(2))}% of traces, ` +
        'though no span says so. No capacity is given.',
      remedy: 'If all were kept, say so with --sampling 1.',
    }),
  },
  'repeated-spans': {
    severity: 'info',
    word: ({ count }: Count) => ({
      brief: `Skipped ${counted(count, 'repeated span')}`,
      message: `Skipped ${counted(count, 'repeated span')}.`,
      remedy: 'If they are many, check that no span is exported twice.',
    }),
  },
  'unfinished-spans': {
    severity: 'info',
    weight: 'telling',
    word({ count, roots }: Count & { roots: number }) {
      const brief = `Left out ${counted(count, 'span')} that had not ended`;
      const lost = roots > 0 ? ` The root is among them in ${counted(roots, 'trace')}, whose response is unknown.` : '';
      return {
        brief,
        message: `${brief}. Any time spent waiting for one counts as its parent's own.${lost}`,
        remedy: 'Unless they are calls that nothing waits for, export the traces again once they have ended.',
      };
    },
  },
  'orphan-spans': {
    severity: 'info',
    word: ({ count, adopted }: Count & { adopted: number }) => ({
      brief: `The parent is missing for ${counted(count, 'span')}`,
      message:
        `The parent is missing for ${counted(count, 'span')}, of which ${adopted.toLocaleString('en-US')} ` +
        'could be put under the span that was open at the time. Their work still counts as load.',
      remedy: "Give every service's spans, and check that no exporter drops any.",
    }),
  },
  'rootless-traces': {
    severity: 'info',
    weight: 'telling',
    remedyAs: 'sentence',
    word: (found: AmongTraces) => ({
      brief: `There is no root span in ${ofTraces(found)}`,
      message: `There is no root span in ${ofTraces(found)}, so they add load but no interaction.`,
      remedy: 'If their callers are not traced, use --orphan-roots.',
    }),
  },
  'orphans-as-roots': {
    severity: 'info',
    word: (found: AmongTraces) => ({
      brief: `There is no root span in ${ofTraces(found)}`,
      message: `There is no root span in ${ofTraces(found)}, so their topmost spans were taken for interactions.`,
      remedy: 'If their roots were lost instead, leave out --orphan-roots.',
    }),
  },
  'unanswered-calls': {
    severity: 'info',
    weight: 'telling',
    word: ({ count, callees }: Count & { callees: string[] }) => ({
      brief: `No span answered ${counted(count, 'call')}`,
      message:
        `No span answered ${counted(count, 'call')} to what answers others, such as ${callees.map(quote).join(', ')}. ` +
        'Their time is at a station of that name, and may be missing from the true service.',
      remedy: 'Check that every instance of that service exports its spans.',
    }),
  },
  'unnamed-services': {
    severity: 'info',
    weight: 'telling',
    word: ({ count, station }: Count & { station: string }) => ({
      brief: `No service is named in ${counted(count, 'span')}`,
      message: `No service is named in ${counted(count, 'span')}, so ${station} may be several services.`,
      remedy: 'Set OTEL_SERVICE_NAME in each service.',
    }),
  },
  'no-system-attribute': {
    severity: 'info',
    weight: 'telling',
    word: ({ count, attribute = 'attribute that names a system' }: Count & { attribute?: string | undefined }) => ({
      brief: `No system is named in ${counted(count, 'span')}`,
      message: `There is no ${attribute} on the resource of ${counted(count, 'span')}, so this system may be parts of several.`,
      remedy: 'Set it in OTEL_RESOURCE_ATTRIBUTES in each service, or give another as --system-attribute.',
    }),
  },
  'clock-skew': {
    severity: 'info',
    word: ({ count, milliseconds }: Count & { milliseconds: number }) => ({
      brief: `Moved ${counted(count, 'span')} for clock skew`,
      message: `Moved ${counted(count, 'span')} by up to ${milliseconds} ms to fit the parent, as clock skew.`,
      remedy: "Keep the hosts' clocks in step.",
    }),
  },
  'rounded-span-starts': {
    severity: 'info',
    weight: 'routine',
    word: ({ count }: Count) => ({
      brief: `Moved ${counted(count, 'span')} by under 1 ms`,
      message: `Moved ${counted(count, 'span')} by under 1 ms, where start times were rounded or clocks differ.`,
      remedy: 'Nothing needs doing.',
    }),
  },
  'parallel-spans': {
    severity: 'info',
    weight: 'routine',
    word: (found: AmongTraces) => ({
      brief: `Children ran in parallel in ${ofTraces(found)}`,
      message:
        `Children ran in parallel in ${ofTraces(found)}. Each counts in full at its station, ` +
        'so the time at stations adds up to more than the response.',
      remedy: 'Nothing needs doing.',
    }),
  },
  'detached-spans': {
    severity: 'info',
    weight: 'routine',
    word: ({ count }: Count) => ({
      brief: `The parent did not wait for ${counted(count, 'span')}`,
      message: `The parent did not wait for ${counted(count, 'span')}. Such work counts as load, though not as response time.`,
      remedy: 'Nothing needs doing.',
    }),
  },
  'no-job-attribute': {
    severity: 'info',
    remedyAs: 'sentence',
    word: (found: AmongTraces & { attribute: string }) => ({
      brief: `There is no ${found.attribute} in ${ofTraces(found)}`,
      message: `There is no ${found.attribute} in ${ofTraces(found)}, so each is a job of its own.`,
      remedy: 'If another attribute names the user, give it as --job-attribute.',
    }),
  },
  'oversized-traces': {
    severity: 'warning',
    word: ({ count, limit }: Count & { limit: number }) => ({
      brief: `Skipped ${counted(count, 'span')} of oversized traces`,
      message: `Skipped ${counted(count, 'span')} beyond the ${limit.toLocaleString('en-US')} that one trace may have.`,
      remedy: 'Look for a trace context that is kept from one request to the next.',
    }),
  },
  'late-spans': {
    severity: 'info',
    weight: 'telling',
    remedyAs: 'clause',
    word: ({ count }: Count) => ({
      brief: `Lost the work of ${counted(count, 'late span')}`,
      message: `Lost the work of ${counted(count, 'span')} that came after the rest of the trace was assembled.`,
      remedy: 'Raise --trace-wait.',
    }),
  },
  'traces-assembled-early': {
    severity: 'warning',
    remedyAs: 'clause',
    word: ({ count }: Count) => ({
      brief: `Assembled ${counted(count, 'trace')} early`,
      message: `Assembled ${counted(count, 'trace')} early to save memory, perhaps without every span.`,
      remedy: 'Raise --span-limit.',
    }),
  },
} satisfies FindingDefinitions;
