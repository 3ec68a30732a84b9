import { demandOn, ofKind, visitsTo, type FittedMemory } from '@kneepoint/estimation';
import { MOST_DEVICES, MOST_PAGING_JOBS, type Model, type SpecialModel, type StationKind } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';

type Memory<Type extends FittedMemory['type']> = Extract<FittedMemory, { type: Type }>;

function devicesOf(model: Model, kind: StationKind): { count: number; serviceTime: number } {
  const count = sum(ofKind(model, kind), ({ servers = 1 }) => (servers === 'infinite' ? Infinity : servers));
  // A device that is never visited still needs a time.
  const serviceTime = demandOn(model, kind) / visitsTo(model, kind) || 1;
  return { count: Math.max(1, Math.min(MOST_DEVICES, count)), serviceTime };
}

/** Stations of other kinds are counted with think time, since a job there holds no claim on memory. */
export function swappingModel(model: Model, { size, jobSize }: Memory<'swapping'>): SpecialModel<'swapping'> {
  const timePerInteraction = demandOn(model, 'cpu');
  const diskVisits = visitsTo(model, 'disk');
  // His model allows a swap on the way only after a turn that ends in nothing else.
  const turns = Math.max(visitsTo(model, 'cpu'), diskVisits + 2);
  return {
    type: 'swapping',
    users: Math.max(1, model.users ?? 1),
    thinkTime: (model.thinkTime ?? 0) + demandOn(model, 'service') + demandOn(model, 'delay'),
    memory: size,
    jobSize,
    cpu: { count: devicesOf(model, 'cpu').count, serviceTime: timePerInteraction / turns, timePerInteraction },
    disk: { ...devicesOf(model, 'disk'), visits: diskVisits },
    drum: devicesOf(model, 'drum'),
  };
}

/** A faster CPU comes to its next fault sooner. */
export function pagingModel(model: Model, memory: Memory<'paging'>, jobs: number): SpecialModel<'paging'> {
  const computeTime = demandOn(model, 'cpu');
  const diskVisits = visitsTo(model, 'disk');
  const { scale, exponent } = memory.lifetime;
  return {
    type: 'paging',
    jobs: Math.max(1, Math.min(MOST_PAGING_JOBS, Math.round(jobs))),
    memory: memory.size,
    lifetime: { scale: (scale * computeTime) / memory.computeTime, exponent },
    pageTime: devicesOf(model, 'drum').serviceTime,
    ...(diskVisits > 0 && {
      fileDisk: { serviceTime: devicesOf(model, 'disk').serviceTime, computeTime: computeTime / diskVisits },
    }),
    computeTime,
  };
}
