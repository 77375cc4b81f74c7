import type { Optimizer } from '@loworder/core';
import {
  along,
  backtrack,
  createMetric,
  type Cycle,
  descend,
  difference,
  type Point,
  type Sampler,
  type StepOptions,
  stepOptions,
} from '@loworder/line-search';
import { dot } from '@loworder/numerics';

/** The settings of {@link fletcher}. */
export type FletcherOptions = StepOptions & {
  /** w of the paper: the factor by which a step that gains too little is cut. */
  readonly shrink: number;
  /** μ of the paper: a step must gain this share of what its slope promises. */
  readonly sufficientDecrease: number;
};

/** A step on which the slope has not begun to rise is doubled at most this often, which is a millionfold. */
const MAX_DOUBLINGS = 20;

function curvature(from: Point, to: Point): number {
  return dot(difference(to.x, from.x), difference(to.gradient, from.gradient));
}

/** Both updates need δᵀγ > 0. Where the function is concave, that takes a longer step. */
function lengthen(sample: Sampler, from: Point, reached: Point): Point {
  for (let count = 0; count < MAX_DOUBLINGS && curvature(from, reached) <= 0; count++) {
    const further = sample(along(from.x, difference(reached.x, from.x), 2));
    if (!(further.cost < reached.cost)) break;
    reached = further;
  }
  return reached;
}

function cycle({ shrink, sufficientDecrease }: FletcherOptions): Cycle {
  return function* (sample, point, scale) {
    const metric = createMetric(point.x.length, scale);
    for (;;) {
      const direction = metric.times(point.gradient).map((entry) => -entry);
      const reached = backtrack(sample, point, direction, shrink, sufficientDecrease);
      if (!reached) return;
      const next = lengthen(sample, point, reached);
      yield next;
      const delta = difference(next.x, point.x);
      const gamma = difference(next.gradient, point.gradient);
      point = next;
      if (dot(delta, gamma) <= 0) continue;
      // The switch. Where H is too small along γ, BFGS gives the larger of the two; where too large, DFP the smaller.
      if (dot(delta, gamma) >= dot(gamma, metric.times(gamma))) metric.updateBfgs(delta, gamma);
      else metric.updateDfp(delta, gamma);
    }
  };
}

/**
 * Fletcher's method of 1970: take the step −Hg, cut only if it gains too little, with no line search. H, the estimate
 * of the inverse Hessian, gets Fletcher's update (BFGS) where δᵀγ ≥ γᵀHγ, and the DFP update otherwise.
 *
 * Most iterations cost one evaluation. It is the first choice for a smooth cost that is not a sum of squares.
 */
export const fletcher: Optimizer<'smooth', FletcherOptions> = {
  name: 'fletcher',
  description: 'A variable metric method with no line search, switching between the BFGS and DFP updates.',
  accepts: ['smooth'],
  options: {
    ...stepOptions(0.5),
    shrink: { default: 0.1, above: 0, max: 0.9, description: 'The factor that cuts a step which gains too little.' },
    sufficientDecrease: {
      default: 1e-4,
      above: 0,
      max: 0.4,
      description: 'The share of the promised gain that a step must achieve.',
    },
  },
  iterate: (task, start, options) => descend(task, start, options, cycle(options)),
};
