import type { Certificate, Criterion, ErrorModel, MinimaxObjective } from '@loworder/core';
import { certifyMinimax } from './optimality.js';

/** max w·|e|, or NaN if an error is. */
export function largestError(errors: Float64Array, weights: Float64Array | undefined): number {
  let largest = 0;
  let taint = 0;
  for (let i = 0; i < errors.length; i++) {
    const size = Math.abs(weights ? weights[i] * errors[i] : errors[i]);
    if (size > largest) largest = size;
    taint += size * 0;
  }
  return largest + taint;
}

/** The weighted errors and then their negatives, so that the largest of them is the largest modulus. */
export function bothSigns(model: ErrorModel): MinimaxObjective {
  const { dimension, size, inDomain, weights } = model;
  const unit = 1 / (model.scale || 1);
  const entries = size * dimension;
  return {
    form: 'minimax',
    ordered: true,
    dimension,
    size: 2 * size,
    inDomain,
    evaluate(x, values, jacobian) {
      model.evaluate(x, values.subarray(0, size), jacobian.subarray(0, entries));
      // Weighted and mirrored in one pass, which is a good part of a small fit's time.
      for (let i = 0, k = 0; i < size; i++) {
        const factor = weights ? weights[i] * unit : unit;
        values[size + i] = -(values[i] *= factor);
        for (const end = k + dimension; k < end; k++) jacobian[entries + k] = -(jacobian[k] *= factor);
      }
    },
  };
}

/** The certificate for the largest weighted modulus. Its errors are signed, unweighted and in the user's units. */
export function certifyErrors(model: ErrorModel, x: Float64Array): Certificate {
  const { size, weights } = model;
  const { active, residual } = certifyMinimax(bothSigns(model), x);
  const samples = active.map(({ index: row, error, multiplier }) => {
    const index = row % size;
    const factor = (model.scale || 1) / (weights?.[index] || 1);
    return { index, error: (row < size ? error : 0 - error) * factor, multiplier };
  });
  return { active: samples.sort((a, b) => a.index - b.index), residual };
}

/** max w·|e|. It gives a bound that holds at every sample, and one outlier decides it. */
export const minimax: Criterion = {
  name: 'minimax',
  description: 'The largest weighted error.',
  forms: () => ['minimax'],
  defaultOptimizer: () => 'minimax-sqp',
  cost: (errors, { weights }) => largestError(errors, weights),
  *stages(model) {
    yield [bothSigns(model)];
  },
  certify: certifyErrors,
};
