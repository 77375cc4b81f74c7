import type { Complex, System } from '@loworder/algebra';
import type { Registry } from '@loworder/core';
import { type Comparison, predict, predictValidation } from './assessment/prediction.js';
import { errorsOf } from './assessment/residuals.js';
import type { FitProblem } from './problem.js';
import type { FitResult } from './result.js';
import { fitProblem } from './schema.js';
import { readSource } from './source/read-source.js';
import { samplePoints, type TimeSource } from './source/source.js';

/** A response in time beside the model's, at the samples. */
export interface TimeCurves {
  /** The sample times. */
  readonly time: Float64Array;
  /** The input, where the source is a record that has one. */
  readonly input?: Float64Array;
  /** The response that was fitted. */
  readonly reference: Float64Array;
  /** The model's response, with the operating point and any free response. */
  readonly fitted: Float64Array;
  /** `fitted` minus `reference`. */
  readonly error: Float64Array;
}

/** A measured frequency response beside the model's. */
export interface FrequencyCurves {
  /** The frequencies, in rad per unit of time. */
  readonly frequency: Float64Array;
  /** The response that was fitted. */
  readonly reference: readonly Complex[];
  /** The model's response. */
  readonly fitted: readonly Complex[];
  /** The size of the error, relative unless the problem says otherwise. */
  readonly error: Float64Array;
}

/** What there is to plot of a fit. It has either `response` or `spectrum`. */
export interface FitCurves {
  /** For a system or a record. */
  readonly response?: TimeCurves;
  /** For a frequency response. */
  readonly spectrum?: FrequencyCurves;
  /** For the validation data. */
  readonly validation?: TimeCurves;
  /** The system, where that was the source. */
  readonly system?: System;
}

function timeCurves(source: TimeSource, comparison: Comparison): TimeCurves {
  const input = source.input?.subarray(source.first).map((level) => level + source.restInput);
  const { reference, fitted } = comparison;
  return { time: samplePoints(source), ...(input && { input }), reference, fitted, error: errorsOf(comparison) };
}

function toComplex(rows: Float64Array): Complex[] {
  return Array.from({ length: rows.length / 2 }, (_, i) => ({ re: rows[2 * i], im: rows[2 * i + 1] }));
}

/** The samples behind a result, which the result itself leaves out. The registry supplies the system forms. */
export function fitCurves(problem: FitProblem, result: FitResult, registry: Registry): FitCurves {
  const { source, validation } = readSource(fitProblem.parse(problem), registry);
  const comparison = predict(result, source);
  if (source.kind === 'frequency') {
    const [reference, fitted] = [comparison.reference, comparison.fitted].map(toComplex);
    return { spectrum: { frequency: source.frequency, reference, fitted, error: errorsOf(comparison) } };
  }
  return {
    response: timeCurves(source, comparison),
    ...(validation && { validation: timeCurves(validation, predictValidation(result, validation)) }),
    ...(source.system && { system: source.system }),
  };
}
