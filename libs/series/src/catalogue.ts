/**
 * Every series, defined once. A subject is what is described, its labels tell one from another, and its values are
 * what is known of it. Users' queries rely on these names, so add to them and never change one.
 */

export type Unit =
  | 'seconds'
  | 'perSecond'
  | 'users'
  /** Users in a closed system, and arrivals a second in an open one. */
  | 'load'
  | 'loadPerSecond'
  | 'ratio'
  | 'count'
  | 'boolean'
  /** Text that holds a name from the user's input. */
  | 'name'
  | 'text';

export interface Definition {
  unit: Unit;
  help: string;
}

function value(unit: Unit, help: string): Definition {
  return { unit, help };
}

const PREDICTED = {
  response_predicted: value('seconds', "The model's mean response time."),
  throughput_predicted: value('perSecond', "The model's throughput."),
};

const PERCENTILES = {
  response_p50_observed: value('seconds', 'The measured 50th percentile of response time.'),
  response_p90_observed: value('seconds', 'The measured 90th percentile of response time.'),
  response_p95_observed: value('seconds', 'The measured 95th percentile of response time.'),
  response_p99_observed: value('seconds', 'The measured 99th percentile of response time.'),
  response_p50_predicted: value('seconds', "The model's 50th percentile of response time."),
  response_p90_predicted: value('seconds', "The model's 90th percentile of response time."),
  response_p95_predicted: value('seconds', "The model's 95th percentile of response time."),
  response_p99_predicted: value('seconds', "The model's 99th percentile of response time."),
};

const TRAFFIC = {
  interactions: value('count', 'Interactions completed in the window.'),
  response_observed: value('seconds', 'The measured mean response time.'),
  throughput_observed: value('perSecond', 'The measured throughput.'),
  ...PREDICTED,
  ...PERCENTILES,
};

const LOAD = {
  users: value('users', 'The number of users, in a closed system.'),
  arrival_rate: value('perSecond', 'The rate of arrivals, in an open system.'),
};

const SATURATION = {
  saturation_users: value('users', 'The users at which the system saturates.'),
  saturation_users_moore: value('users', "The same by Moore's formula."),
  saturation_throughput: value('perSecond', 'The most throughput that the bottleneck allows.'),
  saturation_low: value('load', "The low end of the saturation point's 90% interval."),
  saturation_high: value('load', "The high end of the saturation point's 90% interval."),
  saturation_steady: value('load', 'The saturation point of the recent windows together.'),
  headroom_users: value(
    'users',
    'The users that can be added to the peak before saturation; with low confidence, before its low end.',
  ),
  load: value(
    'ratio',
    'Users, or arrivals, over the saturation point; with low confidence, over its low end. Once a day has been seen, it is no less than at the latest peak.',
  ),
  bottleneck: value('name', 'The station that gives out first; with low confidence, only the likeliest.'),
  confidence: value('text', 'In the saturation point: high, medium or low.'),
  confidence_steady: value('text', 'The same for that of the recent windows together.'),
};

const OUTLOOK = {
  seconds_until: value('seconds', 'The time until a peak or a surge meets the limit, if that is within the horizon.'),
  seconds_until_low: value('seconds', "The low end of that time's 90% interval."),
  seconds_until_high: value('seconds', "The high end of that time's 90% interval."),
  trend: value('loadPerSecond', 'The growth in load, where it is significant.'),
  load_forecast: value('load', "This window's load, as foreseen from earlier windows."),
  response_forecast: value('seconds', "This window's response time, as foreseen from earlier windows."),
  throughput_forecast: value('perSecond', "This window's throughput, as foreseen from earlier windows."),
  most_for_target: value('load', 'The most load that meets the target.'),
  envelope_response_low: value('seconds', 'The response time under the lightest demands seen.'),
  envelope_response_high: value('seconds', 'The response time under the heaviest demands seen.'),
  envelope_saturation_low: value('load', 'The saturation point under the heaviest demands seen.'),
  envelope_saturation_high: value('load', 'The saturation point under the lightest demands seen.'),
};

const PEAKS = {
  peak_load: value('load', 'The highest sustained load of the latest day or week.'),
  peak_limit: value('load', "The limit that peaks are set against; with low confidence, the interval's low end."),
  peak_headroom: value('ratio', 'That limit over the peak, less 1.'),
  peak_growth: value('ratio', 'The share by which peaks grow in a day; 0 unless it is significant.'),
  demand_growth: value('ratio', "The share by which a request's work grows in a day; 0 unless it is significant."),
  peak_reach_timestamp: value('seconds', 'When peaks will meet the limit or the target, as a Unix time.'),
  peak_reach_low_timestamp: value('seconds', "The early end of that time's 90% interval."),
  peak_reach_high_timestamp: value('seconds', "The late end of that time's 90% interval."),
  record_scored: value('count', 'Earlier predictions that a much heavier load has lately put to the test.'),
  record_held: value('count', 'Those among them whose 90% interval held.'),
  record_error: value('ratio', 'The median size of their error.'),
};

const SIZING = {
  sizing_verdict: value('text', 'To meet the target: grow, shrink, reshape, keep, unsure or unreachable.'),
  sizing_confidence: value('text', 'In the sizing: high, medium or low.'),
  sizing_load: value('load', 'The load that the sizing is for: the latest peak, once there is one.'),
  cost_present: value('count', 'The cost of the present sizes, at the prices given.'),
  cost_needed: value('count', 'The cost of the sizes that meet the target.'),
};

export const CATALOGUE = {
  system: {
    labels: ['system'],
    values: {
      ...LOAD,
      ...TRAFFIC,
      ...SATURATION,
      ...OUTLOOK,
      ...PEAKS,
      ...SIZING,
      failures: value('count', 'Interactions that failed. Response time, throughput and saturation are of the rest.'),
      think_time: value('seconds', "The mean time between a user's interactions."),
      duration: value('seconds', 'The part of the window that the input covers.'),
      response_low: value('seconds', "The low end of the predicted response time's 90% interval."),
      response_high: value('seconds', "The high end of the predicted response time's 90% interval."),
      response_error: value(
        'ratio',
        'Predicted response time over observed, less 1, unless the response is mostly delay.',
      ),
      modelled: value('boolean', 'Whether the window has a prediction.'),
      warnings: value('text', "The window's warnings, apart from those on what was skipped."),
    },
  },
  station: {
    labels: ['system', 'station'],
    values: {
      kind: value('text', 'The kind of station.'),
      servers: value('count', 'Its servers; unknown at a delay.'),
      visits: value('count', 'Mean visits in an interaction.'),
      service_time: value('seconds', 'The mean service time of a visit.'),
      service_variability: value('ratio', "The service time's squared coefficient of variation."),
      utilization_observed: value('ratio', 'The measured share of the time that a server is busy.'),
      utilization_predicted: value('ratio', "The model's share of the time that a server is busy."),
      queue_observed: value('count', 'The measured mean number of jobs, with those in service.'),
      queue_predicted: value('count', "The model's mean number of jobs, with those in service."),
      residence_observed: value('seconds', 'The measured mean time spent there.'),
      residence_predicted: value('seconds', "The model's mean time spent there."),
    },
  },
  path: {
    labels: ['system', 'station'],
    values: {
      critical_time: value(
        'seconds',
        'The measured time that a response waited for this service or pool. These add up to it.',
      ),
    },
  },
  transition: {
    labels: ['system', 'source', 'target'],
    values: { probability: value('ratio', 'The share of departures from the source that go to the target.') },
  },
  // Steps and ranks are the labels, not loads and names, so that the number of series stays fixed.
  curve: {
    labels: ['system', 'step'],
    values: { ...LOAD, ...PREDICTED, load: value('load', 'The load at this step of the response curve.') },
  },
  ahead: {
    labels: ['system', 'week'],
    values: {
      wait: value('seconds', 'How far ahead this week is.'),
      peak: value('load', "The peak that is foreseen for that week's busiest day."),
      peak_low: value('load', "The low end of that peak's 90% interval."),
      peak_high: value('load', "The high end of that peak's 90% interval."),
      limit: value('load', "The limit by then, which falls if a request's work keeps growing."),
    },
  },
  class: { labels: ['system', 'class'], values: TRAFFIC },
  upgrade: {
    labels: ['system', 'rank'],
    values: {
      upgrade: value('name', 'What to change.'),
      capacity: value('load', 'The most load afterwards that meets the target, or else the saturation point.'),
      gain: value('ratio', 'That capacity over the one before.'),
    },
  },
  size: {
    labels: ['system', 'station'],
    values: {
      servers_present: value('count', 'The servers, cores or pool slots that it has, over all its replicas.'),
      servers_needed: value('count', 'Those that meet the target, at the cautious end of the intervals.'),
      servers_likely: value('count', 'Those that meet it by the estimates themselves.'),
      replicas_present: value('count', 'The replicas that it has.'),
      replicas_needed: value('count', 'The replicas that meet the target.'),
    },
  },
  user: {
    labels: ['system', 'rank', 'station'],
    values: {
      job: value('name', 'One of the heaviest users.'),
      load: value('ratio', "The share of the station's capacity that this user takes."),
    },
  },
  pipeline: {
    labels: ['system'],
    values: {
      malformed: value('count', 'Records skipped because they were not events.'),
      late: value('count', 'Events skipped because their window had closed.'),
      clipped: value('count', 'Stays cut short because they began in a closed window.'),
      wild: value('count', 'Events skipped because a timestamp must be wrong.'),
      duplicate: value('count', 'Repeated events skipped.'),
      excess: value('count', 'Events skipped past a limit on stations, jobs or events held.'),
    },
  },
  spans: {
    labels: ['system'],
    values: {
      read: value('count', 'Spans in the traces that ended in the window.'),
      traces: value('count', 'Traces that ended in the window.'),
      orphans: value('count', 'Spans whose parent is missing.'),
      rootless: value('count', 'Traces with no root span.'),
      unanswered: value('count', 'Calls that no span answered, to what answers others.'),
      unfinished: value('count', 'Spans left out because they had not ended.'),
      unnamed: value('count', 'Spans that name no service.'),
      without_system: value('count', 'Spans that lack the attribute that names their system.'),
      oversized: value('count', 'Spans skipped past the most that one trace may have.'),
      late: value('count', 'Spans that came after their trace was assembled.'),
      hurried: value('count', 'Traces assembled early to save memory.'),
      doubted: value('boolean', 'Whether any of these is enough to cast doubt on the window.'),
    },
  },
  stage: {
    labels: ['stage', 'partition'],
    values: {
      lag: value('count', 'Messages not yet read.'),
      rate: value('perSecond', 'Events handled by ingest, or windows by the predictor.'),
      late: value('count', 'Late events since the last report.'),
      rejected: value('count', 'Unreadable records since the last report.'),
    },
  },
} as const satisfies Record<string, { labels: readonly string[]; values: Record<string, Definition> }>;

export type Subject = keyof typeof CATALOGUE;
