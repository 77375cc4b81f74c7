import type { Criterion } from '@loworder/core';
import { smoothedNorms } from './smoothed-norm.js';
import { weighted } from './weighting.js';

/** Σ w·|e|. A few wild samples hardly move its optimum, so it suits records with spikes. */
export const leastAbsolute: Criterion = {
  name: 'least-absolute',
  description: 'The weighted sum of absolute errors, which outliers hardly move.',
  forms: () => ['least-squares'],
  defaultOptimizer: () => 'levenberg-marquardt',
  cost(errors, { weights }) {
    let sum = 0;
    for (let i = 0; i < errors.length; i++) sum += Math.abs(weights ? weights[i] * errors[i] : errors[i]);
    return sum;
  },
  *stages(model) {
    for (const stage of smoothedNorms(weighted(model, model.weights), 1)) yield [stage];
  },
};
