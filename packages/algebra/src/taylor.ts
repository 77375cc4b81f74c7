import { type Complex, complexAbs } from './complex.js';
import type { Polynomial } from './polynomial.js';

/** 2²⁷ + 1, which splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 134217729;

/** What rounding took from `product`, the computed a · b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** What rounding took from `sum`, the computed a + b (Knuth). */
function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What rounding takes from a·b + c·d + e. */
function stepError(a: number, b: number, c: number, d: number, e: number): number {
  const ab = a * b;
  const cd = c * d;
  return (
    productError(a, b, ab) + productError(c, d, cd) + sumError(ab, cd, ab + cd) + sumError(ab + cd, e, ab + cd + e)
  );
}

/**
 * The first Taylor coefficients of p about z: p(z), p′(z), p″(z)/2, …. Horner's rule carries its own rounding errors
 * along, so the result is as if computed with twice the digits.
 */
export function taylorCoefficients(p: Polynomial, z: Complex, count: number): Complex[] {
  const terms = Array.from({ length: count }, () => ({ re: 0, im: 0, lostRe: 0, lostIm: 0 }));
  const source = { re: 0, im: 0, lostRe: 0, lostIm: 0 };
  for (const coefficient of p) {
    source.re = coefficient;
    for (let k = count - 1; k >= 0; k--) {
      const term = terms[k];
      const added = k ? terms[k - 1] : source;
      const { re, im, lostRe, lostIm } = term;
      term.re = re * z.re + -im * z.im + added.re;
      term.im = re * z.im + im * z.re + added.im;
      term.lostRe = lostRe * z.re - lostIm * z.im + added.lostRe + stepError(re, z.re, -im, z.im, added.re);
      term.lostIm = lostRe * z.im + lostIm * z.re + added.lostIm + stepError(re, z.im, im, z.re, added.im);
    }
  }
  return terms.map(({ re, im, lostRe, lostIm }) => ({ re: re + lostRe, im: im + lostIm }));
}

/** How many times z is a root of p, at most `limit`, if each coefficient may be off by this relative `tolerance`. */
export function multiplicityAt(p: Polynomial, z: Complex, tolerance: number, limit: number): number {
  const sizes = taylorCoefficients(p.map(Math.abs), { re: complexAbs(z), im: 0 }, limit);
  const first = taylorCoefficients(p, z, limit).findIndex((term, k) => !(complexAbs(term) <= tolerance * sizes[k].re));
  return first < 0 ? limit : first;
}
