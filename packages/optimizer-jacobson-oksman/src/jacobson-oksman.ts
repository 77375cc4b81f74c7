import type { Optimizer } from '@loworder/core';
import { backtrack, type Cycle, descend, magnitude, type StepOptions, stepOptions } from '@loworder/line-search';
import { dot, norm } from '@loworder/numerics';
import { HomogeneousModel } from './homogeneous-model.js';

/** The settings of {@link jacobsonOksman}. */
export type JacobsonOksmanOptions = StepOptions & {
  /** Whether the length of a step is predicted with the model's degree, where that is positive, or always with 2. */
  readonly prediction: 'homogeneous' | 'quadratic';
  /** ρ of the paper: the largest share of the way to the estimated minimum that a step may take. */
  readonly rho: number;
};

const SHRINK = 0.3;
const SUFFICIENT_DECREASE = 1e-4;

/** No trial lies further off than this many times the variables. Wild steps are what overflowed for the authors. */
const MAX_REACH = 10;

function cycle({ prediction, rho }: JacobsonOksmanOptions): Cycle {
  return function* (sample, start, scale) {
    const downhill = start.gradient.map((entry) => -scale * entry);
    let point = backtrack(sample, start, downhill, SHRINK, SUFFICIENT_DECREASE);
    if (!point) return;
    yield point;
    const model = new HomogeneousModel(point, start.cost - point.cost);
    model.include(start);
    while (model.include(point)) {
      const step = model.stepFrom(point);
      // A function of degree d has its minimum at λ = d·(F − F*)/gᵀ(x − z), and the model has gᵀ(x − z) = θ·(F − F*).
      const degree = prediction === 'homogeneous' && model.degree > 0 ? model.degree : 2;
      const share = Math.min(degree / Math.abs(model.degree), rho, (MAX_REACH * magnitude(point.x)) / norm(step));
      // Where z is a maximum or a saddle of the model, downhill is away from it.
      const lambda = -Math.sign(dot(point.gradient, step)) * share;
      const direction = step.map((entry) => lambda * entry);
      point = backtrack(sample, point, direction, SHRINK, SUFFICIENT_DECREASE);
      if (!point) return;
      yield point;
    }
  };
}

/**
 * The method of Jacobson and Oksman (1970): fit a homogeneous function, of unknown degree, to the last n + 2 points and
 * step towards its minimum. It ends on a homogeneous function of n variables in n + 2 iterations, with no line search.
 *
 * It restarts with a step of steepest descent when the points become dependent or the model leads nowhere.
 */
export const jacobsonOksman: Optimizer<'smooth', JacobsonOksmanOptions> = {
  name: 'jacobson-oksman',
  description: 'Steps to the minimum of a homogeneous model of the function.',
  accepts: ['smooth'],
  options: {
    ...stepOptions(0.5),
    prediction: {
      default: 'homogeneous',
      choices: ['homogeneous', 'quadratic'],
      description: 'The kind of function that the length of a step is predicted for.',
    },
    rho: { default: 1, above: 0, description: 'The largest share of the way to the estimated minimum in one step.' },
  },
  iterate: (task, start, options) => descend(task, start, options, cycle(options)),
};
