import { finding, type Finding } from '@kneepoint/wording';
import { limitingDemand, unloadedTime, type StationDemand } from '../network/demands';
import { closedPeak, type Peak } from '../network/retrograde';
import { UNKNOWN_SATURATION, type Saturation } from '../network/saturation';
import { highest, sum } from '../numerics/basics';
import type { JobClass } from './class-states';

/**
 * Kleinrock's measure for a mix: the closed classes grow in proportion, each as if nobody queued, until a station is
 * full. With no closed class, it is the arrival rates that grow.
 */
export function classSaturation(classes: JobClass[], users: number, findings: Finding[]): Saturation {
  const growing = classes.filter(({ load }) => users === 0 || load.users !== undefined);
  const fixed = classes.filter((each) => !growing.includes(each));
  const growingLoadAt = loadsOf(growing);
  const fixedLoadAt = loadsOf(fixed);
  const fullness = classes[0]!.demands.map(({ name }, index) => ({
    name,
    index,
    share: growingLoadAt(index) / (1 - fixedLoadAt(index)),
  }));
  const { name, index, share } = highest(fullness, (station) => station.share);
  if (share === 0) {
    findings.push(finding(fixed.length > 0 ? 'closed-classes-never-saturate' : 'never-saturates', {}));
    return { ...UNKNOWN_SATURATION };
  }
  const fixedRate = sum(fixed, unqueuedRate);
  const peak = users > 0 ? pooledPeak(growing, fixed, index) : undefined;
  const retrograde = peak?.retrograde;
  return {
    users: peak?.users ?? (users / share || null),
    bottleneck: name,
    mooreUsers: null,
    throughput: (peak?.throughput ?? sum(growing, unqueuedRate) / share) + fixedRate,
    ...(retrograde && { retrograde: { peak: retrograde.peak + fixedRate, fallsTo: retrograde.fallsTo + fixedRate } }),
  };
}

function unqueuedRate({ load, demands }: JobClass): number {
  return load.users === undefined ? load.arrivalRate : load.users / (load.thinkTime + unloadedTime(demands));
}

/** By station. */
function loadsOf(classes: JobClass[]): (index: number) => number {
  const rates = classes.map(unqueuedRate);
  return (index) => sum(classes, ({ demands }, each) => rates[each]! * limitingDemand(demands[index]!));
}

/** Of the closed classes as one mean class, at stations that have lost what the open classes take. */
function pooledPeak(closed: JobClass[], open: JobClass[], bottleneck: number): Peak | undefined {
  if (!closed[0]!.demands[bottleneck]!.loadDependent) return undefined;
  const rates = closed.map(unqueuedRate);
  const total = sum(rates, (rate) => rate);
  const mean = (valueOf: (each: JobClass) => number): number =>
    sum(closed, (each, index) => rates[index]! * valueOf(each)) / total;
  const stations = closed[0]!.demands.map((station, index): StationDemand => {
    const demandAt = (jobs: number): number => mean(({ demands }) => demands[index]!.demandAt(jobs));
    const taken = (jobs: number): number =>
      sum(open, (each) => unqueuedRate(each) * each.demands[index]!.demandAt(jobs));
    // Where a short queue is served more slowly than a long one, open jobs only lengthen it.
    const left = (jobs: number): number => 1 - Math.min(taken(jobs), taken(station.constantFrom));
    return {
      ...station,
      visits: mean(({ demands }) => demands[index]!.visits),
      demandAt: open.length > 0 ? (jobs) => demandAt(jobs) / left(jobs) : demandAt,
    };
  });
  const thinkTime = mean(({ load }) => (load.users === undefined ? 0 : load.thinkTime));
  return closedPeak(stations, thinkTime, stations[bottleneck]!);
}
