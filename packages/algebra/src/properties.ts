import { dot, norm, solveInPlace } from '@loworder/numerics';
import { type Complex, complex, complexAbs, conjugate } from './complex.js';
import { type Polynomial, zerosAtOrigin } from './polynomial.js';
import { realize } from './realization.js';
import { roots } from './roots.js';
import { countIntegrators, spectrum } from './spectrum.js';
import { isHurwitz, isSchur, LAST_DIGIT } from './stability.js';
import { isStateSpace, LIMITS, type StateSpace, type System, type TransferFunction, trimmed } from './system.js';
import { multiplicityAt, taylorCoefficients } from './taylor.js';
import { polynomialsOf, toTransferFunction } from './to-transfer-function.js';

/** A steady state this much larger than the input suggests may come from an integrator that rounding has hidden. */
const SUSPECT_GROWTH = 1e10;

/** The poles, by rising modulus, each complex one followed by its conjugate. Those that a zero cancels are included. */
export function poles(system: System): Complex[] {
  if (!isStateSpace(system)) return roots(trimmed(system).den);
  return spectrum(realize(system), system.dt !== undefined)
    .map(({ value }) => value)
    .filter(({ im }) => im >= 0)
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
  return spectrum(realize(system), isSampled).every(
    ({ value, isMarginal }) => !isMarginal && (isSampled ? complexAbs(value) < 1 : value.re < 0),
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
  const isSampled = system.dt !== undefined;
  const realization = realize(system);
  const { n, b, c, d } = realization;
  // In z − 1, the steady state is at the origin as it is in s.
  const shifted = realization.a.map((entry, at) => (isSampled && at % (n + 1) === 0 ? entry - 1 : entry));
  const state = b.slice();
  const isSolved = solveInPlace(shifted.slice(), state, n);
  const isSuspect = !isSolved || norm(state) * norm(realization.a) > SUSPECT_GROWTH * norm(b);
  const integrators = isSuspect ? countIntegrators(realization, isSampled) : 0;
  if (isSolved && !integrators) return d - dot(c, state);
  return n <= LIMITS.convertedStates
    ? rationalGain(polynomialsOf({ ...realization, a: shifted }, integrators))
    : Infinity;
}

/**
 * The gain at s = 0, or at z = 1: where the step response of a stable system ends. It is ±Infinity for a system that
 * integrates, and Infinity for any model of more than 30 states with a pole there.
 */
export function dcGain(system: System): number {
  return isStateSpace(system) ? stateSpaceGain(system) : rationalGain(system);
}
