import { InputError } from '@loworder/core';
import { type Complex, complex, complexDivide, complexSubtract } from './complex.js';
import { DEFAULT_DIGITS, formatNumber, formatSum, formatTerm } from './format.js';
import { polyDivide, type Polynomial } from './polynomial.js';
import { groupedRoots } from './roots.js';
import { type TransferFunction, trimmed } from './system.js';
import { taylorCoefficients } from './taylor.js';

/** The fraction residue / (s − pole)^power. */
export interface PartialFraction {
  /** The pole. */
  readonly pole: Complex;
  /** The power, from 1 up to the pole's multiplicity. */
  readonly power: number;
  /** The numerator. */
  readonly residue: Complex;
}

/** A ratio of polynomials as a polynomial plus simple fractions. */
export interface Expansion {
  /** The polynomial part; `[0]` for a strictly proper system. */
  readonly direct: Polynomial;
  /** The fractions, those of both poles of a conjugate pair included. */
  readonly fractions: readonly PartialFraction[];
}

/**
 * The partial fractions of num/den, in s or in z; any dead time is left aside. Poles that are close but distinct have
 * large residues that cancel, so compute responses with {@link stepResponse} and its kin.
 */
export function partialFractions(tf: TransferFunction): Expansion {
  const { num, den } = trimmed(tf);
  const groups = groupedRoots(den);
  const fractions = groups.flatMap(({ root: pole, multiplicity }) => {
    // The residues are the Taylor coefficients, about the pole, of num over all the other factors of den.
    const series = taylorCoefficients(num, pole, multiplicity).map((term) => complexDivide(term, complex(den[0])));
    for (const other of groups) {
      const gap = complexSubtract(pole, other.root);
      for (let times = other.root === pole ? 0 : other.multiplicity; times > 0; times--) {
        series.forEach((term, k) => (series[k] = complexDivide(k ? complexSubtract(term, series[k - 1]) : term, gap)));
      }
    }
    return series.reverse().map(({ re, im }, k) => ({ pole, power: k + 1, residue: complex(re, pole.im && im) }));
  });
  return { direct: polyDivide(num, den).quotient, fractions };
}

/** The term t^power · exp(rate·t) · (cosine · cos(frequency·t) + sine · sin(frequency·t)). */
export interface TimeTerm {
  /** The power of t. */
  readonly power: number;
  /** The real part of the pole. */
  readonly rate: number;
  /** The imaginary part of the pole, at least 0. */
  readonly frequency: number;
  /** The factor of the cosine, which for a real pole is that of the whole term. */
  readonly cosine: number;
  /** The factor of the sine. */
  readonly sine: number;
}

/** A function of time in closed form. It is 0 before `delay`, and its t counts from there. */
export interface TimeFunction {
  /** The terms to add up. */
  readonly terms: readonly TimeTerm[];
  /** The factors of …, δ″, δ′, δ: the impulses at the start. `[0]` if there are none. */
  readonly impulses: Polynomial;
  /** When it starts. */
  readonly delay: number;
}

/** The inverse Laplace transform in closed form. That of G(s)/s is the step response of G. */
export function inverseLaplace(tf: TransferFunction): TimeFunction {
  if (tf.dt !== undefined) {
    throw new InputError('mixed-time', 'A system in z is not a Laplace transform.', { mend: 'Give a system in s.' });
  }
  const { direct, fractions } = partialFractions(tf);
  const terms = fractions
    .filter(({ pole, residue }) => pole.im >= 0 && (residue.re !== 0 || residue.im !== 0))
    .map(({ pole, power, residue }) => {
      let weight = pole.im ? 2 : 1;
      for (let k = 2; k < power; k++) weight /= k;
      const [cosine, sine] = [weight * residue.re + 0, 0 - weight * residue.im];
      return { power: power - 1, rate: pole.re, frequency: pole.im, cosine, sine };
    });
  return { terms, impulses: direct, delay: tf.delay ?? 0 };
}

/** The value of a closed form at a time, without its impulses. */
export function timeFunctionValue({ terms, delay }: TimeFunction, time: number): number {
  const t = time - delay;
  if (t < 0) return 0;
  return terms.reduce(
    (sum, { power, rate, frequency, cosine, sine }) =>
      sum + t ** power * Math.exp(rate * t) * (cosine * Math.cos(frequency * t) + sine * Math.sin(frequency * t)),
    0,
  );
}

/** A closed form as text, such as `1 - exp(-t) cos(2 t) - 0.5 exp(-t) sin(2 t)`. */
export function formatTimeFunction({ terms, impulses, delay }: TimeFunction, digits = DEFAULT_DIGITS): string {
  const start = formatNumber(delay, digits);
  const elapsed = delay ? `t - ${start}` : 't';
  const t = delay ? `(${elapsed})` : 't';
  const call = (name: string, factor: number): string =>
    factor ? `${name}(${factor === 1 ? elapsed : formatTerm(factor, t, digits)})` : '';
  const written = (coefficient: number, ...factors: string[]): string[] =>
    coefficient ? [formatTerm(coefficient, factors.filter(Boolean).join(' '), digits)] : [];
  const sum = formatSum([
    ...impulses.flatMap((c, i) => written(c, `δ${"'".repeat(impulses.length - 1 - i)}(${elapsed})`)),
    ...terms.flatMap(({ power, rate, frequency, cosine, sine }) => {
      const envelope = [power > 1 ? `${t}^${power}` : power ? t : '', call('exp', rate)];
      const size = Math.hypot(cosine, sine);
      // Beside its partner, a cosine or a sine at the level of rounding is noise.
      const shown = (c: number): number => (Math.abs(c) > 8 * Number.EPSILON * size ? c : 0);
      return [
        ...written(shown(cosine), ...envelope, call('cos', frequency)),
        ...written(shown(sine), ...envelope, call('sin', frequency)),
      ];
    }),
  ]);
  return delay ? `${sum}, for t ≥ ${start}` : sum;
}
