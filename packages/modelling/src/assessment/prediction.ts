import { frequencyResponse, heldResponse, stepResponse } from '@loworder/algebra';
import { toUserFreeResponse, toUserModel } from '../model/conversion.js';
import { LinearLeastSquares } from '../model/least-squares.js';
import type { Model, Structure } from '../model/structure.js';
import type { Plan } from '../plan.js';
import type { FitResult } from '../result.js';
import type { FrequencySource, Source, TimeSource } from '../source/source.js';
import { RESPONSES } from '../source/system.js';

/** The part of a result that predicts samples. */
export type Prediction = Pick<FitResult, 'model' | 'operatingPoint' | 'freeResponse'>;

/** What was to be fitted and what the model gives. For a frequency response, a real and an imaginary row each. */
export interface Comparison {
  readonly rows: 1 | 2;
  readonly reference: Float64Array;
  readonly fitted: Float64Array;
  /** What each sample's error is divided by, if anything. */
  readonly divisors?: Float64Array;
}

export function toPrediction(found: Model, structure: Structure, { problem, source, units }: Plan): Prediction {
  const converted = toUserModel(found, structure, units);
  // A dead time that was given comes back as it was given, not as rounded by two changes of unit.
  const model = typeof problem.model.delay === 'number' ? { ...converted, delay: problem.model.delay } : converted;
  if (source.kind === 'frequency' || source.system) return { model };
  const operatingPoint = { input: source.restInput, output: units.baseline + units.error * found.offset };
  if (!found.free.length) return { model, operatingPoint };
  return { model, operatingPoint, freeResponse: toUserFreeResponse(found, structure, units) };
}

function elapsed({ time }: TimeSource): Float64Array {
  return time[0] ? time.map((instant) => instant - time[0]) : time;
}

function predictInTime({ model, operatingPoint, freeResponse }: Prediction, source: TimeSource): Comparison {
  const { input, first, output } = source;
  const fitted = input ? heldResponse(model, source.time, input) : RESPONSES[source.signal](model, elapsed(source));
  const free = freeResponse && stepResponse(freeResponse, elapsed(source));
  if (operatingPoint) for (let i = 0; i < fitted.length; i++) fitted[i] += operatingPoint.output + (free ? free[i] : 0);
  return first
    ? { rows: 1, reference: output.subarray(first), fitted: fitted.subarray(first) }
    : { rows: 1, reference: output, fitted };
}

function predictInFrequency(
  { model }: Prediction,
  { frequency, real, imaginary, relative }: FrequencySource,
): Comparison {
  const response = frequencyResponse(model, frequency);
  const rows = new Float64Array(2 * frequency.length);
  return {
    rows: 2,
    reference: rows.map((_, row) => (row % 2 ? imaginary : real)[row >> 1]),
    fitted: rows.map((_, row) => (row % 2 ? response[row >> 1].im : response[row >> 1].re)),
    divisors: relative ? real.map((re, i) => Math.hypot(re, imaginary[i])) : undefined,
  };
}

/** Simulates the returned coefficients afresh, in the user's units, so that the figures check the search. */
export function predict(prediction: Prediction, source: Source): Comparison {
  return source.kind === 'time' ? predictInTime(prediction, source) : predictInFrequency(prediction, source);
}

/** A held-out part continues the fitted record. A second record has an offset, and any free response, of its own. */
export function predictValidation(prediction: Prediction, validation: TimeSource): Comparison {
  if (validation.first > 0) return predictInTime(prediction, validation);
  const { model, freeResponse } = prediction;
  const operatingPoint = { input: validation.restInput, output: validation.restOutput ?? 0 };
  const { reference, fitted } = predictInTime({ model, operatingPoint }, validation);
  const { den } = model;
  // sᵏ/den for k from 1 gives the decaying modes; with an integrator k = 0 gives a drift, and the offset the constant.
  const lowest = den[den.length - 1] === 0 ? 0 : 1;
  const modes = Array.from({ length: freeResponse ? den.length - 1 : 0 }, (_, k) =>
    stepResponse({ num: [1, ...new Array<number>(k + lowest).fill(0)], den }, elapsed(validation)),
  );
  const basis = validation.restOutput === undefined ? [fitted.map(() => 1), ...modes] : modes;
  const count = basis.length;
  const matrix = new Float64Array(count * fitted.length).map((_, at) => basis[at % count][Math.floor(at / count)]);
  const solver = new LinearLeastSquares(count, undefined);
  const amounts = new Float64Array(count);
  solver.reduce(
    matrix,
    fitted.map((value, i) => value - reference[i]),
  );
  solver.solve(amounts);
  return {
    rows: 1,
    reference,
    fitted: fitted.map((value, i) => basis.reduce((sum, mode, k) => sum + amounts[k] * mode[i], value)),
  };
}
