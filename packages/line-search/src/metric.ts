import { dot } from '@loworder/numerics';

/** An estimate H of the inverse Hessian. Both updates need δᵀγ > 0, and then keep it positive definite. */
export interface Metric {
  /** A new vector, H·v. */
  times(v: Float64Array): Float64Array;
  /** Davidon, Fletcher and Powell's update for the step δ, which changed the gradient by γ. */
  updateDfp(delta: Float64Array, gamma: Float64Array): void;
  /** Fletcher's update of 1970, now known as BFGS. */
  updateBfgs(delta: Float64Array, gamma: Float64Array): void;
}

/** A metric of `n` variables that starts as `scale` times the unit matrix. */
export function createMetric(n: number, scale: number): Metric {
  const rows = Array.from({ length: n }, (_, i) => new Float64Array(n).fill(scale, i, i + 1));
  const times = (v: Float64Array): Float64Array => v.map((_, i) => dot(rows[i], v));
  const add = (term: (i: number, j: number) => number): void => {
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) rows[j][i] = rows[i][j] += term(i, j);
  };
  return {
    times,
    updateDfp(delta, gamma) {
      const image = times(gamma);
      const [dg, ghg] = [dot(delta, gamma), dot(gamma, image)];
      add((i, j) => (delta[i] * delta[j]) / dg - (image[i] * image[j]) / ghg);
    },
    updateBfgs(delta, gamma) {
      const image = times(gamma);
      const [dg, ghg] = [dot(delta, gamma), dot(gamma, image)];
      add((i, j) => ((1 + ghg / dg) * delta[i] * delta[j] - delta[i] * image[j] - image[i] * delta[j]) / dg);
    },
  };
}
