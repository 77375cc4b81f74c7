import { type Complex, isHurwitz, polyTrim, roots } from '@loworder/algebra';
import { FORMAT_VERSION, type StopReason, UnsolvedError } from '@loworder/core';
import { samplesOf } from '../model/criterion-errors.js';
import { lowerOrder, type Model, type Structure } from '../model/structure.js';
import type { Measure, Plan } from '../plan.js';
import type { FitCertificate, FitResult, OrderRow } from '../result.js';
import type { Found } from '../search/find-model.js';
import { denominator, polesOf } from '../search/poles.js';
import { isMeasured, samplePoints } from '../source/source.js';
import { predict, type Prediction, predictValidation, toPrediction } from './prediction.js';
import { processTerms } from './process-terms.js';
import { accuracyOf, errorsOf } from './residuals.js';
import { judgeSearch } from './shortfalls.js';
import { HAS_STANDARD_ERRORS, standardErrors } from './standard-errors.js';
import { warningsFor } from './warnings.js';

/** The least damping ratio of a stable model. With less, rounding its coefficients could make it unstable. */
const LEAST_DAMPING = 1e-9;

/** An undamped oscillation draws a stable model right up to the axis. This holds it a safe distance away. */
function keepStable(model: Model, { steadyState }: Structure): Model {
  const den = denominator(polesOf(model.den).map(({ re, im }) => ({ re: Math.min(re, -LEAST_DAMPING * im), im })));
  const num = model.num.map((value, k) => (k === 0 && steadyState !== undefined ? steadyState * den[0] : value));
  return { ...model, den, num, routh: undefined };
}

/** The model in the user's units, with its poles, once its coefficients are known to be finite and stable. */
function publish(
  plan: Plan,
  structure: Structure,
  best: Model,
  isMoved = false,
): { best: Model; prediction: Prediction; poles: Complex[] } {
  const prediction = toPrediction(best, structure, plan);
  const { num, den } = prediction.model;
  if ([...num, ...den].every(Number.isFinite)) {
    const poles = roots(den);
    if (structure.stable && !isMoved && poles.some(({ re, im }) => re > -LEAST_DAMPING * im)) {
      return publish(plan, structure, keepStable(best, structure), true);
    }
    if (!structure.stable || isHurwitz(den.slice(0, structure.order + 1))) return { best, prediction, poles };
  }
  const reason = 'The coefficients of the model do not fit in double precision.';
  throw new UnsolvedError('precision', reason, {
    mend: 'Use fewer poles, or a unit of time nearer to the time constants.',
  });
}

function pointOf({ model }: Measure, found: Model): Float64Array {
  const x = new Float64Array(model.dimension);
  model.encode(found, x);
  return x;
}

function integralErrors(measure: Measure, found: Model): Float64Array {
  const { size, dimension } = measure.errors;
  const errors = new Float64Array(size);
  measure.errors.evaluate(pointOf(measure, found), errors, new Float64Array(size * dimension));
  return errors;
}

function certify(
  { criterion: { criterion, options }, source }: Plan,
  measure: Measure,
  found: Model,
): FitCertificate | undefined {
  const certificate = measure.model.dimension
    ? criterion.certify?.(measure.errors, pointOf(measure, found), options)
    : undefined;
  if (!certificate) return undefined;
  const points = samplePoints(source);
  const active = certificate.active.map(({ index, error, multiplier }) => ({
    [source.kind]: points[index],
    error,
    multiplier,
  }));
  return { active, residual: certificate.residual };
}

function orderRows(plan: Plan, { tried, chosen }: NonNullable<Found['orders']>): OrderRow[] {
  return tried.map(({ order, accuracy: { rms, fitPercent }, score }) => {
    const { integrators, terms } = lowerOrder(plan.structure, order);
    return {
      poles: order + integrators,
      zeros: terms - 1,
      rms,
      fitPercent,
      ...(score !== undefined && { score }),
      chosen: order === chosen?.order,
    };
  });
}

/** Builds the result. Its figures come from the coefficients that it returns, not from the search. */
export function assess(plan: Plan, found: Found, evaluations: number, stopReason: StopReason): FitResult {
  const { problem, source, units } = plan;
  const { criterion, options } = plan.criterion;
  const { structure, measure } = found;
  const { best, prediction, poles } = publish(plan, structure, found.model);
  const { model } = prediction;
  const comparison = predict(prediction, source);
  const errors = errorsOf(comparison);
  const accuracy = accuracyOf(comparison, errors);
  const points = samplePoints(source);
  const uncertainty =
    isMeasured(source) && HAS_STANDARD_ERRORS.includes(criterion.name) && standardErrors(plan, structure, best);
  const certificate = measure && certify(plan, measure, best);
  const { shortfalls, warnings } = judgeSearch(plan, found, stopReason, accuracy.fitPercent);
  const result: FitResult = {
    format: FORMAT_VERSION,
    solver: 'fit',
    ...(problem.title !== undefined && { title: problem.title }),
    status: shortfalls.length ? 'unsolved' : 'solved',
    ...prediction,
    poles,
    zeros: polyTrim(model.num).length > 1 ? roots(model.num) : [],
    process: processTerms(model, poles),
    criterion: criterion.name,
    cost:
      plan.integral && measure
        ? criterion.cost(integralErrors(measure, best), {}, options)
        : criterion.cost(errors, samplesOf(source, units.error), options),
    ...accuracy,
    ...(!isMeasured(source) &&
      source.kind === 'time' && { time: { end: points[points.length - 1], samples: source.time.length } }),
    ...(uncertainty && { standardErrors: uncertainty }),
    ...(certificate && { certificate }),
    ...(plan.validation && { validation: accuracyOf(predictValidation(prediction, plan.validation)) }),
    ...(found.orders && { orders: orderRows(plan, found.orders) }),
    optimizer: plan.optimizer.optimizer.name,
    stopReason,
    evaluations,
    shortfalls,
    warnings,
  };
  warnings.push(...warningsFor(result, plan, errors));
  return result;
}
