import { multiplySquare } from './multiply.js';
import { workspace } from './workspace.js';

/** At this norm the first term that the series of degree 12 leaves out is below rounding. */
const SERIES_NORM = 0.29;

/** 1/k! */
const TAYLOR = [
  1,
  1,
  1 / 2,
  1 / 6,
  1 / 24,
  1 / 120,
  1 / 720,
  1 / 5040,
  1 / 40320,
  1 / 362880,
  1 / 3628800,
  1 / 39916800,
  1 / 479001600,
];

/**
 * Returns a function that writes exp(a·t) − I into `out`, for n × n matrices, and allocates nothing.
 *
 * It scales, sums a Taylor series and squares. Leaving out the identity throughout keeps the slow modes of a stiff
 * matrix, which would otherwise be rounded away against 1. Balance the matrix first. A non-finite input gives NaN.
 */
export function createExponential(n: number): (a: Float64Array, t: number, out: Float64Array) => void {
  const size = n * n;
  const [x, x2, x3, product] = workspace(size, size, size, size);
  return (a, t, out) => {
    let norm = 0;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += Math.abs(a[i * n + j]);
      norm = Math.max(norm, sum * Math.abs(t));
    }
    if (!Number.isFinite(norm / SERIES_NORM)) {
      out.fill(NaN, 0, size);
      return;
    }
    let squarings = 0;
    for (; norm > SERIES_NORM; squarings++, norm /= 2) t /= 2;
    for (let i = 0; i < size; i++) x[i] = a[i] * t;
    multiplySquare(x, x, n, x2);
    multiplySquare(x2, x, n, x3);
    // Horner's rule in x³, three terms at a time (Paterson and Stockmeyer).
    for (let k = 10; k >= 1; k -= 3) {
      if (k === 10) product.fill(0);
      else multiplySquare(x3, out, n, product);
      const c1 = TAYLOR[k];
      const c2 = TAYLOR[k + 1];
      const c3 = TAYLOR[k + 2];
      for (let i = 0; i < size; i++) out[i] = product[i] + c3 * x3[i] + c2 * x2[i] + c1 * x[i];
    }
    for (let k = 0; k < squarings; k++) {
      multiplySquare(out, out, n, product);
      for (let i = 0; i < size; i++) out[i] = 2 * out[i] + product[i];
    }
  };
}
