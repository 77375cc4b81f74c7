import type { TransferFunction } from '@loworder/algebra';
import { createExponential } from '@loworder/numerics';

/** Writes the step errors and their Jacobian, row by row, and returns the sum of squares. */
export type Sweep = (reference: Float64Array, errors: Float64Array, jacobian: Float64Array) => number;

/** exp(M·step) − I, for the states of u/A, then those of y/A, then the held u. The coefficients rise in power. */
function transition(b: Float64Array, a: Float64Array, step: number): Float64Array {
  const n = b.length;
  const size = 2 * n + 1;
  const [matrix, out] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (let k = 0; k < n; k++) {
    for (const corner of [0, n]) {
      if (k + 1 < n) matrix[(corner + k) * size + corner + k + 1] = 1;
      matrix[(corner + n - 1) * size + corner + k] = -a[k];
    }
    matrix[(2 * n - 1) * size + k] = b[k];
  }
  matrix[n * size - 1] = 1;
  createExponential(size)(matrix, step, out);
  return out;
}

/**
 * The yardstick for the cost of a sample: one loop with the multiply-adds that `fit` needs, and nothing else. The model
 * is monic with one zero fewer than poles, and keeps its steady state. The variables are b1 … b(n−1), then coordinates
 * of the denominator, by which its coefficients have the derivatives `chain`.
 */
export function plainLoop(model: TransferFunction, chain: Float64Array, step: number): Sweep {
  const [b, a] = [model.num, model.den].map((polynomial) => Float64Array.from(polynomial).reverse());
  const n = b.length;
  const [size, width, gain] = [2 * n + 1, 2 * n - 1, b[0] / a[0]];
  const e = transition(b, a, step);
  return (reference, errors, jacobian) => {
    let z = new Float64Array(2 * n);
    let next = new Float64Array(2 * n);
    let cost = 0;
    for (let i = 0, row = 0; i < reference.length; i++, row += width) {
      let error = -reference[i];
      for (let k = 0; k < n; k++) error += b[k] * z[k];
      errors[i] = error;
      cost += error * error;
      for (let k = 1; k < n; k++) jacobian[row + k - 1] = z[k];
      for (let j = 0; j < n; j++) {
        let sum = gain * z[0] * chain[j];
        for (let k = 0; k < n; k++) sum -= z[n + k] * chain[k * n + j];
        jacobian[row + n - 1 + j] = sum;
      }
      for (let k = 0, upper = 0, lower = n * size; k < n; k++, upper += size, lower += size) {
        let x = z[k] + e[upper + 2 * n];
        let w = z[n + k] + e[lower + 2 * n];
        for (let j = 0; j < n; j++) {
          x += e[upper + j] * z[j];
          w += e[upper + j] * z[n + j] + e[lower + j] * z[j];
        }
        next[k] = x;
        next[n + k] = w;
      }
      const last = z;
      z = next;
      next = last;
    }
    return cost;
  };
}
