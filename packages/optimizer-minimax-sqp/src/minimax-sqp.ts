import type { Iteration, Optimizer, Task } from '@loworder/core';
import { createCurvature } from './curvature.js';
import { createQuadraticModel, type QuadraticModel } from './quadratic-model.js';

/** The settings of {@link minimaxSqp}. */
export type MinimaxSqpOptions = {
  /**
   * `jacobian` measures each variable by the steepest slope in its column, so that units matter little. `none` suits
   * variables that are alike already, such as logarithms.
   */
  readonly scaling: 'jacobian' | 'none';
  /** The first trust radius: the most that a variable moves where `scaling` is `none`, else in tenths of the start. */
  readonly radius: number;
  /** The run ends when the share of the cost that can still be removed is below this. */
  readonly tolerance: number;
};

/** The shares of the promised reduction below which the radius halves and above which it doubles. */
const POOR = 0.1;
const GOOD = 0.6;

/** Each correction squares what the last one left, so more would only chase rounding. */
const MAX_CORRECTIONS = 3;

/** Each correction is this much stiffer than the last, so that it goes back to the ridge and hardly along it. */
const STIFFENING = 8;

/** A correction is tried only if it promises this share of what the step did. */
const WORTH_CORRECTING = 0.3;

/** Too high an estimate of curvature also promises little. So it is cut by this factor before a run may end. */
const DOUBT = 1e-3;

/** Within this many times what is negligible, a gain or a promise is put down to noise in the functions. */
const NOISE_MARGIN = 1e3;

/** At a minimum that rounding hides, the slope of the Lagrangian in the scaled variables is well below this. */
const STATIONARY_SLOPE = 1e-5;

/** Subproblems in a row that rounding may defeat. Each is followed by a simpler one. */
const MAX_FAILURES = 20;

/** Takes the proposed step, and while it gains little, corrects it for the bend of the ridge of active functions. */
function advance(model: QuadraticModel, promised: number): void {
  const { length } = model;
  const before = model.best.cost;
  let missed = Infinity;
  for (let count = 1; ; count++) {
    const reached = model.take();
    const missing = 1 - (before - reached.cost) / promised;
    if (missing < 1 - POOR || !(missing < missed / 2) || count > MAX_CORRECTIONS) return;
    missed = missing;
    const hoped = before - model.propose(reached, length / 2, (STIFFENING ** count * promised) / length ** 2);
    if (!(hoped >= WORTH_CORRECTING * promised)) return;
  }
}

function* iterate(
  task: Task<'minimax'>,
  start: Float64Array,
  { scaling, radius, tolerance }: MinimaxSqpOptions,
): Iteration {
  const n = task.dimension;
  const curvature = createCurvature(n);
  const model = createQuadraticModel(task, start, curvature, scaling === 'jacobian');
  // Towards an optimum at infinity every step gains a little. The gain over this many steps shows such creeping.
  const patience = 20 + 4 * n;
  radius *= model.rescale();
  let milestone = model.best.cost;
  let sinceMilestone = 0;
  let doubtedAt = Infinity;
  let available = Infinity;
  for (let failures = 0; failures < MAX_FAILURES;) {
    const { cost } = model.best;
    const promised = cost - model.propose(model.best, radius, 0);
    if (Number.isNaN(promised)) {
      failures++;
      curvature.forget();
      radius /= 2;
      continue;
    }
    failures = 0;
    const { length } = model;
    const negligible = Math.max(tolerance * Math.abs(cost), model.noise());
    if (length < radius / 2) available = promised;
    if (promised <= negligible && doubtedAt - cost > NOISE_MARGIN * negligible) {
      doubtedAt = cost;
      curvature.soften(DOUBT);
      continue;
    }
    if (promised <= negligible || sinceMilestone > patience) {
      const level = model.slope() <= Math.max(STATIONARY_SLOPE, Math.sqrt(tolerance));
      return level || available <= NOISE_MARGIN * negligible ? 'converged' : 'stalled';
    }

    advance(model, promised);
    const reached = model.best.cost;
    const ratio = (cost - reached) / promised;
    if (ratio < POOR) radius = Math.min(radius, length) / 2;
    else if (ratio > GOOD) radius = Math.max(radius, 2 * length);
    if (ratio === 0) continue;
    if (cost - reached > NOISE_MARGIN * negligible) available = Infinity;
    // A growing radius is no creeping, however small it began.
    if (!(ratio > GOOD && length > radius / 2.5)) sinceMilestone++;
    if (milestone - reached > Math.sqrt(tolerance) * Math.abs(cost)) {
      milestone = reached;
      sinceMilestone = 0;
    }
    model.rescale();
    yield model.best.x;
  }
  return 'stalled';
}

/**
 * Minimizes the largest of many smooth functions by trust-region sequential quadratic programming.
 *
 * Each step minimizes the largest linearized function plus a damped BFGS estimate of the curvature, within a box. A step
 * that fails only because the ridge of active functions is curved gets a second-order correction. Convergence is
 * quadratic where one more function is active than there are variables, and superlinear where fewer are.
 */
export const minimaxSqp: Optimizer<'minimax', MinimaxSqpOptions> = {
  name: 'minimax-sqp',
  description: 'Trust-region sequential quadratic programming for the largest of many functions.',
  accepts: ['minimax'],
  options: {
    scaling: {
      default: 'jacobian',
      choices: ['jacobian', 'none'],
      description: 'Whether the columns of the Jacobian scale the variables.',
    },
    radius: {
      default: 1,
      above: 0,
      description: 'The first trust radius: in tenths of the start, or a length if scaling is none.',
    },
    tolerance: {
      default: 1e-11,
      min: 0,
      max: 1,
      description: 'Stop when less than this share of the cost can be removed.',
    },
  },
  iterate,
};
