/** The attributes that the model looks at. Most of a span's are none of these, and readers pass over them. */
import { NAMES, spellingsOf } from './conventions';
import { DEFAULT_JOB_ATTRIBUTE, type SpanOptions } from './span';

/** One thing that attributes may say. */
export interface Topic {
  /** The names that it goes by, with the preferred first. */
  keys: readonly string[];
  /** Set in attributes that may have it, so that its absence is seen at once. Topics may share one. */
  bit: number;
}

/** The last two are for the topics that the user names. */
const USUAL_BITS = 28;
let topicCount = 0;

function topic(...keys: string[]): Topic {
  return { keys, bit: 1 << (topicCount++ % USUAL_BITS) };
}

export const TOPICS = {
  service: topic('service.name'),
  ownHost: topic('k8s.node.name', 'host.name', 'hostname'),
  kind: topic('span.kind'),
  thread: topic('thread.name'),

  database: topic(...NAMES.database),
  query: topic(...NAMES.query, ...NAMES.databaseOperation),
  broker: topic(...NAMES.broker),
  peerService: topic(...NAMES.peerService),
  host: topic(...NAMES.host),
  address: topic(...NAMES.address),
  port: topic(...NAMES.port),
  rpcService: topic('rpc.service'),
  rpcMethod: topic('rpc.method'),
  otherPeer: topic('upstream_cluster', 'peer.address'),

  url: topic(...NAMES.url),
  authority: topic('http.host'),
  path: topic(...NAMES.path),
  route: topic(...NAMES.route),
  method: topic(...NAMES.method),
  userAgent: topic(...NAMES.userAgent),

  httpStatus: topic(...NAMES.httpStatus),
  status: topic('otel.status_code'),
  error: topic('error'),

  /** Vendors write either "one in N" or the share itself, which can be told apart since N is at least 1. */
  samplingRate: topic(
    ...['SampleRate', 'sampleRate', 'sample_rate', 'sample.rate', '_sample_rate', 'sampling.rate'],
    ...['sampling.probability', 'sampling.ratio', 'sampling.adjusted_count', '_dd.rule_psr', '_dd.agent_psr'],
  ),
  traceState: topic('w3c.tracestate'),
  samplerType: topic('sampler.type'),
  samplerParameter: topic('sampler.param'),
  tailSampling: topic('tailsampling.policy'),
};

export interface SoughtKey {
  name: string;
  /** Of the topics that it is a name of. */
  bits: number;
}

/** The usual topics, and the two that the user may name. */
export class SoughtKeys {
  private static latest: SoughtKeys | undefined;
  readonly job: Topic;
  readonly system: Topic;
  readonly byName = new Map<string, SoughtKey>();

  private constructor(
    private readonly jobAttribute: string,
    private readonly systemAttribute: string | undefined,
  ) {
    this.job = { keys: spellingsOf(jobAttribute), bit: 1 << USUAL_BITS };
    this.system = { keys: systemAttribute === undefined ? [] : spellingsOf(systemAttribute), bit: 2 << USUAL_BITS };
    for (const { keys, bit } of [...Object.values(TOPICS), this.job, this.system]) {
      for (const name of keys) this.add(name, bit);
    }
  }

  /** The same object, for as long as the options name the same attributes. */
  static under({ jobAttribute = DEFAULT_JOB_ATTRIBUTE, systemAttribute }: SpanOptions): SoughtKeys {
    const { latest } = SoughtKeys;
    if (latest?.jobAttribute === jobAttribute && latest.systemAttribute === systemAttribute) return latest;
    SoughtKeys.latest = new SoughtKeys(jobAttribute, systemAttribute);
    return SoughtKeys.latest;
  }

  private add(name: string, bit: number): void {
    const key = this.byName.get(name) ?? { name, bits: 0 };
    key.bits |= bit;
    this.byName.set(name, key);
  }
}
