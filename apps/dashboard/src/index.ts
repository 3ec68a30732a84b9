export { followTopic } from './follow-topic';
export { renderPage } from './html';
export { servePage } from './server';
export type { ReadUpload, Upload } from './upload';
