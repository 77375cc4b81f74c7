import type { Criterion, ErrorModel, LeastSquaresObjective, SmoothObjective } from '@loworder/core';
import { norm, workspace } from '@loworder/numerics';
import { bothSigns } from './minimax.js';
import { type Norm, pNorm, pNormResiduals } from './p-norm.js';
import { smoothedNorms } from './smoothed-norm.js';
import { weighted } from './weighting.js';

/** The settings of {@link leastPth}. */
export type LeastPthOptions = {
  /** The power, from 1 to 10¹². */
  readonly p: number;
  /** Whether only the peaks of the error count. The norm then has kinks and jumps, at which a run may stall. */
  readonly extremaOnly: boolean;
  /** Whether to approach the problem through easier ones. Without, it is the single problem of the papers. */
  readonly continuation: boolean;
};

/** A power up to this is as easy as least squares. */
const FIRST_POWER = 4;

/** The most that the power grows from stage to stage. */
const GROWTH = 16;

/** The norm of k equal peaks is 1 + ln(k)/p times one of them, so from here on the minimax optimum is good to 10⁻⁶. */
const MINIMAX_POWER = 1e7;

/** The length of the residuals, and its gradient. */
function lengthOf({ dimension: n, size, inDomain, evaluate }: LeastSquaresObjective): SmoothObjective {
  let arrays: Float64Array[] | undefined;
  return {
    form: 'smooth',
    dimension: n,
    inDomain,
    evaluate(x, gradient) {
      // Most runs use another form, and so never need these.
      const [residuals, jacobian] = (arrays ??= workspace(size, size * n));
      evaluate(x, residuals, jacobian);
      const length = norm(residuals);
      gradient.fill(0);
      for (let i = 0; i < size && length; i++) {
        for (let j = 0; j < n; j++) gradient[j] += (residuals[i] / length) * jacobian[i * n + j];
      }
      return length;
    },
  };
}

function* approach(
  model: ErrorModel,
  { p, extremaOnly, continuation }: LeastPthOptions,
): Generator<LeastSquaresObjective, void, unknown> {
  const errors = weighted(model, model.weights);
  const terms = new Float64Array(model.size);
  const stage = (wanted: Norm): LeastSquaresObjective =>
    wanted.p === 2 && !wanted.extremaOnly
      ? { form: 'least-squares', ...errors }
      : pNormResiduals(errors, wanted, terms);
  if (continuation && p < 2) yield* smoothedNorms(errors, p);
  if (continuation && p >= 2) {
    const count = Math.max(0, Math.ceil(Math.log(p / FIRST_POWER) / Math.log(GROWTH)));
    for (let left = count; left > 0; left--)
      yield stage({ p: p * (FIRST_POWER / p) ** (left / count), extremaOnly: false });
    yield stage({ p, extremaOnly: false });
  }
  // Peaks come and go, which makes their norm jump. So every sample counts until the optimum is near.
  if (!continuation || extremaOnly) yield stage({ p, extremaOnly });
}

/** ‖w·e‖ₚ. It runs from least absolute at p = 1 through least squares to minimax as p grows. */
export const leastPth: Criterion<LeastPthOptions> = {
  name: 'least-pth',
  description: 'The p-norm of the weighted errors, which tends to the largest error as p grows.',
  options: {
    p: { default: 1000, min: 1, max: 1e12, description: 'The power.' },
    extremaOnly: { default: false, description: 'Count only the peaks of the error.' },
    continuation: { default: true, description: 'Approach the problem through easier ones.' },
  },
  forms: ({ p }) => (p < MINIMAX_POWER ? ['smooth', 'least-squares'] : ['smooth', 'least-squares', 'minimax']),
  defaultOptimizer: ({ p }) => (p < MINIMAX_POWER ? 'levenberg-marquardt' : 'minimax-sqp'),
  cost: (errors, { weights }, options) => pNorm(errors, weights, options),
  *stages(model, _start, options) {
    const limit = options.p < MINIMAX_POWER ? [] : [bothSigns(model)];
    for (const stage of approach(model, options)) yield [lengthOf(stage), stage, ...limit];
  },
};
