import { complex } from '@loworder/algebra';
import { InputError, within } from '@loworder/core';
import { type CommonKeys, commonKeys, createValidator, type Validator } from '@loworder/schema';
import * as z from 'zod/mini';
import { checkConditions, type Condition, degreeBound, type Plane } from './condition.js';
import { type ComplexInput, complexSchema, readComplex, readPoint } from './read.js';

/** The work grows with the cube of the degree, and accuracy has ended well before this for all but the mildest data. */
const MAX_DEGREE = 100;

/** A condition as a problem writes it. The same at the conjugate point is implied. */
export interface InterpolationCondition {
  /** The point, or `infinity`. */
  readonly at: ComplexInput;
  /** The value there. */
  readonly value: ComplexInput;
  /** The first derivative, the second, and so on. At infinity they are with respect to 1/z or 1/s. */
  readonly derivatives?: readonly ComplexInput[];
}

/** A problem for the `interpolate` solver. It has either `conditions` or `covariances`. */
export interface InterpolationProblem extends CommonKeys {
  /** Where the interpolant is analytic: outside the unit circle (`z`, the default) or in the right half-plane (`s`). */
  readonly plane?: Plane;
  /** Whether |f| < γ there (`bounded`, the default) or Re f > 0 (`positive-real`). */
  readonly kind?: 'bounded' | 'positive-real';
  /** The bound on |f|; 1.5 times the least one if absent. */
  readonly gamma?: number;
  /** What the interpolant must do. */
  readonly conditions?: readonly InterpolationCondition[];
  /** The lags c₀, c₁, … of a covariance sequence to extend. */
  readonly covariances?: readonly number[];
  /** The spectral zeros, with conjugates implied; those of the maximum-entropy solution if absent. */
  readonly spectralZeros?: readonly ComplexInput[];
}

export const validator: Validator<InterpolationProblem> = createValidator((describe) =>
  z.strictObject({
    ...commonKeys(describe),
    plane: describe(
      z.optional(z.enum(['z', 's'])),
      'Where the interpolant is analytic: outside the unit circle (z, the default) or in the right half-plane (s).',
    ),
    kind: describe(
      z.optional(z.enum(['bounded', 'positive-real'])),
      'Whether |f| < gamma there (bounded, the default) or Re f > 0 (positive-real).',
    ),
    gamma: describe(z.optional(z.number().check(z.positive())), 'The bound on |f|; 1.5 times the least one if absent.'),
    conditions: describe(
      z.optional(
        z
          .array(
            z.strictObject({
              at: describe(complexSchema(), 'The point, such as 2, 1 + 2i or infinity. Its conjugate is implied.'),
              value: describe(complexSchema(), 'The value there.'),
              derivatives: describe(
                z.optional(z.array(complexSchema()).check(z.maxLength(MAX_DEGREE))),
                'The first derivative, the second, and so on. At infinity they are with respect to 1/z or 1/s.',
              ),
            }),
          )
          .check(z.maxLength(MAX_DEGREE + 1)),
      ),
      'What the interpolant must do.',
    ),
    covariances: describe(
      z.optional(z.array(z.number()).check(z.minLength(1), z.maxLength(MAX_DEGREE + 1))),
      'In place of conditions: the lags c0, c1, ... of a covariance sequence to extend.',
    ),
    spectralZeros: describe(
      z.optional(z.array(complexSchema()).check(z.maxLength(MAX_DEGREE))),
      'The spectral zeros, with conjugates implied; those of the maximum-entropy solution if absent.',
    ),
  }),
);

function readCondition({ at, value, derivatives = [] }: InterpolationCondition): Condition {
  let factorial = 1;
  const higher = derivatives.map((derivative, k) => {
    const { re, im } = within(['derivatives', k], () => readComplex(derivative));
    factorial *= k + 1;
    return complex(re / factorial, im / factorial);
  });
  return { at: within(['at'], () => readPoint(at)), taylor: [within(['value'], () => readComplex(value)), ...higher] };
}

/** The data of a problem as conditions. Covariances are those of the positive-real c₀/2 + c₁/z + c₂/z² + … */
export function readData(problem: InterpolationProblem): { conditions: Condition[]; plane: Plane; bounded: boolean } {
  const { covariances, plane = 'z', kind = covariances ? 'positive-real' : 'bounded' } = problem;
  const refuse = (key: string, reason: string): never => {
    throw new InputError('conflicting-keys', reason, { path: [key], mend: 'Leave this key out.' });
  };
  if (kind !== 'bounded' && problem.gamma !== undefined) refuse('gamma', 'A positive-real function has no bound.');
  if (covariances) {
    if (problem.conditions) refuse('conditions', 'The covariances already say what to interpolate.');
    if (plane !== 'z') refuse('plane', 'Covariances are extended in the z plane.');
    if (kind === 'bounded') refuse('kind', 'Covariances are extended by a positive-real function.');
    const taylor = covariances.map((lag, k) => complex(k ? lag : lag / 2));
    return { conditions: [{ at: 'infinity', taylor }], plane, bounded: false };
  }
  const conditions = (problem.conditions ?? []).map((input, i) =>
    within(['conditions', i], () => readCondition(input)),
  );
  checkConditions(conditions, plane);
  if (degreeBound(conditions) > MAX_DEGREE) {
    throw new InputError('too-large', `These conditions call for degree ${degreeBound(conditions)}.`, {
      path: ['conditions'],
      mend: `Give at most ${MAX_DEGREE + 1}, with derivatives and conjugates counted.`,
    });
  }
  return { conditions, plane, bounded: kind === 'bounded' };
}
