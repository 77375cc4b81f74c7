import { type Complex, complexAbs, type Polynomial, type TransferFunction } from '@loworder/algebra';
import {
  FORMAT_VERSION,
  InputError,
  type Interruption,
  type Plugin,
  type Result,
  type Signal,
  stopSignal,
  UnsolvedError,
  within,
} from '@loworder/core';
import { type Condition, degreeBound, type Plane } from './condition.js';
import { interpolationMatrix } from './matrix.js';
import { type CentralZeros, maximumEntropyZeros, middlePoint } from './maximum-entropy.js';
import { leastGamma } from './pick.js';
import { type InterpolationProblem, readData, validator } from './problem.js';
import { readSpectralZeros } from './read.js';
import { toBounded } from './transforms.js';
import { conditionError, solveAndVerify, TOLERANCE, type Verified } from './verified.js';

/** Room above the Pick bound where no γ is given. Close to the bound every interpolant is nearly the same all-pass. */
const DEFAULT_ROOM = 1.5;

const BEYOND_PRECISION =
  'The problem is beyond double precision. Use fewer conditions, spectral zeros further from the boundary, or data further from the Pick bound.';

/** What the `interpolate` solver returns. Polynomials are in the problem's plane, highest power first. */
export interface InterpolationResult extends Result {
  /** Where the interpolant is analytic. */
  readonly plane: Plane;
  /** Whether it is bounded or positive real. */
  readonly kind: 'bounded' | 'positive-real';
  /** The function b/a, with a monic denominator. In the z plane its `dt` is 1. */
  readonly interpolant: TransferFunction;
  /** The degree bound, one less than the number of conditions. */
  readonly degree: number;
  /** The bound on |f|; `null` for positive-real data. */
  readonly gamma: number | null;
  /** The Pick bound, which γ must exceed; `null` for positive-real data. */
  readonly leastGamma: number | null;
  /** The roots of the spectral factor, conjugates included. */
  readonly spectralZeros: readonly Complex[];
  /** The ρ of γ²·a·a* − b·b* = ρ·ρ*, or of a·b* + b·a* = ρ·ρ*. White noise through ρ/a has the given covariances. */
  readonly spectralFactor: Polynomial;
  /** The point at which this interpolant has the most entropy of all; `null` if that is not claimed. */
  readonly entropyAt: CentralZeros['entropyAt'];
  /** The matrix K, for which b = K·a. */
  readonly matrix: readonly (readonly number[])[];
  /** Relative errors, measured on the returned coefficients; `null` where the measurement itself failed. */
  readonly errors: {
    /** The largest miss of a value or derivative. */
    readonly conditions: number | null;
    /** The change in the spectral factor on recovering it, which also shows stability and the bound. */
    readonly roundTrip: number | null;
  };
}

function chooseZeros(problem: InterpolationProblem, conditions: readonly Condition[], plane: Plane): CentralZeros {
  const { spectralZeros } = problem;
  if (!spectralZeros) return maximumEntropyZeros(conditions, plane);
  const zeros = within(['spectralZeros'], () => readSpectralZeros(spectralZeros, plane));
  const degree = degreeBound(conditions);
  if (zeros.length > degree) {
    throw new InputError('bad-value', `With their conjugates these are ${zeros.length} zeros, for degree ${degree}.`, {
      path: ['spectralZeros'],
      mend: `Give at most ${degree}, or add conditions.`,
    });
  }
  while (zeros.length < degree) zeros.push(middlePoint(conditions, plane));
  return { zeros, entropyAt: null };
}

function solveOrThrow(...args: Parameters<typeof solveAndVerify>): Verified {
  const found = solveAndVerify(...args);
  if (!found) throw new UnsolvedError('beyond-precision', 'No interpolant was found.', { mend: BEYOND_PRECISION });
  return found;
}

type Solution = Verified & Pick<InterpolationResult, 'gamma' | 'leastGamma'>;

/** A problem, read and checked. */
interface Task {
  readonly conditions: Condition[];
  readonly plane: Plane;
  readonly zeros: readonly Complex[];
  readonly signal: Signal;
}

function solveBounded({ conditions, plane, zeros, signal }: Task, given?: number): Solution {
  const least = leastGamma(conditions, plane, signal);
  const gamma = given ?? (DEFAULT_ROOM * least || 1);
  if (!(gamma > least)) {
    throw new UnsolvedError('gamma-too-small', `No function that meets the conditions stays below ${gamma}.`, {
      path: ['gamma'],
      mend: `Give a gamma above ${Number(least.toPrecision(7))}, the Pick bound.`,
    });
  }
  return { ...solveOrThrow(conditions, gamma, plane, zeros, signal), gamma, leastGamma: least };
}

function solvePositiveReal({ conditions, plane, zeros, signal }: Task, key: string): Solution {
  const values = conditions.map(({ taylor }) => taylor[0]);
  const level = Math.exp(values.reduce((sum, value) => sum + Math.log(complexAbs(value)), 0) / values.length);
  const bounded = values.every(({ re }) => re > 0) ? toBounded(conditions, level) : undefined;
  if (!bounded || !(leastGamma(bounded, plane, signal) < 1)) {
    const matrix = key === 'covariances' ? 'Toeplitz' : 'Pick';
    throw new UnsolvedError(
      'not-positive-real',
      `No strictly positive-real function fits these data: their ${matrix} matrix is not positive definite.`,
      { path: [key], mend: key === 'covariances' ? 'Raise the first lag.' : 'Raise the real parts of the values.' },
    );
  }
  const found = solveOrThrow(bounded, 1, plane, zeros, signal);
  const lead = found.den[0] + found.num[0];
  const num = found.den.map((a, i) => (level * (a - found.num[i])) / lead);
  const den = found.den.map((a, i) => (a + found.num[i]) / lead);
  return {
    num,
    den,
    spectralFactor: found.spectralFactor.map((entry) => (Math.sqrt(2 * level) * entry) / lead),
    conditionError: conditionError(num, den, conditions, level, plane),
    roundTripError: found.roundTripError,
    gamma: null,
    leastGamma: null,
  };
}

function listShortfalls({ conditionError: missed, roundTripError: changed }: Verified): string[] {
  const faults: string[] = [];
  if (missed > TOLERANCE.conditions) faults.push(`miss a condition by ${missed.toExponential(1)} of its size`);
  if (changed === Infinity) faults.push('cannot be shown to be stable and within their bound');
  else if (changed > TOLERANCE.roundTrip)
    faults.push(`give the spectral factor back only to ${changed.toExponential(1)}`);
  return faults.length ? [`The coefficients ${faults.join(' and ')}. ${BEYOND_PRECISION}`] : [];
}

/**
 * Finds the stable rational function of bounded degree that meets some conditions and has the given spectral zeros.
 * The result is verified on its coefficients, and is `unsolved` where double precision does not reach.
 *
 * @param input - The problem.
 * @param interruption - A signal or a time limit.
 * @throws `InputError` on a bad problem, and `UnsolvedError` where the Pick test fails or the work is stopped.
 */
export function interpolate(input: InterpolationProblem, interruption: Interruption = {}): InterpolationResult {
  const signal = stopSignal(interruption);
  const problem = validator.parse(input);
  const { conditions, plane, bounded } = readData(problem);
  const { zeros, entropyAt } = chooseZeros(problem, conditions, plane);
  const task = { conditions, plane, zeros, signal };
  const solution = bounded
    ? solveBounded(task, problem.gamma)
    : solvePositiveReal(task, problem.covariances ? 'covariances' : 'conditions');
  const shortfalls = listShortfalls(solution);
  const finite = (error: number): number | null => (Number.isFinite(error) ? error : null);
  // Adding 0 turns −0, which JSON cannot carry, into 0.
  const plain = (p: Polynomial): Polynomial => p.map((entry) => entry + 0);
  const noMaximum = !problem.spectralZeros && entropyAt === null;
  return {
    format: FORMAT_VERSION,
    solver: 'interpolate',
    status: shortfalls.length ? 'unsolved' : 'solved',
    plane,
    kind: bounded ? 'bounded' : 'positive-real',
    interpolant: { num: plain(solution.num), den: plain(solution.den), ...(plane === 'z' && { dt: 1 }) },
    degree: zeros.length,
    gamma: solution.gamma,
    leastGamma: solution.leastGamma,
    spectralZeros: zeros.map(({ re, im }) => ({ re: re + 0, im: im + 0 })),
    spectralFactor: plain(solution.spectralFactor),
    entropyAt,
    matrix: interpolationMatrix(conditions, plane).map(plain),
    errors: { conditions: finite(solution.conditionError), roundTrip: finite(solution.roundTripError) },
    shortfalls,
    warnings: noMaximum
      ? [
          'No interpolant of this degree has the maximum entropy, which takes a real interior point and none on the boundary. Default spectral zeros were used.',
        ]
      : [],
  };
}

/** Contributes the `interpolate` solver. */
export const plugin: Plugin = {
  name: '@loworder/nevanlinna-pick',
  apiVersion: 1,
  solvers: [
    {
      name: 'interpolate',
      description: 'Nevanlinna-Pick interpolation with a degree constraint, and covariance extension',
      schema: () => validator.jsonSchema(),
      solve: (problem, context) => interpolate(problem as InterpolationProblem, context),
    },
  ],
};
