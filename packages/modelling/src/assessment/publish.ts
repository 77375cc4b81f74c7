import { type Complex, isHurwitz, roots } from '@loworder/algebra';
import { UnsolvedError } from '@loworder/core';
import type { Model, Structure } from '../model/structure.js';
import type { Plan } from '../plan.js';
import { envelope } from '../response/envelope.js';
import { denominator, polesOf } from '../search/poles.js';
import { type Prediction, toPrediction } from './prediction.js';

/** The least damping ratio of a stable model. With less, rounding its coefficients could make it unstable. */
const LEAST_DAMPING = 1e-9;

/** The damping ratios to try in turn. Pairs that nearly coincide are more sensitive to rounding, and need more. */
const DAMPINGS = [2e-9, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3];

/** A term of the numerator that has this share of the response is rounding. */
const ROUNDING = 1e-12;

/** A model as it is returned. */
interface Published {
  readonly best: Model;
  readonly prediction: Prediction;
  readonly poles: Complex[];
}

/** An undamped oscillation draws a stable model right up to the axis. This holds it a safe distance away. */
function withDamping(model: Model, { steadyState }: Structure, least: number): Model {
  const den = denominator(polesOf(model.den).map(({ re, im }) => ({ re: Math.min(re, -least * im), im })));
  const num = model.num.map((value, k) => (k === 0 && steadyState !== undefined ? steadyState * den[0] : value));
  return { ...model, den, num, routh: undefined };
}

/** An exact fit with zeros to spare leaves leading terms that are only rounding, and would show as zeros near infinity. */
function withoutRounding(model: Model, { order, integrators }: Structure): Model {
  const scale = new Float64Array(order + 1);
  envelope(model.den, order, scale);
  const sizes = model.num.map((value, k) => Math.abs(value) / scale[Math.max(0, k - integrators)]);
  const floor = ROUNDING * Math.max(...sizes);
  const last = sizes.findLastIndex((size) => size > floor);
  return last + 1 < sizes.length ? { ...model, num: model.num.slice().fill(0, last + 1) } : model;
}

/** The model in the user's units, with its poles, once its coefficients are known to be finite and stable. */
export function publish(plan: Plan, structure: Structure, found: Model): Published {
  for (const damping of [0, ...DAMPINGS]) {
    const best = withoutRounding(damping ? withDamping(found, structure, damping) : found, structure);
    const prediction = toPrediction(best, structure, plan);
    const { num, den } = prediction.model;
    if (!num.every(Number.isFinite) || !den.every(Number.isFinite)) break;
    const poles = roots(den);
    const isSafe = (): boolean =>
      poles.every(({ re, im }) => re <= -LEAST_DAMPING * im) && isHurwitz(den.slice(0, structure.order + 1));
    if (!structure.stable || isSafe()) return { best, prediction, poles };
  }
  const reason = 'The coefficients of the model do not fit in double precision.';
  throw new UnsolvedError('precision', reason, {
    mend: 'Use fewer poles, or a unit of time nearer to the time constants.',
  });
}
