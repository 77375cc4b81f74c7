import { type Complex, complex, complexAbs } from '@loworder/algebra';
import { InputError, within } from '@loworder/core';
import { type Point, readComplex, readPoint } from '@loworder/nevanlinna-pick';
import type { ConditionInput } from './keys.js';

/** A point of the unit circle typed to six digits may fall this far inside it. */
const CIRCLE_SLACK = 1e-6;

/** The demand that S(at) = value, at a point in the upper half of the plant's own plane. */
export interface SensitivityCondition {
  readonly at: Point;
  readonly value: Complex;
}

function readCondition(input: ConditionInput, dt: number | undefined): SensitivityCondition {
  const at = within(['at'], () => readPoint(input.at));
  const value = within(['value'], () => readComplex(input.value));
  if ((at === 'infinity' || at.im === 0) && value.im !== 0) {
    throw new InputError('bad-condition', 'S is real at a real point.', {
      path: ['value'],
      mend: 'Give a real value.',
    });
  }
  if (at === 'infinity') return { at, value };
  const radius = complexAbs(at);
  if (dt ? radius < 1 - CIRCLE_SLACK : at.re < 0) {
    throw new InputError('bad-condition', 'The point lies in the stable region, where S has its poles.', {
      path: ['at'],
      mend: dt
        ? 'Give a point z on or outside the unit circle; frequency ω is at z = exp(iω·dt).'
        : 'Give a point with a real part of 0 or more; frequency ω is at ωi.',
    });
  }
  const stretch = dt && radius < 1 ? 1 / radius : 1;
  return {
    at: complex(stretch * at.re, stretch * Math.abs(at.im)),
    value: at.im < 0 ? complex(value.re, -value.im) : value,
  };
}

/** Reads the `conditions` of a problem. `dt` is the sample time of the plant, if it has one. */
export function readConditions(
  conditions: readonly ConditionInput[] | undefined,
  dt: number | undefined,
): SensitivityCondition[] {
  return (conditions ?? []).map((input, i) => within(['conditions', i], () => readCondition(input, dt)));
}
