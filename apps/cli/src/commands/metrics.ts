import type { MetricsListing } from '@kneepoint/counters';
import { describeMetrics, refuseLoss } from '@kneepoint/sources';
import { InputError } from '@kneepoint/trace';
import { counted, formatInstant, listed, printable, reported, warningOf } from '@kneepoint/wording';
import type { Command } from 'commander';
import { terminalListener } from '../input/terminal-listener';
import { Table } from '../output/table';
import { print } from '../output/terminal';
import { defineCommand } from '../settings/define-command';
import { METRICS_SETTINGS } from '../settings/metrics';

export function addMetricsCommand(program: Command): void {
  defineCommand(program, {
    usage: 'metrics [sources...]',
    description: 'list the counters found in files or a Prometheus, those used, and those that would help',
    example: 'metrics http://127.0.0.1:9090 --since 1h',
    settings: [...METRICS_SETTINGS, 'since', 'until', 'dateOrder', 'system', 'json'],
    async run(sources, settings) {
      const metrics = sources.length > 0 ? sources : (settings.metrics ?? []);
      if (metrics.length === 0) throw new InputError('metrics needs a file or a URL');
      const listing = await describeMetrics({ ...settings, metrics }, terminalListener());
      await print(settings.json ? [JSON.stringify({ ...listing, ...reported(listing.findings) })] : describe(listing));
      refuseLoss(listing.findings);
    },
  });
}

function describe({ from, to, metrics, otherMetrics, systems }: MetricsListing): string[] {
  const table = new Table<MetricsListing['metrics'][number]>([
    { heading: 'Exporter', isText: true, cell: ({ exporter }) => exporter },
    { heading: 'Measures', isText: true, cell: ({ measures }) => measures },
    { heading: 'Series', cell: ({ series }) => String(series) },
    { heading: 'Used', cell: ({ used }) => String(used) },
    { heading: 'Metric', isText: true, cell: ({ query }) => query.replace(/^([\w:]+)\{.*\}$/, '$1') },
  ]);
  const others = `No definition reads ${counted(otherMetrics.length, 'other metric')}: ${listed(otherMetrics)}`;
  return [
    `Found from ${formatInstant(Math.floor(from))} to ${formatInstant(Math.ceil(to))}:`,
    ...table.render(metrics),
    ...(otherMetrics.length > 0 ? [others] : []),
    ...systems.flatMap(({ system, replicas, classes, resources, wouldHelp }) => [
      '',
      `${printable(system)}: ${counted(replicas, 'replica')}, ${counted(classes, 'class', 'classes')} of request`,
      `  Resources: ${resources.map(({ name, kind }) => `${printable(name)} (${kind})`).join(', ') || 'none'}`,
      ...wouldHelp.map((lack) => `  ${warningOf(lack)}`),
    ]),
  ];
}
