/** Scans over many linear functions fᵢ + gᵢᵀd, with the fᵢ in `values` and the gᵢ as the rows of `jacobian`. */

/** Rows that stay in cache while each column of them is read in turn. */
const BLOCK = 128;

/** Writes the largest modulus in each column of the first `end` entries. */
export function steepestSlopes(jacobian: Float64Array, end: number, slopes: Float64Array): void {
  const n = slopes.length;
  for (let first = 0; first < end; first += BLOCK * n) {
    const last = Math.min(end, first + BLOCK * n);
    for (let j = 0; j < n; j++) {
      let steepest = first ? slopes[j] : 0;
      for (let k = first + j; k < last; k += n) {
        const slope = Math.abs(jacobian[k]);
        if (slope > steepest) steepest = slope;
      }
      slopes[j] = steepest;
    }
  }
}

export function linearized(values: Float64Array, jacobian: Float64Array, step: Float64Array, row: number): number {
  const n = step.length;
  let value = values[row];
  for (let j = 0, k = row * n; j < n; j++, k++) value += jacobian[k] * step[j];
  return value;
}

/** Moves entry `k` of a list of rows uphill through its neighbours, and returns its value. */
export function climb(
  values: Float64Array,
  jacobian: Float64Array,
  step: Float64Array,
  list: number[],
  k: number,
): number {
  const from = list[k];
  let value = linearized(values, jacobian, step, from);
  for (let way = 1; way >= -1 && list[k] === from; way -= 2) {
    for (let next = from + way; next >= 0 && next < values.length; next += way) {
      const beside = linearized(values, jacobian, step, next);
      if (!(beside > value)) break;
      value = beside;
      list[k] = next;
    }
  }
  return value;
}

/**
 * Adds to the list the rows that are above the ceiling and above their neighbours, and returns the highest. The step
 * changes no function by more than `reach`.
 */
export function listPeaks(
  values: Float64Array,
  jacobian: Float64Array,
  step: Float64Array,
  list: number[],
  ceiling: number,
  reach: number,
): number | undefined {
  let worst = ceiling;
  let found: number | undefined;
  let previous = ceiling;
  let rising = false;
  for (let i = 0; i < values.length; i++) {
    let value = values[i] > ceiling - reach ? linearized(values, jacobian, step, i) : ceiling;
    if (value <= ceiling) value = ceiling;
    else if (value > previous) list[list.length - (rising ? 1 : 0)] = i;
    rising = value > previous;
    previous = value;
    if (value > worst) {
      worst = value;
      found = i;
    }
  }
  return found;
}
