export { Archive } from './archive';
export { PageData, type Snapshot } from './page-data';
export { seriesAsCsv } from './csv';
export type { Row } from './row';
export type { Feed } from './system-data';
export type { Overview, Range, Standing, View } from './view';
