import type { Polynomial } from '@loworder/algebra';

/**
 * Builds the Routh array from its last row up, R[k − 1] = r[k]·w·R[k] + R[k + 1], and returns the sum of the top two rows.
 * With `only`, it keeps just the terms that hold that r, which is the derivative by its logarithm.
 */
function climb(ratios: readonly number[], only: number): number[] {
  const n = ratios.length;
  const p = ratios.concat(1);
  for (let i = 0; i < n; i++) p[i] = 0;
  // The two current rows interleave in p: the upper one starts at index k + 1, and the new one at k.
  for (let k = n - 1; k >= 0; k--) {
    for (let i = k; i <= n; i += 2) p[i] = (k === only ? 0 : p[i]) + (i < n ? ratios[k] * p[i + 1] : 0);
    if (k === only) for (let i = k + 1; i <= n; i += 2) p[i] = 0;
  }
  return p;
}

/**
 * The stable polynomial with constant term 1 whose Routh parameters have these logarithms, and its derivative by each.
 * Every real vector gives a stable polynomial and every stable polynomial has one, so a search needs no constraint.
 */
export function fromRouth(logarithms: ArrayLike<number>): { polynomial: number[]; derivatives: number[][] } {
  const ratios: number[] = [];
  for (let k = 0; k < logarithms.length; k++) ratios.push(Math.exp(logarithms[k]));
  return { polynomial: climb(ratios, -1), derivatives: ratios.map((_, k) => climb(ratios, k)) };
}

/** The logarithms of the Routh parameters; not finite where the polynomial is not stable. */
export function toRouth(polynomial: Polynomial): number[] {
  const p = polynomial.slice();
  const logarithms: number[] = [];
  for (let k = 0; k + 1 < p.length; k++) {
    const ratio = p[k] / p[k + 1];
    for (let i = k + 2; i + 1 < p.length; i += 2) p[i] -= ratio * p[i + 1];
    logarithms.push(Math.log(ratio));
  }
  return logarithms;
}
