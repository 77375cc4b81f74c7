import { dot, workspace } from '@loworder/numerics';

/** Powell's damping: an update keeps at least this share of the curvature along its step. */
const KEPT = 0.2;

/** BFGS soon raises too low an estimate and is slow to lower one, so it starts at this share of what is measured. */
const FIRST_SHARE = 0.1;

/** For the same reason the whole estimate is scaled down where it proves too high (Al-Baali), by this factor at most. */
const SOFTEST = 0.1;

/** This share of the diagonal is added before each use, which bounds the condition of the Cholesky factor. */
const RIDGE = 1e-12;

/** The damped BFGS estimate of the Hessian of the Lagrangian. */
export interface Curvature {
  /** Forgets all, so that the next step is that of a linear programme. */
  forget(): void;
  /** Multiplies the estimate by `factor`. */
  soften(factor: number): void;
  /** The estimate, plus `floor` in the variables that `scale` multiplies. */
  hessian(scale: Float64Array, floor: number): Float64Array;
  /** stepᵀ·B·step. */
  along(step: Float64Array): number;
  /** Learns from the `change` in the gradient over a `step`. It overwrites `change`. */
  update(step: Float64Array, change: Float64Array, scale: Float64Array): void;
}

/** Makes an estimate for `n` variables that knows nothing yet. */
export function createCurvature(n: number): Curvature {
  const [matrix, ridged, product] = workspace(n * n, n * n, n);
  let known = false;

  const curvature: Curvature = {
    forget() {
      matrix.fill(0);
      known = false;
    },

    soften(factor) {
      for (let k = 0; k < matrix.length; k++) matrix[k] *= factor;
    },

    hessian(scale, floor) {
      ridged.set(matrix);
      for (let j = 0; j < n; j++) ridged[j * n + j] += RIDGE * matrix[j * n + j] + floor * scale[j] * scale[j];
      return ridged;
    },

    along(step) {
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += matrix[i * n + j] * step[j];
        product[i] = sum;
      }
      return dot(product, step);
    },

    update(step, change, scale) {
      let measured = dot(step, change);
      if (!known) {
        let changes = 0;
        let steps = 0;
        for (let j = 0; j < n; j++) {
          changes += (change[j] / scale[j]) ** 2;
          steps += (step[j] * scale[j]) ** 2;
        }
        const size = FIRST_SHARE * Math.sqrt(changes / steps);
        if (!(size > 0 && size < Infinity)) return;
        for (let j = 0; j < n; j++) matrix[j * n + j] = size * scale[j] * scale[j];
        known = true;
      }
      let expected = curvature.along(step);
      if (!(expected > 0 && Number.isFinite(measured))) {
        curvature.forget();
        return;
      }
      if (measured < expected) {
        curvature.soften(Math.max(SOFTEST, measured / expected));
        expected = curvature.along(step);
      }
      if (measured < KEPT * expected) {
        const share = ((1 - KEPT) * expected) / (expected - measured);
        for (let j = 0; j < n; j++) change[j] = share * change[j] + (1 - share) * product[j];
        measured = KEPT * expected;
      }
      for (let i = 0; i < n; i++) {
        const added = change[i] / measured;
        const removed = product[i] / expected;
        for (let j = 0; j <= i; j++) matrix[j * n + i] = matrix[i * n + j] += added * change[j] - removed * product[j];
      }
    },
  };
  return curvature;
}
