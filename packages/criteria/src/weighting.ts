import type { ErrorModel, VectorFunction } from '@loworder/core';

/** Multiplies row `i` of a Jacobian with `n` columns by `factor`. */
export function scaleRow(jacobian: Float64Array, n: number, i: number, factor: number): void {
  for (let k = i * n, end = k + n; k < end; k++) jacobian[k] *= factor;
}

/** The errors times `factors`, in units of the signal's size. It works in the caller's arrays, and so copies nothing. */
export function weighted(model: ErrorModel, factors: Float64Array | undefined): VectorFunction {
  const { dimension, size, inDomain } = model;
  const unit = 1 / (model.scale || 1);
  if (!factors && unit === 1) return { dimension, size, inDomain, evaluate: model.evaluate };
  return {
    dimension,
    size,
    inDomain,
    evaluate(x, errors, jacobian) {
      model.evaluate(x, errors, jacobian);
      for (let i = 0; i < size; i++) {
        const factor = factors ? factors[i] * unit : unit;
        errors[i] *= factor;
        scaleRow(jacobian, dimension, i, factor);
      }
    },
  };
}
