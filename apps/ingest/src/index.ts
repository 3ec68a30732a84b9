export { runIngest, type IngestOptions } from './ingest';
