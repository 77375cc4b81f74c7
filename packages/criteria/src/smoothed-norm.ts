import type { LeastSquaresObjective, VectorFunction } from '@loworder/core';
import { scaleRow } from './weighting.js';

/** Each stage narrows the rounded corner by this factor. */
const NARROWING = 10;

/** The stages end when rounding the corners can cost no more than this share of the sum, outliers clipped. */
const ACCURACY = 1e-7;

/** By then the corner is narrower than the rounding of the errors. */
const MAX_STAGES = 16;

/** Enough errors to find a typical one. */
const MEDIAN_SAMPLES = 255;

/** Where most errors are tiny and a few are not, the corner starts no narrower than this share of their mean. */
const SHARE_OF_MEAN = 1 / 30;

/** A typical error, which outliers do not move, and the size past which an error counts as one. */
function measure(x: Float64Array, errors: Float64Array, jacobian: Float64Array): { typical: number; wild: number } {
  const stride = Math.ceil(errors.length / MEDIAN_SAMPLES);
  const sample = errors
    .filter((_, i) => i % stride === 0)
    .map(Math.abs)
    .sort();
  const median = sample[sample.length >> 1];
  // Doubling any one variable moves no error by much more than this.
  let wild = median / SHARE_OF_MEAN;
  for (let k = 0; k < jacobian.length; k++) wild = Math.max(wild, Math.abs(jacobian[k] * x[k % x.length]));
  wild ||= Infinity;
  const mean = errors.reduce((sum, error) => sum + Math.min(wild, Math.abs(error)), 0) / errors.length;
  return { typical: Math.max(median, SHARE_OF_MEAN * mean), wild };
}

/**
 * Σ|e|ᵖ for 1 ≤ p < 2 as a series of sums of squares, with the corner at e = 0 rounded over a width that shrinks.
 *
 * With u = e/width, each term is φ = u·atan(u)·(1 + u²)^((p − 1)/2). It is split into a residual whose squared slope is
 * φ″/2, exactly so for p = 1, and a rest that is gathered into one last residual. So a Gauss–Newton step is Newton's step
 * for the sum, where plain reweighting would converge only linearly.
 */
export function* smoothedNorms(errors: VectorFunction, p: number): Generator<LeastSquaresObjective, void, unknown> {
  const { dimension: n, size, inDomain } = errors;
  const tail = (2 * (p - 1)) / p;
  let widest = Infinity;
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    // The first evaluation, at the start of the stage, fixes the width. Doing it here would cost one more.
    let width = 0;
    let cap = Infinity;
    const best = { cost: Infinity, accurate: true };
    const evaluate: VectorFunction['evaluate'] = (x, values, jacobian) => {
      const last = size * n;
      errors.evaluate(x, values.subarray(0, size), jacobian.subarray(0, last));
      if (!width) {
        const { typical, wild } = measure(x, values.subarray(0, size), jacobian.subarray(0, last));
        width = Math.min(widest, typical) || 1;
        cap = (wild / width) ** p;
      }
      const unit = Math.sqrt((2 / Math.PI) * width ** p);
      let cost = 0;
      let rest = 0;
      let bias = 0;
      let tame = 0;
      jacobian.fill(0, last);
      for (let i = 0; i < size; i++) {
        const u = values[i] / width;
        const angle = Math.atan(u);
        const turn = 1 / (1 + u * u);
        const growth = p === 1 ? 1 : turn ** ((1 - p) / 2);
        const term = u * angle * growth;
        const slope = growth * (angle + u * turn * (1 + (p - 1) * u * angle));
        const residual = Math.sign(u) * Math.sqrt(tail * term + (1 - tail) * angle * angle);
        const restSlope = ((1 - tail) * (slope - 2 * angle * turn)) / width;
        for (let j = 0; j < n; j++) jacobian[last + j] += restSlope * jacobian[i * n + j];
        const residualSlope = residual ? (tail * slope + (1 - tail) * 2 * angle * turn) / (2 * residual) : 1;
        scaleRow(jacobian, n, i, (unit * residualSlope) / width);
        values[i] = unit * residual;
        rest += (1 - tail) * Math.max(0, term - angle * angle);
        cost += term;
        tame += Math.min(term, cap);
        bias += term * turn;
      }
      values[size] = unit * Math.sqrt(rest);
      scaleRow(jacobian, n, size, rest && unit / (2 * Math.sqrt(rest)));
      if (cost < best.cost) Object.assign(best, { cost, accurate: bias <= ACCURACY * tame });
    };
    yield { form: 'least-squares', dimension: n, size: size + 1, inDomain, evaluate };
    if (best.accurate) return;
    widest = width / NARROWING;
  }
}
