import type { LeastSquaresObjective, VectorFunction } from '@loworder/core';
import { largestError } from './minimax.js';

/** A term below e to this power, beside one of 1, changes neither the sum nor its residuals. */
const NEGLIGIBLE_EXPONENT = -75;

/** Whether `here` is a maximum above zero or a minimum below it. The last sample of a level stretch stands for it. */
function isExtremum(before: number, here: number, after: number): boolean {
  return here > 0 ? here >= before && here > after : here < 0 && here <= before && here < after;
}

/**
 * Σ|w·e/largest|ᵖ, as in equation 6 of Bandler, Markettos and Srinivasan (1973): no term exceeds 1 and one equals it, so
 * no p overflows or underflows the sum. The terms go into `terms`, if given.
 */
function normalizedSum(
  errors: Float64Array,
  weights: Float64Array | undefined,
  largest: number,
  { p, extremaOnly }: Norm,
  terms?: Float64Array,
): number {
  const least = largest * Math.exp(NEGLIGIBLE_EXPONENT / p);
  const at = (i: number): number => (i === errors.length ? 0 : weights ? weights[i] * errors[i] : errors[i]);
  let sum = 0;
  for (let i = 0, before = 0, here = at(0); i < errors.length; i++) {
    const after = at(i + 1);
    const counts = Math.abs(here) > least && (!extremaOnly || isExtremum(before, here, after));
    const term = counts ? (Math.abs(here) / largest) ** p : 0;
    if (terms) terms[i] = term;
    sum += term;
    before = here;
    here = after;
  }
  return sum;
}

/** Which norm, and of which samples. */
export interface Norm {
  readonly p: number;
  readonly extremaOnly: boolean;
}

/** ‖w·e‖ₚ. */
export function pNorm(errors: Float64Array, weights: Float64Array | undefined, norm: Norm): number {
  const largest = largestError(errors, weights);
  return largest * normalizedSum(errors, weights, largest, norm) ** (1 / norm.p);
}

/**
 * Residuals whose length is F = ‖e‖ₚ: c·F·|e/F|^(p/2) for each sample, and |1 − 2/p|·F. With c = 2√(p − 1)/p their
 * Gauss–Newton Hessian is that of F² for linear errors, so a least-squares method converges as Newton's would.
 */
export function pNormResiduals(errors: VectorFunction, norm: Norm, terms: Float64Array): LeastSquaresObjective {
  const { dimension: n, size, inDomain } = errors;
  const { p } = norm;
  const c = (2 * Math.sqrt(p - 1)) / p;
  const last = size * n;
  const evaluate: VectorFunction['evaluate'] = (x, values, jacobian) => {
    const e = values.subarray(0, size);
    errors.evaluate(x, e, jacobian.subarray(0, last));
    const largest = largestError(e, undefined);
    const sum = normalizedSum(e, undefined, largest, norm, terms);
    const length = largest * sum ** (1 / p);
    // The last row first holds the gradient of F (equation 7).
    jacobian.fill(0, last);
    for (let i = 0; i < size; i++) {
      if (!terms[i]) continue;
      const slope = ((terms[i] / sum) * length) / e[i];
      for (let j = 0; j < n; j++) jacobian[last + j] += slope * jacobian[i * n + j];
    }
    for (let i = 0; i < size; i++) {
      const share = terms[i] && c * Math.sign(e[i]) * Math.sqrt(terms[i] / sum);
      const own = share && (share * (p / 2) * length) / e[i];
      const common = share * (1 - p / 2);
      for (let j = 0; j < n; j++) jacobian[i * n + j] = own * jacobian[i * n + j] + common * jacobian[last + j];
      values[i] = share * length;
    }
    values[size] = (1 - 2 / p) * length;
    for (let j = 0; j < n; j++) jacobian[last + j] *= 1 - 2 / p;
  };
  return { form: 'least-squares', dimension: n, size: size + 1, inDomain, evaluate };
}
