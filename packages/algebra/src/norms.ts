import { UnsolvedError } from '@loworder/core';
import { dot, multiplyVector, norm, workspace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, complexDivide, complexLog, conjugate, distance } from './complex.js';
import { frequencyEvaluator } from './frequency-response.js';
import { reduceToHessenberg } from './hessenberg.js';
import { isStable, poles } from './properties.js';
import { realize } from './realization.js';
import { type ComplexVector, createResolvent } from './resolvent.js';
import { isProper, isStateSpace, type System, trimmed } from './system.js';

/** One pass through the poles is exact. Further ones take up what rounding in the poles left over. */
const MOST_PASSES = 50;

/** A pole in z this near the origin counts as on it. Any shift is valid; a near one only converges faster. */
const NEAR_ORIGIN = 1e-8;

/** Writes factor·x + y into `out`. */
function addScaled([re, im]: ComplexVector, factor: Complex, x: ComplexVector, y?: ComplexVector): void {
  for (let i = 0; i < re.length; i++) {
    const next = factor.re * x[0][i] - factor.im * x[1][i] + (y ? y[0][i] : 0);
    im[i] = factor.re * x[1][i] + factor.im * x[0][i] + (y ? y[1][i] : 0);
    re[i] = next;
  }
}

/**
 * The H₂ norm: the root of the energy of the impulse response, or in z of the sum of the squared response to a unit
 * pulse. It is Infinity for a system that is unstable or, in s, has feedthrough.
 *
 * The response is expanded in the orthonormal rational functions that its own poles define (Takenaka and Malmquist),
 * so the result is a sum of squares, and holds for repeated poles.
 */
export function h2Norm(system: System): number {
  if (!isProper(system) || !isStable(system)) return Infinity;
  const isSampled = system.dt !== undefined;
  const realization = realize(system);
  reduceToHessenberg(realization);
  const { n, a, b, c, d } = realization;
  if (d !== 0 && !isSampled) return Infinity;
  const solve = createResolvent(realization);
  const [rest, v] = [workspace(n, n), workspace(n, n)];
  const shifts = poles(system);
  rest[0].set(b);
  let energy = d * d;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const before = energy;
    for (const pole of shifts) {
      v.forEach((part, k) => part.set(rest[k]));
      if (isSampled) {
        const shift = complexAbs(pole) > NEAR_ORIGIN ? pole : complex(0);
        if (shift === pole) {
          const mirror = complexDivide(complex(1), conjugate(pole));
          solve(mirror, v);
          addScaled(v, mirror, v);
        }
        energy += (1 - complexAbs(shift) ** 2) * (dot(c, v[0]) ** 2 + dot(c, v[1]) ** 2);
        v.forEach((part, k) => multiplyVector(a, part, rest[k]));
        addScaled(rest, complex(-shift.re, -shift.im), v, rest);
      } else {
        solve(complex(-pole.re, pole.im), v);
        energy -= 2 * pole.re * (dot(c, v[0]) ** 2 + dot(c, v[1]) ** 2);
        addScaled(rest, complex(2 * pole.re), v, rest);
      }
    }
    const isSpent = norm(rest[0]) + norm(rest[1]) <= Number.EPSILON * norm(b);
    if (isSpent || energy - before <= Number.EPSILON * energy) return Math.sqrt(energy);
  }
  throw new UnsolvedError('no-convergence', 'The H2 norm did not settle, since the poles are too ill-conditioned.');
}

/** A step of the grid as a share of the distance to the nearest pole, which bounds how fast the response can turn. */
const STRIDE = 0.15;

/** This many times past the fastest pole the gain only approaches its limit. */
const REACH = 1e4;

/** Between two points of such a grid the gain cannot rise from this share of the peak to above it. */
const CONTENDER = 0.8;

/** Each step shrinks the bracket to 0.618, and the error of a smooth peak to the square of that. */
const GOLDEN_STEPS = 40;

/** The largest value of a function with one peak between two points. */
function goldenPeak(gain: (frequency: number) => number, from: number, to: number): number {
  let inner = from + 0.382 * (to - from);
  let peak = gain(inner);
  for (let k = 0; k < GOLDEN_STEPS; k++) {
    if (Math.abs(to - inner) < Math.abs(from - inner)) [from, to] = [to, from];
    const trial = inner + 0.382 * (to - inner);
    const value = gain(trial);
    if (value > peak) [from, inner, peak] = [inner, trial, value];
    else to = trial;
  }
  return peak;
}

function feedthrough(system: System): number {
  if (isStateSpace(system)) return system.D;
  const { num, den } = trimmed(system);
  return num.length === den.length ? num[0] / den[0] : 0;
}

/**
 * The H∞ norm: the largest gain at any frequency, or Infinity for a system that is unstable or improper. The search
 * crowds its frequencies around each pole, so it does not miss a narrow resonance, and then refines each high peak.
 */
export function hInfinityNorm(system: System): number {
  if (!isProper(system) || !isStable(system)) return Infinity;
  const { dt } = system;
  const found = poles(system).filter(({ im }) => im >= 0);
  // In z, zeros alone can make the gain ripple once for each pole at the origin.
  const widest = dt === undefined ? Infinity : 1 / (dt * (found.length + 1));
  const inS = dt === undefined ? found : found.map(complexLog).map(({ re, im }) => complex(re / dt, im / dt));
  const end = dt === undefined ? REACH * Math.max(0, ...found.map(complexAbs)) : Math.PI / dt;
  const grid: number[] = [];
  for (let w = 0; w < end;) {
    grid.push(w);
    const nearest = inS.reduce((least, pole) => Math.min(least, distance(pole, complex(0, w))), widest);
    w += Math.max(STRIDE * nearest, 2 * Number.EPSILON * w, Number.MIN_VALUE);
  }
  grid.push(end);
  const evaluate = frequencyEvaluator(system);
  const gain = (frequency: number): number => complexAbs(evaluate(frequency));
  const gains = grid.map(gain);
  let peak = gains.reduce((a, b) => Math.max(a, b), dt === undefined ? Math.abs(feedthrough(system)) : 0);
  gains.forEach((value, i) => {
    const [before, after] = [Math.max(0, i - 1), Math.min(grid.length - 1, i + 1)];
    if (value < CONTENDER * peak || value < gains[before] || value < gains[after]) return;
    peak = Math.max(peak, goldenPeak(gain, grid[before], grid[after]));
  });
  return peak;
}
