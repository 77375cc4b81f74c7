import { dot } from '@loworder/numerics';

/** Entries of the tableau are of order 1, and those below this are rounding error. */
const ZERO = 1e-14;

/** Bland's rule cannot cycle, and takes a few pivots a row; the bound is against rounding. */
const PIVOTS_PER_ROW = 50;

/** Products of gradients no longer than 1 are at least −1, so this makes them all positive. */
const SHIFT = 2;

function pivot(tableau: readonly Float64Array[], row: Float64Array, column: number): void {
  const divisor = row[column];
  for (let j = 0; j < row.length; j++) row[j] /= divisor;
  for (const other of tableau) {
    const share = other === row ? 0 : other[column];
    for (let j = 0; j < row.length; j++) other[j] -= share * row[j];
  }
}

/**
 * The weights α ≥ 0, summing to 1, that maximize the least of gₘᵀ·Σ αₗgₗ: equations 9 to 12 of the minimax paper. No
 * gradient may be longer than 1. Returns nothing if the simplex method reaches its bound.
 *
 * The programme is a matrix game with the payoff A = [gₘᵀgₗ + SHIFT], so α is the dual solution, normalized, of
 * "maximize Σu with Au ≤ 1 and u ≥ 0", which is feasible at u = 0.
 */
export function solveWeights(gradients: readonly Float64Array[]): Float64Array | undefined {
  const k = gradients.length;
  const last = 2 * k;
  const rows = gradients.map((gradient, m) => {
    const row = new Float64Array(last + 1);
    row.set(gradients.map((other) => dot(gradient, other) + SHIFT));
    row[k + m] = row[last] = 1;
    return row;
  });
  const costs = new Float64Array(last + 1).fill(-1, 0, k);
  const basis = rows.map((_, m) => k + m);
  for (let count = 0; count < PIVOTS_PER_ROW * k; count++) {
    const column = costs.findIndex((cost) => cost < -ZERO);
    if (column < 0) return costs.slice(k, last).map((dual) => Math.max(0, dual) / costs[last]);
    let leaving = -1;
    let least = Infinity;
    for (let m = 0; m < k; m++) {
      if (rows[m][column] <= ZERO) continue;
      const ratio = Math.max(0, rows[m][last]) / rows[m][column];
      if (ratio < least || (ratio === least && basis[m] < basis[leaving])) [leaving, least] = [m, ratio];
    }
    if (leaving < 0) break;
    pivot([...rows, costs], rows[leaving], column);
    basis[leaving] = column;
  }
  return undefined;
}
