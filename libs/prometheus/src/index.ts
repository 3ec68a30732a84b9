export { fetchSamples, type SampleQuery, type SampleReceiver } from './fetch-samples';
export { PrometheusUnavailable } from './query';
export { isAddress, parseTarget, type PrometheusTarget } from './target';
