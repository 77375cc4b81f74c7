import { dot } from '@loworder/numerics';
import { solveWeights } from './linear-programme.js';

/** Each function's value and gradient at a point, and the largest value. */
export interface Survey {
  readonly x: Float64Array;
  readonly cost: number;
  readonly values: Float64Array;
  readonly jacobian: Float64Array;
}

/** The outcome of the linear programme for some of the highest functions. */
export interface Direction {
  /** A unit vector along which they all fall; absent where there is none, since their gradients balance. */
  readonly downhill: Float64Array | undefined;
  /** The optimum of the programme, relative to the square of the longest gradient. */
  readonly rate: number;
  /** How far the lowest of them lies below the maximum, as a distance along the longest gradient. */
  readonly gap: number;
}

/** Below this rate the programme's own rounding error decides the sign. */
const BALANCED = 1e-13;

/** A function that falls at this share of the programme's rate would add next to nothing to it. */
const FAST_ENOUGH = 0.999;

export function gradientOf({ x, jacobian }: Survey, i: number): Float64Array {
  return jacobian.subarray(i * x.length, (i + 1) * x.length);
}

/** The indices of the functions, highest first: of all, or only of the ripples, the local maxima of their curve. */
export function rank(values: Float64Array, ripplesOnly: boolean): number[] {
  const isRipple = (i: number): boolean => !(values[i - 1] >= values[i] || values[i + 1] > values[i]);
  return Array.from(values.keys())
    .filter((i) => !ripplesOnly || isRipple(i))
    .sort((a, b) => values[b] - values[a]);
}

/**
 * The directions for the highest function, the highest two, and so on down `ranking`, until their gradients balance.
 * A function that the last direction already lowers as fast as the rest is passed over: the search would be the same.
 */
export function* directions(here: Survey, ranking: readonly number[]): Generator<Direction> {
  const { x, cost, values } = here;
  const taken: number[] = [];
  // Gradients can balance once there are n + 1. More than a few times that many are taken only on a dense curve.
  for (let next = ranking.at(0); next !== undefined && taken.length < 4 * (x.length + 1);) {
    taken.push(next);
    const longest = Math.max(...taken.map((i) => Math.hypot(...gradientOf(here, i)))) || 1;
    const gradients = taken.map((i) => gradientOf(here, i).map((entry) => entry / longest));
    const weights = solveWeights(gradients);
    if (!weights) return;
    const sum = x.map((_, j) => gradients.reduce((total, gradient, l) => total + weights[l] * gradient[j], 0));
    const rate = Math.min(...gradients.map((gradient) => dot(gradient, sum)));
    const gap = (cost - Math.min(...taken.map((i) => values[i]))) / longest;
    const length = Math.hypot(...sum);
    yield { downhill: rate > BALANCED ? sum.map((entry) => -entry / length) : undefined, rate, gap };
    if (!(rate > BALANCED)) return;
    next = ranking.find((i) => dot(gradientOf(here, i), sum) / longest < FAST_ENOUGH * rate && !taken.includes(i));
  }
}
