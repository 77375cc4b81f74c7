import { solveUpper, solveUpperTransposed } from './triangular.js';
import { workspace } from './workspace.js';

/** A normal that keeps less than this share of its length beside the others depends on them. */
const DEPENDENT = 1e-13;

/**
 * The factors of Goldfarb and Idnani for a quadratic with Hessian B under equality constraints with normals C: a basis Z
 * with Z·B·Zᵀ = I, and a triangle R with Z·C = [R; 0]. Constraints come and go in O(n²).
 */
export interface ConstraintFactor {
  /** The number of constraints. */
  count: number;
  /** Starts afresh with no constraints. Returns false if the Hessian is not positive definite. */
  reset(hessian: Float64Array): boolean;
  /** Remembers Z·vector, and returns the squared length of its part that the constraints leave free; 0 if that is noise. */
  project(vector: Float64Array): number;
  /** Writes the combination of the normals that comes nearest to the vector that was last projected. */
  combination(out: Float64Array): void;
  /** Makes the vector that was last projected the last constraint. */
  append(): void;
  /** Subtracts normal `k` from a later one. */
  subtract(k: number, later: number): void;
  /** Removes constraint `k`. */
  remove(k: number): void;
  /** Minimizes gradientᵀ·step + ½·stepᵀ·B·step where Cᵀ·step = `sides`, which it overwrites with the multipliers. */
  minimize(gradient: Float64Array, sides: Float64Array, step: Float64Array): void;
}

/** Makes the factors for `n` variables. */
export function createConstraintFactor(n: number): ConstraintFactor {
  const [image, basis, triangle] = workspace(n, n * n, n * n);

  const factor: ConstraintFactor = {
    count: 0,

    reset(hessian) {
      factor.count = 0;
      // Z is the inverse of the Cholesky factor, a row at a time.
      for (let i = 0; i < n; i++) {
        let pivot = hessian[i * n + i];
        for (let k = 0; k < i; k++) {
          let sum = 0;
          for (let j = 0; j <= k; j++) sum += basis[k * n + j] * hessian[i * n + j];
          image[k] = sum;
          pivot -= sum * sum;
        }
        if (!(pivot > 0 && pivot < Infinity)) return false;
        const inverse = 1 / Math.sqrt(pivot);
        for (let j = 0; j < n; j++) {
          let sum = j === i ? 1 : 0;
          for (let k = j; k < i; k++) sum -= image[k] * basis[k * n + j];
          basis[i * n + j] = sum * inverse;
        }
      }
      return true;
    },

    project(vector) {
      const { count } = factor;
      let free = 0;
      let whole = 0;
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += basis[i * n + j] * vector[j];
        image[i] = sum;
        whole += sum * sum;
        if (i >= count) free += sum * sum;
      }
      return free > DEPENDENT * DEPENDENT * whole ? free : 0;
    },

    combination(out) {
      for (let k = 0; k < factor.count; k++) out[k] = image[k];
      solveUpper(triangle, n, out, factor.count);
    },

    append() {
      const last = factor.count++;
      for (let i = n - 1; i > last; i--) {
        if (image[i] === 0) continue;
        image[i - 1] = rotate(basis, (i - 1) * n, n, n, image[i - 1], image[i]);
      }
      for (let i = 0; i <= last; i++) triangle[i * n + last] = image[i];
    },

    subtract(k, later) {
      for (let i = 0; i <= k; i++) triangle[i * n + later] -= triangle[i * n + k];
    },

    remove(k) {
      const count = --factor.count;
      for (let j = k; j < count; j++) for (let i = 0; i <= j + 1; i++) triangle[i * n + j] = triangle[i * n + j + 1];
      for (let i = k; i < count; i++) {
        const above = triangle[i * n + i];
        const below = triangle[(i + 1) * n + i];
        rotate(triangle, i * n + i, n, count - i, above, below);
        rotate(basis, i * n, n, n, above, below);
      }
    },

    minimize(gradient, sides, step) {
      const { count } = factor;
      factor.project(gradient);
      solveUpperTransposed(triangle, n, sides, count);
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += sides[i] * basis[i * n + j];
        for (let i = count; i < n; i++) sum -= image[i] * basis[i * n + j];
        step[j] = sum;
      }
      for (let i = 0; i < count; i++) sides[i] = -sides[i] - image[i];
      solveUpper(triangle, n, sides, count);
    },
  };
  return factor;
}

/** Rotates `count` entries from `first` on with those one row of `width` below, as turns (x, y) into (length, 0). */
function rotate(matrix: Float64Array, first: number, width: number, count: number, x: number, y: number): number {
  const length = Math.sqrt(x * x + y * y);
  if (!length) return 0;
  const cos = x / length;
  const sin = y / length;
  for (let k = first; k < first + count; k++) {
    const above = matrix[k];
    const below = matrix[k + width];
    matrix[k] = cos * above + sin * below;
    matrix[k + width] = cos * below - sin * above;
  }
  return length;
}
