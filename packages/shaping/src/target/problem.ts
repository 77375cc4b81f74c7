import { complexAbs, roots, type TransferFunction } from '@loworder/algebra';
import { type Choice, InputError, type SolveContext, stopSignal } from '@loworder/core';
import { withDelayAsPoles } from '../analysis/loop.js';
import type { Structure } from './allowed.js';
import { readConditions } from './conditions.js';
import { axisFor, crossover, type Request } from './family.js';
import type { TargetKeys } from './keys.js';
import { readTarget } from './points.js';
import { chooseMethodOptimizer, type Method, RESTRAINT } from './search.js';
import { type GivenStart, readStart } from './starts.js';

/** Each order of a Padé form is one more order of the controller, and beyond this one its coefficients lose digits. */
export const MAX_PADE_ORDER = 10;

/** A Padé form is first asked to keep the phase within this many radians, up to this many times the crossover. */
const [PHASE_ERROR, REACH] = [0.05, 3];

/** A `shape` problem with a target, its plant already read. */
export interface TargetProblem extends TargetKeys {
  readonly plant: TransferFunction;
  readonly design?: Structure;
  readonly optimizer?: Choice;
  readonly seed?: number;
}

/** The lowest order of Padé form that follows the dead time where the loop has gain; 0 with no dead time. */
export function firstPadeOrder({ delay, den }: TransferFunction, bandwidth: number): number {
  if (!delay) return 0;
  const unstable = roots(den).filter(({ re }) => re > 0);
  const angle = REACH * delay * Math.max(bandwidth, ...unstable.map(complexAbs));
  // The leading term of the error at order k is (k!)²·angle^(2k + 1)/((2k)!·(2k + 1)!).
  let error = angle ** 3 / 12;
  let order = 1;
  for (; order < MAX_PADE_ORDER && error > PHASE_ERROR; order++)
    error *= angle ** 2 / (4 * (2 * order + 1) * (2 * order + 3));
  return order;
}

export function readProblem(
  problem: TargetProblem,
  context: SolveContext,
): { request: Request; method: Method; start: GivenStart | undefined; padeOrder: number } {
  const { registry, onProgress } = context;
  const { target, gamma, design = {}, parametrization = 'rho' } = problem;
  if (!target) {
    throw new InputError('missing-key', 'There is no target.', {
      path: ['target'],
      mend: 'Give a wanted sensitivity.',
    });
  }
  const plant = withDelayAsPoles(problem.plant);
  const points = readTarget(target, plant.dt, registry);
  const request = { plant, structure: design, conditions: readConditions(problem.conditions, plant.dt), points, gamma };
  const chosen = chooseMethodOptimizer(registry, problem.optimizer);
  const start = problem.start ?? (problem.optimize === false ? 'peak' : undefined);
  return {
    request,
    method: {
      chosen,
      parametrization,
      restraint: (globalThis as any).RES ?? RESTRAINT,
      signal: stopSignal(context),
      onProgress,
    },
    start: start && readStart(start, request, axisFor(request), registry),
    padeOrder: plant.delay ? firstPadeOrder(plant, crossover(points)) : 0,
  };
}
