import { dot, norm, solveInPlace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, conjugate, distance } from './complex.js';
import { eigenvalues } from './eigenvalues.js';
import { type Polynomial, zerosAtOrigin } from './polynomial.js';
import { realize } from './realization.js';
import { roots } from './roots.js';
import { isHurwitz, isSchur, LAST_DIGIT } from './stability.js';
import { isStateSpace, LIMITS, type StateSpace, type System, type TransferFunction, trimmed } from './system.js';
import { multiplicityAt, taylorCoefficients } from './taylor.js';
import { toTransferFunction } from './to-transfer-function.js';

/** A steady state this much larger than the input suggests may come from an integrator that rounding has hidden. */
const SUSPECT_GROWTH = 1e10;

/** The poles, by rising modulus, each complex one followed by its conjugate. Those that a zero cancels are included. */
export function poles(system: System): Complex[] {
  if (!isStateSpace(system)) return roots(trimmed(system).den);
  return eigenvalues(realize(system))
    .filter(({ value }) => value.im >= 0)
    .map(({ value: { re, im }, error }) => complex(Math.abs(re) <= error ? 0 : re, im))
    .sort((a, b) => complexAbs(a) - complexAbs(b))
    .flatMap((pole) => (pole.im ? [pole, conjugate(pole)] : [pole]));
}

/** The finite zeros, in the order of {@link roots}. A state-space model must suit {@link toTransferFunction}. */
export function zeros(system: System): Complex[] {
  return roots(toTransferFunction(system).num);
}

/**
 * Whether every pole is strictly in the left half plane, or inside the unit circle for a system in z. An integrator is
 * not stable, nor is a pole that a zero cancels or that is on the boundary to within rounding.
 */
export function isStable(system: System): boolean {
  const isSampled = system.dt !== undefined;
  if (!isStateSpace(system)) return isSampled ? isSchur(system.den) : isHurwitz(system.den);
  return eigenvalues(realize(system)).every(
    ({ value, error }) => (isSampled ? complexAbs(value) - 1 : value.re) < -error,
  );
}

/** The first term of p about s = 0 or z = 1 that is not zero. */
function lowestTerm(p: Polynomial, isSampled: boolean): { power: number; coefficient: number } {
  if (!isSampled) return { power: zerosAtOrigin(p), coefficient: p[p.length - 1 - zerosAtOrigin(p)] };
  const power = multiplicityAt(p, complex(1), LAST_DIGIT, p.length - 1);
  return { power, coefficient: taylorCoefficients(p, complex(1), power + 1)[power].re };
}

function rationalGain(tf: TransferFunction): number {
  const { num, den, dt } = trimmed(tf);
  const above = lowestTerm(num, dt !== undefined);
  const below = lowestTerm(den, dt !== undefined);
  if (above.coefficient === 0 || above.power > below.power) return 0;
  return (above.coefficient / below.coefficient) * (above.power < below.power ? Infinity : 1);
}

function stateSpaceGain(system: StateSpace): number {
  const { n, a, b, c, d } = realize(system);
  const rest = complex(system.dt === undefined ? 0 : 1);
  const expected = norm(b) / (norm(a) + rest.re);
  for (let i = 0; i < n; i++) a[i * n + i] -= rest.re;
  const gain = solveInPlace(a, b, n) ? d - dot(c, b) : Infinity;
  const integrates =
    gain === Infinity ||
    (norm(b) > SUSPECT_GROWTH * expected &&
      eigenvalues(realize(system)).some(({ value, error }) => distance(value, rest) <= error));
  if (!integrates) return gain;
  return n <= LIMITS.convertedStates ? rationalGain(toTransferFunction(system)) : Infinity;
}

/**
 * The gain at s = 0, or at z = 1: where the step response of a stable system ends. It is ±Infinity for a system that
 * integrates, and Infinity for any model of more than 30 states with a pole there.
 */
export function dcGain(system: System): number {
  return isStateSpace(system) ? stateSpaceGain(system) : rationalGain(system);
}
