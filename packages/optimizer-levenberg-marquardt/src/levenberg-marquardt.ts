import type { Iteration, Optimizer, Task } from '@loworder/core';
import { workspace } from '@loworder/numerics';
import { LinearModel } from './linear-model.js';

/** The settings of {@link levenbergMarquardt}. */
export type LevenbergMarquardtOptions = {
  /**
   * `jacobian` measures each variable by the longest its column has been, so that units do not matter. `none` suits
   * variables that are alike already, such as logarithms, where a fading column must not allow a huge step.
   */
  readonly scaling: 'jacobian' | 'none';
  /** The first trust radius: a length where `scaling` is `none`, and otherwise in quarters of the start's size. */
  readonly radius: number;
  /** The run ends when the share of the cost that can still be removed is below this. */
  readonly tolerance: number;
};

/** μ and η of the paper: the shares of the promised reduction below which the radius halves and above which it doubles. */
const POOR = 1 / 4;
const GOOD = 3 / 4;

/** A first step as long as the start itself could carry variables through zero, into another basin. */
const FIRST_SHARE = 1 / 4;

/** At a minimum that rounding hides, the cosine between the residuals and each column is well below this. */
const STATIONARY_COSINE = 1e-5;

/** Residuals are often computed less well than to the last bit. Within this many times that, they count as exact. */
const NOISE_MARGIN = 1e4;

function weightedLength(weights: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++) sum += (weights[j] * x[j]) ** 2;
  return Math.sqrt(sum);
}

/** Whether the gradient vanishes. It can where the Gauss–Newton step still promises much, if J is singular there. */
function isStationary({ gradient, scale }: LinearModel, longest: Float64Array, bound: number): boolean {
  return gradient.every((slope, j) => Math.abs(slope * scale[j]) <= bound * longest[j]);
}

function* iterate(task: Task<'least-squares'>, x: Float64Array, options: LevenbergMarquardtOptions): Iteration {
  const { dimension: n, size } = task;
  const { tolerance } = options;
  const scaled = options.scaling === 'jacobian';
  // The model keeps all that is needed of a point, so that trials can overwrite its residuals.
  const [trial, longest, residuals, jacobian] = workspace(n, n, size, size * n);
  const model = new LinearModel(n, size, scaled);
  const { scale, step, columns } = model;
  let cost = task.evaluate(x, residuals, jacobian);
  model.update(jacobian, residuals);
  let radius = options.radius * (scaled ? Math.max(FIRST_SHARE * weightedLength(scale, x), Math.sqrt(cost) / 100) : 1);

  while (!(model.available <= tolerance * cost)) {
    for (let j = 0; j < n; j++) longest[j] = Math.max(longest[j], columns[j]);
    // What rounding x does to the cost.
    const noise = Number.EPSILON * (cost + Math.sqrt(cost) * weightedLength(columns, x));
    const length = model.solve(radius);
    const { predicted } = model;
    for (let j = 0; j < n; j++) trial[j] = scale[j] ? x[j] + step[j] / scale[j] : x[j];
    const reached = task.evaluate(trial, residuals, jacobian);
    const ratio = (cost - reached) / predicted;
    if (!(ratio >= GOOD) && !(predicted > Math.max(noise, reached < cost ? tolerance * cost : 0))) {
      const bound = Math.max(STATIONARY_COSINE, Math.sqrt(tolerance)) * Math.sqrt(cost);
      return model.available <= NOISE_MARGIN * noise || isStationary(model, longest, bound) ? 'converged' : 'stalled';
    }
    if (!(ratio > POOR)) radius = Math.min(radius, length) / 2;
    else if (ratio >= GOOD) radius = Math.max(radius, 2 * length);
    if (reached < cost) {
      cost = reached;
      x.set(trial);
      model.update(jacobian, residuals);
      yield x;
    }
  }
  return 'converged';
}

/**
 * Levenberg–Marquardt as a trust-region method with a domain test: Algorithm 4.2 of Nagamune and Blomqvist (2004).
 *
 * Each step minimizes the linearized sum of squares within a radius, from a QR factorization, so that ill-conditioning
 * is not squared. Dependent columns and fewer residuals than variables give the shortest step. Unlike the paper it keeps
 * every step that lowers the cost, and halves or doubles the length of the step taken rather than the radius.
 */
export const levenbergMarquardt: Optimizer<'least-squares', LevenbergMarquardtOptions> = {
  name: 'levenberg-marquardt',
  description: 'Trust-region least squares with the Moré–Sorensen step, solved by QR.',
  accepts: ['least-squares'],
  options: {
    scaling: {
      default: 'jacobian',
      choices: ['jacobian', 'none'],
      description: 'Whether variables are measured by the columns of the Jacobian, or taken as they are.',
    },
    radius: {
      default: 1,
      above: 0,
      description: 'The first trust radius: in quarters of the size of the start, or a length if scaling is none.',
    },
    tolerance: {
      default: 1e-15,
      min: 0,
      max: 1,
      description: 'Stop when the share of the cost that can still be removed is below this.',
    },
  },
  iterate,
};
