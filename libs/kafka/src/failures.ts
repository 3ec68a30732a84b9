/** Refusals that a person has to put right. Retrying them would only hide a stage that can never work. */
const PERMANENT =
  /AUTHORIZATION_FAILED|AUTHENTICATION|SASL|TOO_LARGE|INVALID_(?:TOPIC|CONFIG|REPLICATION|SESSION)|POLICY_VIOLATION|UNSUPPORTED|NotImplemented|CERT|SELF_SIGNED|ERR_TLS|ERR_SSL|UNABLE_TO_/;

/** Its producer may create it yet. */
export class MissingTopicError extends Error {
  constructor(topic: string) {
    super(`Kafka has no topic ${topic}`);
  }
}

interface Failure {
  name?: unknown;
  type?: unknown;
  code?: unknown;
  cause?: unknown;
  errors?: unknown[];
}

/** An error and everything that it wraps. */
function chainOf(error: unknown): Failure[] {
  if (typeof error !== 'object' || error === null) return [];
  const failure: Failure = error;
  return [failure, ...[failure.cause, ...(failure.errors ?? [])].flatMap(chainOf)];
}

/** Whether this is Kafka being away or busy, which waiting may cure. A fault in our own code is not. */
export function isTransient(error: unknown): boolean {
  if (error instanceof MissingTopicError) return true;
  const chain = chainOf(error);
  return (
    chain.some(({ name }) => String(name).startsWith('KafkaJS')) &&
    !chain.some(({ name, type, code }) => PERMANENT.test([name, type, code].map(String).join(' ')))
  );
}

/** Whether the group's present members share out partitions in a way that we do not, as another release's may. */
export function isGroupOfAnotherKind(error: unknown): boolean {
  return chainOf(error).some(({ type }) => type === 'INCONSISTENT_GROUP_PROTOCOL');
}
