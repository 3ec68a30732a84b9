import type { PanelBuilder as TablePanel } from '@grafana/grafana-foundation-sdk/table';
import type { PanelBuilder as TimeSeriesPanel } from '@grafana/grafana-foundation-sdk/timeseries';
import { table, timeSeries } from './panels';
import { select } from './queries';

const MEASUREMENT = 'kneepoint_spans';

const FLAWS = {
  'no parent': 'orphans',
  'no answer': 'unanswered',
  'no end': 'unfinished',
  late: 'late',
  oversized: 'oversized',
  'traces hurried': 'hurried',
};

export function flawedSpans(): TimeSeriesPanel {
  return timeSeries({
    title: 'Flawed spans',
    description: 'Over all systems. Empty unless some are read from spans.',
    unit: 'short',
    measurement: MEASUREMENT,
    aggregate: 'sum',
    fields: { ...FLAWS, 'no system': 'without_system' },
  });
}

export function doubtedSystems(): TablePanel {
  const columns = select('sum', { spans: 'read', ...FLAWS });
  return table(
    'Systems whose spans are in doubt',
    'Totals over the windows whose spans had enough flaws to lower confidence.',
    `${columns} FROM "${MEASUREMENT}" WHERE "doubted" = true AND $timeFilter GROUP BY "system"`,
  );
}
