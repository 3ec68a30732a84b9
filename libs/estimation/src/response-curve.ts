import { ModelError, solve, type Model, type Solution } from '@kneepoint/solver';

const STEPS = 20;

/** The model's response at twenty loads, evenly up to twice its saturation point; none if that is too large to solve. */
export function responseCurve(model: Model, saturationUsers: number): NonNullable<Solution['curve']> {
  try {
    const { curve = [] } = solve({ ...model, users: Math.max(STEPS, Math.ceil(2 * saturationUsers)) }, { curve: true });
    return Array.from(
      { length: STEPS },
      (_, step) => curve[Math.round(((step + 1) * curve.length) / STEPS) - 1] ?? [],
    ).flat();
  } catch (error) {
    if (error instanceof ModelError) return [];
    throw error;
  }
}
