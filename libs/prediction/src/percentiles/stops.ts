/** What each visitor meets at a station. Shapes were measured over all visitors together, and are shared out here. */
import type { Fit } from '@kneepoint/estimation';
import { ALIKE_CLASSES } from '@kneepoint/priors';
import { narrowed, shapeOf, stagedShape, sum, type MeasuredShape, type Stop } from '@kneepoint/solver';
import { bucketsOf, type Histogram } from '@kneepoint/windows';
import type { StationOutcome } from '../outcome';
import type { Use, Visitor } from './visitors';

export type StationLoad = Pick<StationOutcome, 'servers' | 'utilization'> & { queueLength: number };

const UNUSED: Use = { visits: 0, demand: 0, residenceTime: 0 };

/** A search for the most load solves one fit many times. */
const shapes = new WeakMap<Histogram, MeasuredShape>();

/** One for each visitor, at the station in this place of the model. */
export function stopsAt(fit: Fit, index: number, visitors: readonly Visitor[], load: StationLoad): Stop[] {
  const { servers, utilization, queueLength } = load;
  const station = fit.model.stations[index];
  const fitted = fit.stations?.[index];
  const uses = visitors.map(({ throughput, isCounted, uses: all }) => {
    const { visits, demand, residenceTime } = all[index] ?? UNUSED;
    return { throughput, isCounted, visits, demand, residenceTime };
  });
  const visitRate = sum(uses, ({ throughput, visits }) => throughput * visits);
  const work = sum(uses, ({ throughput, demand }) => throughput * demand);
  // Demand may have moved with the load.
  const stretch = servers === 'infinite' || work === 0 ? 1 : (utilization * servers) / work;

  const histogram = fitted?.serviceHistogram;
  const measured = histogram && shapeIn(histogram);
  const serviceShape = measured ?? stagedShape(station?.variability ?? 1);
  // What the visitors' means explain of a measured spread is no one visitor's own.
  const squares = sum(uses, ({ throughput, visits, demand }) => visits && (throughput * demand ** 2) / visits);
  const between = (squares * visitRate) / work ** 2 - 1;
  const within = (1 + serviceShape.variability) / (1 + between) - 1;
  const ownShape = measured && between > ALIKE_CLASSES ? narrowed(measured, within) : serviceShape;
  const dispersion = ownDispersion(
    fitted?.visitDispersion,
    uses.filter(({ isCounted }) => isCounted),
  );

  const serviceTime = visitRate && (stretch * work) / visitRate;
  const overall = { serviceTime, serviceShape, servers, isShared: fitted?.isShared ?? false, utilization, queueLength };
  return uses.map(({ visits, demand, residenceTime }) => ({
    visits,
    // With no count of visits, their number is geometric, as in the solver's convention.
    visitVariance: visits * (dispersion ?? Math.abs(visits - 1)),
    serviceTime: visits && Math.min(residenceTime, stretch * demand) / visits,
    serviceShape: ownShape,
    visitTime: visits && residenceTime / visits,
    overall,
  }));
}

function shapeIn(histogram: Histogram): MeasuredShape | undefined {
  const known = shapes.get(histogram);
  if (known) return known;
  const buckets = bucketsOf(histogram);
  if (buckets.length === 0) return undefined;
  const shape = shapeOf(
    buckets.map(({ from, to }) => (from + to) / 2),
    buckets.map(({ count }) => count),
  );
  shapes.set(histogram, shape);
  return shape;
}

/** The variance of visits over their mean, less the part that lies between the visitors. */
function ownDispersion(
  overall: number | undefined,
  uses: readonly { throughput: number; visits: number }[],
): number | undefined {
  const visitRate = sum(uses, ({ throughput, visits }) => throughput * visits);
  if (overall === undefined || visitRate === 0) return undefined;
  const mean = visitRate / sum(uses, ({ throughput }) => throughput);
  const between = sum(uses, ({ throughput, visits }) => throughput * (visits - mean) ** 2) / visitRate;
  return Math.max(0, overall - between);
}
