/** What OpenTelemetry's semantic conventions have renamed, up to their version 1.45, and OpenTracing's names before. */

/** Each attribute's names, with the newest first. */
export const NAMES = {
  database: ['db.system.name', 'db.system', 'db.type'],
  query: ['db.query.text', 'db.statement'],
  databaseOperation: ['db.operation.name', 'db.operation', 'db.query.summary'],
  broker: ['messaging.system.name', 'messaging.system'],
  peerService: ['server.service.name', 'service.peer.name', 'peer.service'],
  host: ['server.address', 'net.peer.name', 'peer.hostname'],
  address: ['network.peer.address', 'net.sock.peer.addr', 'net.peer.ip'],
  port: ['server.port', 'net.peer.port', 'network.peer.port', 'net.sock.peer.port', 'peer.port'],
  url: ['url.full', 'http.url'],
  path: ['url.path', 'http.target'],
  route: ['http.route', 'url.template'],
  method: ['http.request.method', 'http.method'],
  httpStatus: ['http.response.status_code', 'http.status_code'],
  userAgent: ['user_agent.original', 'http.user_agent', 'http.request.header.user-agent', 'user_agent'],
  client: ['client.address', 'http.client_ip'],
  environment: ['deployment.environment.name', 'deployment.environment'],
  zone: ['cloud.availability_zone', 'cloud.zone'],
  user: ['user.id', 'enduser.id'],
};

const HEADER_PREFIXES = [
  ['http.request.header.'],
  ['http.response.header.'],
  ['rpc.request.header.', 'rpc.request.metadata.', 'rpc.grpc.request.metadata.', 'rpc.connect_rpc.request.metadata.'],
];

/** The former values of `db.system.name` and `messaging.system.name`, and what each became. */
const RENAMED_PRODUCTS = new Map(
  Object.entries({
    adabas: 'softwareag.adabas',
    cache: 'intersystems.cache',
    cosmosdb: 'azure.cosmosdb',
    db2: 'ibm.db2',
    dynamodb: 'aws.dynamodb',
    firebird: 'firebirdsql',
    h2: 'h2database',
    hanadb: 'sap.hana',
    informix: 'ibm.informix',
    ingres: 'actian.ingres',
    intersystems_cache: 'intersystems.cache',
    maxdb: 'sap.maxdb',
    mssql: 'microsoft.sql_server',
    netezza: 'ibm.netezza',
    oracle: 'oracle.db',
    redshift: 'aws.redshift',
    spanner: 'gcp.spanner',

    aws_sqs: 'aws.sqs',
    eventgrid: 'azure.eventgrid',
    eventhubs: 'azure.eventhubs',
    gcp_pubsub: 'gcp.pubsub',
    servicebus: 'azure.servicebus',
  }),
);

export function currentProductName(name: string): string {
  return RENAMED_PRODUCTS.get(name) ?? name;
}

/** The name given, and then those under which tracers of another age record the same. */
export function spellingsOf(attribute: string): string[] {
  const renamed = Object.values(NAMES).find((names) => names.includes(attribute)) ?? [];
  return [...new Set([attribute, ...renamed, ...headerSpellings(attribute.toLowerCase())])];
}

/** A header's hyphens used to become underscores. */
function headerSpellings(attribute: string): string[] {
  for (const prefixes of HEADER_PREFIXES) {
    const given = prefixes.find((prefix) => attribute.startsWith(prefix));
    if (given === undefined) continue;
    const header = attribute.slice(given.length);
    const headers = [header, header.replaceAll('_', '-'), header.replaceAll('-', '_')];
    return prefixes.flatMap((prefix) => headers.map((each) => prefix + each));
  }
  return [];
}
