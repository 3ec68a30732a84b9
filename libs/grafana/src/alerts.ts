import { QueryBuilder, RuleBuilder, type Rule } from '@grafana/grafana-foundation-sdk/alerting';
import { TypeReduceBuilder, TypeThresholdBuilder } from '@grafana/grafana-foundation-sdk/expr';
import { DATA_SOURCE, influxQuery } from './queries';

const EXPRESSIONS = '__expr__';

interface Alert {
  uid: string;
  title: string;
  summary: string;
  query: string;
  /** The query's range, in minutes. */
  over: number;
  firesWhen: ['gt' | 'lt', number];
  ifNothingAtAll: Rule['noDataState'];
}

const from = (filter = ''): string => `FROM "kneepoint_system" WHERE ${filter}$timeFilter`;

/** In seconds: later than any forecast. */
const NEVER = 1e12;

/** A row for each minute in which a window ended. One that foresees nothing has no field, and must still count. */
const TIME_LEFT = `SELECT median("seconds_until") AS "left", count("interactions") AS "windows" ${from()} GROUP BY time(1m), "system" fill(${NEVER})`;

/**
 * Each averages several windows, since one window's saturation point and error are noisy.
 *
 * An evaluation that finds no window starts the pending period again. A point is stamped with its window's end and
 * may be written ten minutes later, so with five-minute windows the newest can be over 15 minutes old. Every range
 * reaches two windows further back.
 */
const ALERTS: Alert[] = [
  {
    uid: 'kneepoint-low-headroom',
    title: 'Low headroom',
    summary: '{{ $labels.system }} has had over 80% of the load that saturates it',
    query: `SELECT median("load") ${from()} GROUP BY "system"`,
    over: 25,
    firesWhen: ['gt', 0.8],
    ifNothingAtAll: 'OK',
  },
  {
    uid: 'kneepoint-saturation-ahead',
    title: 'Saturation ahead',
    summary: 'At its present rate of growth, {{ $labels.system }} will saturate within an hour',
    // The latest two, however old: one stray window cannot raise it, and the first to foresee nothing ends it.
    query: `SELECT moving_average("left", 2) FROM (${TIME_LEFT}) WHERE "windows" < ${NEVER} AND $timeFilter GROUP BY "system"`,
    over: 30,
    firesWhen: ['lt', 3600],
    ifNothingAtAll: 'OK',
  },
  {
    uid: 'kneepoint-poor-fit',
    title: 'The model no longer fits',
    summary: "The model of {{ $labels.system }} misses its response time by over 25%, so don't trust its headroom",
    query: `SELECT abs(median("response_error")) ${from()} GROUP BY "system"`,
    over: 30,
    firesWhen: ['gt', 0.25],
    ifNothingAtAll: 'OK',
  },
  {
    uid: 'kneepoint-no-data',
    title: 'No data',
    summary: 'No window from {{ $labels.system }} for over 15 minutes',
    // Empty periods are filled with 0, so that a system that has gone quiet still has a series to alert on.
    query: `SELECT moving_average(count("interactions"), 4) ${from()} GROUP BY time(5m), "system" fill(0)`,
    over: 24 * 60,
    firesWhen: ['lt', 0.1],
    ifNothingAtAll: 'Alerting',
  },
];

export function alertRules(): Rule[] {
  return ALERTS.map(({ uid, title, summary, query, over, firesWhen: [type, threshold], ifNothingAtAll }) =>
    new RuleBuilder(title)
      .uid(uid)
      .annotations({ summary })
      .withQuery(
        new QueryBuilder('A')
          .datasourceUid(DATA_SOURCE.uid)
          .relativeTimeRange({ from: 60 * over, to: 0 })
          .model(influxQuery(query)),
      )
      .withQuery(
        new QueryBuilder('B')
          .datasourceUid(EXPRESSIONS)
          .model(new TypeReduceBuilder().refId('B').expression('A').reducer('last')),
      )
      .withQuery(
        new QueryBuilder('C').datasourceUid(EXPRESSIONS).model(
          new TypeThresholdBuilder()
            .refId('C')
            .expression('B')
            .conditions([{ evaluator: { type, params: [threshold] } }]),
        ),
      )
      .condition('C')
      .forDuration('5m')
      .noDataState(ifNothingAtAll)
      .execErrState('Error')
      .build(),
  );
}
