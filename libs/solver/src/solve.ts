import {
  parseModel,
  trustedNetwork,
  type AnyModel,
  type Model,
  type SpecialModel,
  type SpecialType,
} from '@kneepoint/model';
import { reported } from '@kneepoint/wording';
import { solveCentralServer } from './memory/central-server';
import { solvePaging } from './memory/paging';
import { solveSwapping } from './memory/swapping';
import type { Solution } from './network/network-solution';
import { solveNetwork } from './network/solve-network';
import { solveFluid } from './queues/fluid';
import { solvePolling } from './queues/polling';
import { solveScheduling } from './queues/scheduling';
import { solveQueue } from './queues/single-queue';
import type { SolveOptions } from './solution';

const solvers = {
  queue: solveQueue,
  scheduling: solveScheduling,
  polling: solvePolling,
  fluid: solveFluid,
  'central-server': solveCentralServer,
  swapping: solveSwapping,
  paging: solvePaging,
} satisfies { [Type in SpecialType]: (model: SpecialModel<Type>, options: SolveOptions) => unknown };

export type SpecialSolution<Type extends SpecialType = SpecialType> = ReturnType<(typeof solvers)[Type]>;
export type AnySolution = Solution | SpecialSolution;

/** Solves a model of any type. Throws a ModelError if it is invalid, overloaded or too large. */
export function solve(model: Model, options?: SolveOptions): Solution;
export function solve<Special extends SpecialModel>(
  model: Special,
  options?: SolveOptions,
): SpecialSolution<Special['type']>;
export function solve(model: AnyModel, options?: SolveOptions): AnySolution;
export function solve(input: AnyModel, options: SolveOptions = {}): AnySolution {
  const isTrusted = options.trusted && (input.type ?? 'network') === 'network';
  const parsed = isTrusted ? trustedNetwork(input as Model) : parseModel(input);
  // TypeScript cannot see that a model's type picks the solver made for it.
  const solution = parsed.workloads
    ? solveNetwork(parsed, options)
    : solvers[parsed.model.type](parsed.model as never, options);
  return Object.assign(solution, reported([...parsed.findings, ...solution.findings]));
}
