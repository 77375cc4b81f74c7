import type { Criterion, ErrorModel, Samples } from '@loworder/core';
import { paired } from '../experiment/frequency-experiment.js';
import { samplePoints, type Source } from '../source/source.js';
import type { ModelErrors } from './model-errors.js';

/** The criterion that the search minimizes, and the default. */
export const LEAST_SQUARES = 'least-squares';

export function samplesOf(source: Source, scale: number): Samples {
  const { weights } = source;
  if (source.kind === 'frequency') return { weights, scale };
  return {
    weights,
    scale,
    curve: {
      time: samplePoints(source),
      reference: source.first ? source.output.subarray(source.first) : source.output,
    },
  };
}

/** The error at a frequency is the modulus of a real and an imaginary row. */
function moduli(model: ModelErrors, unit: number): ErrorModel['evaluate'] {
  const { dimension, size } = model;
  const rows = new Float64Array(size);
  const slopes = new Float64Array(size * dimension);
  return (x, errors, jacobian) => {
    model.evaluate(x, rows, slopes, unit);
    for (let i = 0; i < errors.length; i++) {
      const re = rows[2 * i];
      const im = rows[2 * i + 1];
      const modulus = (errors[i] = Math.sqrt(re * re + im * im));
      for (let j = 0, at = 2 * i * dimension; j < dimension; j++, at++) {
        jacobian[i * dimension + j] = modulus && (re * slopes[at] + im * slopes[at + dimension]) / modulus;
      }
    }
  };
}

/** A model's errors as a criterion takes them: in the user's units, where `unit` is the size of an error of 1. */
export function criterionErrors(model: ModelErrors, source: Source, criterion: Criterion, unit: number): ErrorModel {
  const { dimension, size } = model;
  const evaluate: ErrorModel['evaluate'] = (x, errors, jacobian) => model.evaluate(x, errors, jacobian, unit);
  if (criterion.errors === 'integral') return { dimension, size, evaluate, scale: unit };
  const { weights, scale, curve } = samplesOf(source, unit);
  if (source.kind === 'time') return { dimension, size, evaluate, weights, scale, curve };
  // The two rows have the same sum of squares as their modulus, and twice the information on its curvature.
  if (criterion.name === LEAST_SQUARES)
    return { dimension, size, evaluate, weights: weights && paired(weights), scale };
  return { dimension, size: size / 2, evaluate: moduli(model, unit), weights, scale };
}
