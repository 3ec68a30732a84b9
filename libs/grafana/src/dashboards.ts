import { TableSortByFieldStateBuilder } from '@grafana/grafana-foundation-sdk/common';
import { DashboardLinkBuilder, DashboardLinkType } from '@grafana/grafana-foundation-sdk/dashboard';
import { PanelBuilder as TrendPanel } from '@grafana/grafana-foundation-sdk/trend';
import { dashboard, inSight, systemVariable, table, timeSeries, type Series } from './panels';
import { DATA_SOURCE, THIS_SYSTEM, influxQuery, select } from './queries';
import { sizesOverTime, sizesTable } from './sizing-panels';
import { doubtedSystems, flawedSpans } from './span-panels';

const SYSTEM = 'kneepoint_system';

// Units are in the columns' names, because Grafana's published schema rejects the overrides that would set them.
const STANDING = [
  select('last', {
    users: 'users',
    saturation: 'saturation_users',
    headroom: 'headroom_users',
    confidence: 'confidence',
    'low end': 'saturation_low',
  }),
  '100 * last("load") AS "load %", 100 * last("response_error") AS "model error %"',
  'last("bottleneck") AS "bottleneck", last("warnings") AS "warnings"',
].join(', ');

const pair = (field: string, prefix = ''): Series['fields'] => ({
  [`${prefix}observed`]: `${field}_observed`,
  [`${prefix}predicted`]: `${field}_predicted`,
});

/** Only windows with a model, so that every column of a row comes from the same window. */
function standing(title: string, description: string, where = ''): ReturnType<typeof table> {
  return table(
    title,
    description,
    `${STANDING} FROM "${SYSTEM}" WHERE ${where}"modelled" = true AND $timeFilter GROUP BY "system"`,
  ).decimals(1);
}

export function fleetDashboard(): object {
  const link = new DashboardLinkBuilder('Open this system')
    .type(DashboardLinkType.Link)
    .url('/d/kneepoint-system?var-system=${__data.fields.system:percentencode}&${__url_time_range}');
  const unmodelled = `${select('last', { warnings: 'warnings' })} FROM "${SYSTEM}" WHERE "modelled" = false AND $timeFilter GROUP BY "system"`;
  return dashboard('fleet', 'fleet')
    .withPanel(
      standing(
        'Least headroom first',
        "Each system's latest modelled window. Load is users over the saturation point, at the latest peak once there is one. With low confidence, load and headroom go by the low end, and the bottleneck is only the likeliest.",
      )
        .height(12)
        .sortBy([new TableSortByFieldStateBuilder().displayName('load %').desc(true)])
        .dataLinks([inSight(link)]),
    )
    .withPanel(
      timeSeries({
        title: 'Load',
        description: 'Users over the saturation point.',
        unit: 'percentunit',
        measurement: SYSTEM,
        fields: { load: 'load' },
        by: ['system'],
      }),
    )
    .withPanel(
      table('Windows without a model', 'The latest reason, for each system that had one.', unmodelled)
        .span(12)
        .height(8),
    )
    .build();
}

export function systemDashboard(): object {
  const ofSystem = { measurement: SYSTEM, where: THIS_SYSTEM };
  const ofStations = { measurement: 'kneepoint_station', where: THIS_SYSTEM, by: ['station'] };
  const curve = `${select('last', { load: 'load', 'response (s)': 'response_predicted' })} FROM "kneepoint_curve" WHERE ${THIS_SYSTEM} AND $timeFilter GROUP BY "step"`;

  return dashboard('system', 'system')
    .withVariable(systemVariable())
    .withPanel(
      standing(
        'Now',
        'The latest modelled window. One window is noisy: trust the trend below.',
        `${THIS_SYSTEM} AND `,
      ).height(4),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Users against the saturation point',
        description: 'Past it, each new user adds to everyone’s wait.',
        unit: 'short',
        fields: { users: 'users', saturation: 'saturation_users', 'low end': 'saturation_low' },
      }),
    )
    .withPanel(
      new TrendPanel()
        .title('Response curve')
        .description("The latest model's response, against users or arrivals a second.")
        .datasource(DATA_SOURCE)
        .span(12)
        .height(8)
        .xField('load')
        .withTarget(influxQuery(curve, { format: 'table' }))
        .withTransformation({ id: 'organize', options: { excludeByName: { Time: true, step: true } } })
        .withTransformation({ id: 'sortBy', options: { sort: [{ field: 'load' }] } }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Response time',
        description: 'The prediction comes from the model alone.',
        unit: 's',
        fields: pair('response'),
      }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Response percentiles',
        description: 'Each window’s own, so a point that covers several is their mean.',
        unit: 's',
        fields: { ...pair('response_p50', 'p50 '), ...pair('response_p95', 'p95 '), ...pair('response_p99', 'p99 ') },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Throughput',
        description: 'Interactions a second.',
        unit: 'reqps',
        fields: { ...pair('throughput'), limit: 'saturation_throughput' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofStations,
        title: 'Utilisation',
        description: 'Per server.',
        unit: 'percentunit',
        fields: pair('utilization'),
      }),
    )
    .withPanel(
      timeSeries({
        ...ofStations,
        title: 'Queue length',
        description: 'Including the jobs in service.',
        unit: 'short',
        fields: pair('queue'),
      }),
    )
    .withPanel(
      timeSeries({
        ...ofStations,
        measurement: 'kneepoint_path',
        title: 'Where a response’s time goes',
        description:
          'From spans: the time that it waited for each service or pool. Together they are the response time.',
        unit: 's',
        fields: { 'on the path': 'critical_time' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Model error',
        description: 'Predicted response over observed, less 1.',
        unit: 'percentunit',
        fields: { error: 'response_error' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        title: 'Time until saturation',
        description: 'When a peak or a surge meets the limit. Empty unless that is within the horizon.',
        unit: 's',
        fields: { 'time left': 'seconds_until' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofSystem,
        where: `${THIS_SYSTEM} AND "response_forecast" > 0`,
        title: 'Forecast against what happened',
        description: 'Each forecast was made from earlier windows only.',
        unit: 's',
        fields: { forecast: 'response_forecast', observed: 'response_observed' },
      }),
    )
    .withPanel(
      table(
        'Upgrades, best first',
        'Capacity is in users or arrivals a second: the most within the target, or else the saturation point. Do not buy on it while confidence is low.',
        `${select('last', { upgrade: 'upgrade', capacity: 'capacity', gain: 'gain' })} FROM "kneepoint_upgrade" WHERE ${THIS_SYSTEM} AND $timeFilter GROUP BY "rank"`,
      )
        .decimals(1)
        .span(12)
        .height(8),
    )
    .withPanel(sizesTable())
    .withPanel(sizesOverTime())
    .build();
}

export function pipelineDashboard(): object {
  const ofStages = { measurement: 'kneepoint_stage', by: ['stage', 'partition'] };
  const skipped = Object.fromEntries(
    ['malformed', 'late', 'clipped', 'wild', 'duplicate'].map((field) => [field, field]),
  );
  return dashboard('pipeline', 'pipeline health')
    .withPanel(
      timeSeries({
        ...ofStages,
        title: 'Lag',
        description: 'Kafka messages not yet read.',
        unit: 'short',
        aggregate: 'max',
        fields: { lag: 'lag' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofStages,
        title: 'Rate',
        description: 'Events a second for ingest, and windows for the predictor.',
        unit: 'cps',
        fields: { rate: 'rate' },
      }),
    )
    .withPanel(
      timeSeries({
        ...ofStages,
        title: 'Late and rejected',
        description: 'Rejected records are in the dead-letter topic.',
        unit: 'short',
        aggregate: 'sum',
        fields: { late: 'late', rejected: 'rejected' },
      }),
    )
    .withPanel(
      timeSeries({
        title: 'Skipped, by event time',
        description: 'Over all systems.',
        unit: 'short',
        measurement: 'kneepoint_pipeline',
        aggregate: 'sum',
        fields: skipped,
      }),
    )
    .withPanel(flawedSpans())
    .withPanel(doubtedSystems())
    .build();
}
