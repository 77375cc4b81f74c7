import { InputError } from '@loworder/core';
import { norm, workspace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, distance } from './complex.js';
import { coupledStates, restrict } from './coupling.js';
import { hessenbergEigenvalues } from './eigenvalues.js';
import { reduceToHessenberg } from './hessenberg.js';
import { balance, type Realization } from './realization.js';
import { createResolvent } from './resolvent.js';

/** The rounding in a matrix and in its reduction, as a share of its norm. */
const ROUNDING = 4 * Number.EPSILON;

/** How far that can move even a triple eigenvalue, as a share of the norm. */
const REACH = 1e-5;

/** An eigenvalue. One that rounding could have moved off the stability boundary is put back on it. */
export interface Eigenvalue {
  readonly value: Complex;
  readonly isMarginal: boolean;
}

/** The points of the boundary that an eigenvalue may belong at: that of an integrator, and the nearest. */
function boundaryPoints(value: Complex, isSampled: boolean): Complex[] {
  if (!isSampled) return [complex(0), complex(0, value.im)];
  const modulus = complexAbs(value);
  return modulus ? [complex(1), complex(value.re / modulus, value.im / modulus)] : [];
}

/** The eigenvalues of one set of coupled states, which is destroyed. */
function blockSpectrum(block: Realization, isSampled: boolean): Eigenvalue[] {
  const { n, a } = block;
  balance(block);
  const largest = a.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const unit = largest ? 2 ** Math.floor(Math.log2(largest)) : 1;
  for (let i = 0; i < a.length; i++) a[i] /= unit;
  const size = norm(a);
  block.b.fill(0);
  reduceToHessenberg(block);
  const solve = createResolvent(block);
  const x = workspace(n, n);
  // A point is an eigenvalue of a matrix within ε of A exactly when (point − A)⁻¹ has a norm of 1/ε or more.
  const couldBeEigenvalue = (re: number, im: number): boolean => {
    x.forEach((part, k) => part.forEach((_, i) => (part[i] = Math.cos((i + 1) * (i + 2 + k)))));
    solve(complex(re / unit, im / unit), x);
    return !(Math.hypot(norm(x[0]), norm(x[1])) * ROUNDING * size < 1);
  };
  return hessenbergEigenvalues(a, n).map(({ re, im }) => {
    const value = complex(re * unit, im * unit);
    const place = boundaryPoints(value, isSampled).find((point) => {
      const gap = distance(point, value) / unit;
      if (gap <= ROUNDING * size) return true;
      // The point itself may be another eigenvalue, so the way to it is tried too. Conjugates get the same answer.
      const [from, to] = [Math.abs(value.im), Math.abs(point.im)];
      const isOpen = (share: number): boolean =>
        couldBeEigenvalue(value.re + share * (point.re - value.re), from + share * (to - from));
      return gap <= REACH * size && [0.41, 0.73, 1].every(isOpen);
    });
    return { value: place ?? value, isMarginal: place !== undefined };
  });
}

/** The eigenvalues of `a`. Each set of coupled states is solved alone, so a slow mode does not feel a fast one's rounding. */
export function spectrum(realization: Realization, isSampled: boolean): Eigenvalue[] {
  if (!realization.a.every(Number.isFinite)) {
    throw new InputError('bad-value', 'An entry of A is not a finite number.', { mend: 'Give finite entries.' });
  }
  return coupledStates(realization).flatMap((states) => blockSpectrum(restrict(realization, states), isSampled));
}

/** The number of eigenvalues at s = 0, or at z = 1. */
export function countIntegrators(realization: Realization, isSampled: boolean): number {
  return spectrum(realization, isSampled).filter(({ value }) => value.re === Number(isSampled) && !value.im).length;
}
