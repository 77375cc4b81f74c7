import { aberth, scalePolynomial } from './aberth.js';
import { type Complex, complex, complexAbs } from './complex.js';
import { type Polynomial, polyTrim } from './polynomial.js';
import { multiplicityAt } from './taylor.js';

const EPSILON = Number.EPSILON;

/** A point counts as a root if changing each coefficient by this fraction can make it one. */
export const LAST_DIGIT = 2 * EPSILON;

/** The running error bounds are of first order, so a verdict must clear them by this factor. */
const CLEARANCE = 8;

/**
 * Whether every root is inside a region, and stays there when the coefficients change in their last digit. The
 * recursions below leave the close cases to this.
 */
function rootsClear(p: Polynomial, isInside: (z: Complex) => boolean, boundaryNear: (z: Complex) => Complex): boolean {
  const { scaled, unit } = scalePolynomial(p);
  return aberth(scaled).every(({ root }) => {
    const z = complex(root.re * unit, root.im * unit);
    const { re, im } = boundaryNear(z);
    return isInside(z) && multiplicityAt(scaled, complex(re / unit, im / unit), LAST_DIGIT, 1) === 0;
  });
}

/**
 * Whether every root of p has a negative real part (Routh's test). The answer does not depend on the unit of time.
 * A root that is on the imaginary axis to within the rounding of the coefficients counts as on it.
 */
export function isHurwitz(p: Polynomial): boolean {
  const a = polyTrim(p);
  const sign = Math.sign(a[0]);
  const errors: number[] = [];
  for (let i = 0; i < a.length; i++) {
    a[i] *= sign;
    if (!(a[i] > 0 && a[i] < Infinity)) return false;
    errors.push(EPSILON * a[i]);
  }
  // Routh's two current rows lie interleaved in `a`, from position k on.
  for (let k = 0; k + 3 < a.length; k++) {
    const ratio = a[k] / a[k + 1];
    const ratioError = errors[k] / a[k] + errors[k + 1] / a[k + 1] + 2 * EPSILON;
    for (let i = k + 2; i + 1 < a.length; i += 2) {
      a[i] -= ratio * a[i + 1];
      errors[i] += ratio * (errors[i + 1] + Math.abs(a[i + 1]) * ratioError) + EPSILON * Math.abs(a[i]);
    }
    if (a[k + 2] < -CLEARANCE * errors[k + 2]) return false;
    if (!(a[k + 2] > CLEARANCE * errors[k + 2])) {
      return rootsClear(
        p,
        ({ re, im }) => re < -2 * LAST_DIGIT * im,
        ({ im }) => complex(0, im),
      );
    }
  }
  return true;
}

/**
 * Whether every root of p is inside the unit circle (the Schur–Cohn test). A root that is on the circle to within the
 * rounding of the coefficients counts as on it, so z² − 1.905z + 0.905 fails whichever way its digits were rounded.
 */
export function isSchur(p: Polynomial): boolean {
  let a = polyTrim(p);
  if (a[0] === 0 || !a.every(Number.isFinite)) return false;
  let errors = a.map((c) => EPSILON * Math.abs(c));
  for (let m = a.length - 1; m > 0; m--) {
    const reflection = a[m] / a[0];
    const size = Math.abs(reflection);
    const error = (errors[m] + size * errors[0]) / Math.abs(a[0]) + 2 * EPSILON * size;
    if (size === Infinity || size > 1 + CLEARANCE * error) return false;
    if (!(size < 1 - CLEARANCE * error)) {
      return rootsClear(
        p,
        (z) => complexAbs(z) < 1 - 2 * LAST_DIGIT,
        (z) => complex(z.re / complexAbs(z), z.im / complexAbs(z)),
      );
    }
    const next: number[] = [];
    const nextErrors: number[] = [];
    for (let i = 0; i < m; i++) {
      next.push(a[i] - reflection * a[m - i]);
      nextErrors.push(errors[i] + size * errors[m - i] + error * Math.abs(a[m - i]) + EPSILON * Math.abs(next[i]));
    }
    a = next;
    errors = nextErrors;
  }
  return true;
}
