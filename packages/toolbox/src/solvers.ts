import type { Result, SolveContext } from '@loworder/core';
import type { FitProblem, FitResult } from '@loworder/modelling';
import type { AnalyzeProblem, AnalyzeResult } from '@loworder/shaping';
import type { CompareKeys, CompareResult } from './compare.js';
import { standardRegistry } from './registry.js';

/** A registry in place of the standard one, ways to stop, and an observer. */
export type SolveOptions = Partial<SolveContext>;

function solve(name: string, problem: unknown, options: SolveOptions = {}): Result {
  const registry = options.registry ?? standardRegistry();
  return registry.get('solvers', name).solve(problem, { ...options, registry });
}

/**
 * Finds the best low-order transfer function for a system, a record or a frequency response.
 *
 * @example
 * ```js
 * import { fit } from '@loworder/toolbox';
 *
 * const { model } = fit({ system: '1/(s + 1)^8', model: { poles: 2, zeros: 0, delay: true } });
 * console.log(model);
 * ```
 */
export function fit(problem: FitProblem, options?: SolveOptions): FitResult {
  return solve('fit', problem, options) as FitResult;
}

/** Checks a plant and a controller: stability, peaks, margins, the step response and any specs. */
export function analyze(problem: AnalyzeProblem, options?: SolveOptions): AnalyzeResult {
  return solve('analyze', problem, options) as AnalyzeResult;
}

/** Runs every suitable optimizer on a `fit` or `shape` problem, from the same starts. */
export function compare(problem: FitProblem & CompareKeys, options?: SolveOptions): CompareResult {
  return solve('compare', problem, options) as CompareResult;
}
