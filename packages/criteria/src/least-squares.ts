import type { Criterion } from '@loworder/core';
import { dot } from '@loworder/numerics';
import { weighted } from './weighting.js';

/** Σ w·e². The usual choice: it spreads the error, and is the most likely fit under Gaussian noise. */
export const leastSquares: Criterion = {
  name: 'least-squares',
  description: 'The weighted sum of squared errors.',
  forms: () => ['least-squares'],
  defaultOptimizer: () => 'levenberg-marquardt',
  cost(errors, { weights }) {
    if (!weights) return dot(errors, errors);
    let sum = 0;
    for (let i = 0; i < errors.length; i++) sum += weights[i] * errors[i] * errors[i];
    return sum;
  },
  *stages(model) {
    yield [{ form: 'least-squares', ...weighted(model, model.weights?.map(Math.sqrt)) }];
  },
};

/** ∫ e² dt to infinity. The solver supplies coordinates of the error signal whose squares sum to that integral. */
export const integralSquares: Criterion = {
  ...leastSquares,
  name: 'integral-squares',
  description: 'The exact integral of the squared error, to infinite time.',
  errors: 'integral',
};
