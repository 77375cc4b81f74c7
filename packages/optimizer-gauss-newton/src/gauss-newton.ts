import type { Iteration, Optimizer, Task } from '@loworder/core';
import { createTriangularizer, dot, foldRow, norm, solveUpper, workspace } from '@loworder/numerics';

/** The settings of {@link gaussNewton}. */
export type GaussNewtonOptions = {
  /** The multiple of trace(JᵀJ) that is added to the diagonal of JᵀJ. */
  readonly regularization: number;
  /** ε₁ of the paper: the run ends when ‖Jᵀr‖ is at most this times 1 + rᵀr. */
  readonly gradientTolerance: number;
  /** ε₂ of the paper: the run ends when the full step is no longer than this. */
  readonly stepTolerance: number;
};

/** The paper's share of the slope pᵀJᵀr that a step must gain. */
const SUFFICIENT_DECREASE = 0.1;

/** Where rounding ends the search, a full step that promises less than this share of the cost marks a minimum. */
const NEGLIGIBLE_GAIN = 1e-9;

/** Writes Jᵀr from the triangular factor of [J | r], and returns trace(JᵀJ). */
function readGradient(factor: Float64Array, gradient: Float64Array): number {
  const n = gradient.length;
  let trace = 0;
  gradient.fill(0);
  for (let i = 0, top = 0; i < n; i++, top += n + 1) {
    for (let j = i; j < n; j++) {
      gradient[j] += factor[top + j] * factor[top + n];
      trace += factor[top + j] * factor[top + j];
    }
  }
  return trace;
}

function* iterate(task: Task<'least-squares'>, x: Float64Array, options: GaussNewtonOptions): Iteration {
  const { dimension: n, size } = task;
  const side = n + 1;
  const [trial, step, gradient, row, factor, residuals, jacobian] = workspace(
    n,
    n,
    n,
    side,
    side * side,
    size,
    size * n,
  );
  const triangularize = createTriangularizer(n);
  let cost = task.evaluate(x, residuals, jacobian);
  for (;;) {
    triangularize(jacobian, residuals, size, factor);
    const trace = readGradient(factor, gradient);
    if (norm(gradient) <= options.gradientTolerance * (1 + cost)) return 'converged';
    // p = −(JᵀJ + regularization·trace·I)⁻¹·Jᵀr, without forming JᵀJ.
    for (let j = 0; j < n; j++) {
      row[j] = Math.sqrt(options.regularization * trace);
      foldRow(factor, row);
    }
    for (let j = 0; j < n; j++) step[j] = -factor[j * side + n];
    solveUpper(factor, side, step);
    const slope = dot(step, gradient);
    if (!Number.isFinite(slope)) return 'stalled';

    const last = norm(step) <= options.stepTolerance;
    let reached: number;
    for (let share = 1; ; share /= 2) {
      if (-share * slope <= Number.EPSILON * cost) return -slope <= NEGLIGIBLE_GAIN * cost ? 'converged' : 'stalled';
      for (let j = 0; j < n; j++) trial[j] = x[j] + share * step[j];
      reached = task.evaluate(trial, residuals, jacobian);
      if (last) return 'converged';
      if (reached < cost + SUFFICIENT_DECREASE * share * slope) break;
    }
    cost = reached;
    x.set(trial);
    yield x;
  }
}

/**
 * Gauss–Newton with a fixed regularizer, halving each step until it is in the domain and gains enough: Algorithm 4.1 of
 * Nagamune and Blomqvist (2004), with the regularizer multiplying the identity.
 *
 * It is not invariant to units, and slows to steepest descent along directions a thousand times flatter than the
 * steepest one. `levenberg-marquardt` has neither weakness.
 */
export const gaussNewton: Optimizer<'least-squares', GaussNewtonOptions> = {
  name: 'gauss-newton',
  description: 'Regularized Gauss–Newton steps, halved until they gain enough.',
  accepts: ['least-squares'],
  options: {
    regularization: {
      default: 1e-6,
      above: 0,
      description: 'The multiple of the trace that is added to the diagonal.',
    },
    gradientTolerance: { default: 1e-12, min: 0, description: 'Stop when the gradient is below this times 1 + cost.' },
    stepTolerance: { default: 1e-10, min: 0, description: 'Stop when the full step is no longer than this.' },
  },
  iterate,
};
