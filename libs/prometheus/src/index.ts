export { fetchSamples, type SampleQuery } from './fetch-samples';
export { PrometheusUnavailable } from './query';
export { isAddress, parseTarget, type PrometheusTarget } from './target';
