import { FEWEST_STAYS } from '@kneepoint/priors';
import type { Histogram, Sample } from '@kneepoint/windows';
import type { ResourceObservation, TracedResource } from '../observation';
import type { StationTraits } from './learn-station';
import { hasStarts, serviceSamples } from './stays';

/** Of single services, with no waiting in them. Nothing where too few were seen. */
export function serviceHistogramOf(resource: ResourceObservation, traits: StationTraits): Histogram | undefined {
  const sample = resource.stays && singleServices(resource, traits);
  return sample && sample.count >= FEWEST_STAYS ? sample.histogram : undefined;
}

function singleServices(resource: TracedResource, { servers, isShared }: StationTraits): Sample | undefined {
  if (hasStarts(resource.stays)) return resource.stays.services;
  return isShared ? resource.departures?.sharedServices : serviceSamples(resource, servers);
}
