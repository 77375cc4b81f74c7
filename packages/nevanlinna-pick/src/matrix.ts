import { complexAbs } from '@loworder/algebra';
import { UnsolvedError } from '@loworder/core';
import { multiplySquare, solveInPlace, workspace } from '@loworder/numerics';
import { checkConditions, type Condition, degreeBound, isReal, monomialSeries, type Plane } from './condition.js';
import { multiplySeries } from './series.js';

/**
 * The size to expect of each coefficient, as in a stable polynomial with roots as large as the points. Rows scaled for
 * such a polynomial give pivots that keep small coefficients accurate when the points span many decades.
 */
function expectedSizes(conditions: readonly Condition[], plane: Plane, degree: number): number[] {
  const sizes = new Array<number>(degree + 1).fill(1);
  const moduli = conditions
    .flatMap(({ at, taylor }) => taylor.flatMap(() => (isReal(at) ? [at] : [at, at])))
    .map((at) => (at === 'infinity' ? Infinity : complexAbs(at)))
    .sort((a, b) => b - a);
  const proper = moduli.filter((modulus) => modulus > 0 && modulus < Infinity);
  if (plane === 'z' || !proper.length) return sizes;
  const clamped = moduli.map((modulus) => Math.min(Math.max(modulus, proper[proper.length - 1]), proper[0]));
  for (let j = 1; j <= degree; j++) sizes[j] = sizes[j - 1] * Math.sqrt(clamped[j - 1] * clamped[j]);
  return sizes;
}

/**
 * The matrix K of Nagamune and Blomqvist's equation 48: b/a meets the conditions exactly when b = K·a. Both are
 * coefficient vectors, highest power first, with as many entries as there are conditions.
 *
 * @param conditions - What the function must do.
 * @param plane - Where it is analytic.
 */
export function interpolationMatrix(conditions: readonly Condition[], plane: Plane = 'z'): number[][] {
  checkConditions(conditions, plane);
  const degree = degreeBound(conditions);
  const size = degree + 1;
  const sizes = expectedSizes(conditions, plane, degree);
  const area = size * size;
  const [vandermonde, weighted, matrix, correction] = workspace(area, area, area, area);
  let row = 0;
  for (const { at, taylor } of conditions) {
    const monomials = monomialSeries(at, taylor.length, degree);
    const products = monomials.map((monomial) => multiplySeries(monomial, taylor));
    for (let k = 0; k < taylor.length; k++) {
      for (const part of isReal(at) ? (['re'] as const) : (['re', 'im'] as const)) {
        const scale = monomials.reduce((sum, monomial, j) => sum + Math.abs(monomial[k][part]) * sizes[j], 0);
        // A power of two scales without rounding.
        const factor = 2 ** -Math.round(Math.log2(scale));
        for (let j = 0; j < size; j++) {
          vandermonde[row * size + j] = monomials[j][k][part] * factor;
          weighted[row * size + j] = products[j][k][part] * factor;
        }
        row++;
      }
    }
  }
  // The second pass is a step of iterative refinement.
  for (let pass = 0; pass < 2; pass++) {
    multiplySquare(vandermonde, matrix, size, correction);
    for (let i = 0; i < area; i++) correction[i] = weighted[i] - correction[i];
    if (!solveInPlace(vandermonde.slice(), correction, size, size)) {
      throw new UnsolvedError('beyond-precision', 'Double precision cannot tell these conditions apart.', {
        mend: 'Give fewer conditions, or points that lie further apart.',
      });
    }
    for (let i = 0; i < area; i++) matrix[i] += correction[i];
  }
  return sizes.map((_, i) => sizes.map((_, j) => matrix[i * size + j]));
}
