import { type Certificate, type Criterion, type ErrorModel, InputError, type Samples } from '@loworder/core';
import { bothSigns, certifyErrors, largestError } from './minimax.js';
import { Polyline } from './polyline.js';
import { scaleRow } from './weighting.js';

/** The settings of {@link perpendicular}. */
export type PerpendicularOptions = {
  /**
   * How many units of output one unit of time is drawn as. The default, 0, draws the whole time span as long as the range
   * of the reference: a square plot, whatever the units.
   */
  readonly axisScale: number;
};

/** Below this share of the height of the plot, rounding hides which way a distance points. */
const NOISE = 1e-12;

/** The reference as it is drawn, from the origin, and the height of the plot. */
function plot({ curve, scale }: Samples, axisScale: number): { x: Float64Array; y: Float64Array; height: number } {
  if (!curve) {
    throw new InputError('bad-value', 'The perpendicular distance needs a response in time.', {
      path: ['criterion'],
      mend: 'Use minimax for errors that are not those of a curve.',
    });
  }
  const { time, reference } = curve;
  let low = Infinity;
  let high = -Infinity;
  for (const value of reference) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  const height = high - low || scale || Math.abs(high) || 1;
  const stretch = axisScale || height / (time[time.length - 1] - time[0] || 1);
  return { x: time.map((t) => (t - time[0]) * stretch), y: reference.map((value) => value - low), height };
}

/** The distance of each model sample from the reference, then of each reference sample from the model, signed as its error. */
function distances(model: ErrorModel, axisScale: number): ErrorModel {
  const { dimension: n, size, inDomain, scale } = model;
  const { x: abscissas, y, height } = plot(model, axisScale);
  const noise = NOISE * height;
  const reference = new Polyline(abscissas, y);
  const heights = new Float64Array(size);
  const weights = model.weights && new Float64Array(2 * size);
  weights?.set(model.weights ?? []);
  weights?.copyWithin(size, 0, size);
  const evaluate: ErrorModel['evaluate'] = (x, values, jacobian) => {
    const errors = values.subarray(0, size);
    model.evaluate(x, errors, jacobian.subarray(0, size * n));
    if (!Number.isFinite(largestError(errors, undefined))) {
      values.fill(NaN);
      return;
    }
    for (let i = 0; i < size; i++) heights[i] = y[i] + errors[i];
    const response = new Polyline(abscissas, heights);
    for (let i = 0; i < size; i++) {
      response.locate(i, y[i]);
      const { segment, end, along, distance } = response;
      const sign = errors[i] < 0 ? -1 : 1;
      const rate = (distance > noise ? -sign : 1) * response.rate(noise);
      values[size + i] = sign * distance;
      for (let j = 0; j < n; j++) {
        jacobian[(size + i) * n + j] = rate * ((1 - along) * jacobian[segment * n + j] + along * jacobian[end * n + j]);
      }
    }
    for (let i = 0; i < size; i++) {
      reference.locate(i, heights[i]);
      const sign = errors[i] < 0 ? -1 : 1;
      values[i] = sign * reference.distance;
      scaleRow(jacobian, n, i, (reference.distance > noise ? sign : 1) * reference.rate(noise));
    }
  };
  return { dimension: n, size: 2 * size, inDomain, scale, weights, evaluate };
}

function largestDistance(errors: Float64Array, samples: Samples, { axisScale }: PerpendicularOptions): number {
  const { x, y } = plot(samples, axisScale);
  if (!Number.isFinite(largestError(errors, samples.weights))) return NaN;
  const reference = new Polyline(x, y);
  const response = new Polyline(
    x,
    y.map((value, i) => value + errors[i]),
  );
  let largest = 0;
  for (let i = 0; i < errors.length; i++) {
    const weight = samples.weights?.[i] ?? 1;
    // No distance exceeds the vertical one.
    if (weight * Math.abs(errors[i]) <= largest) continue;
    reference.locate(i, response.y[i]);
    response.locate(i, y[i]);
    largest = Math.max(largest, weight * reference.distance, weight * response.distance);
  }
  return largest;
}

function certify(model: ErrorModel, x: Float64Array, { axisScale }: PerpendicularOptions): Certificate {
  const { active, residual } = certifyErrors(distances(model, axisScale), x);
  // A sample may be active as seen from both curves.
  const samples = new Map<number, Certificate['active'][number]>();
  for (const { index: row, error, multiplier } of active) {
    const index = row % model.size;
    samples.set(index, { index, error, multiplier: multiplier + (samples.get(index)?.multiplier ?? 0) });
  }
  return { active: [...samples.values()].sort((a, b) => a.index - b.index), residual };
}

/**
 * The largest distance from a sample of either curve to the other, with both drawn as straight segments, in units of
 * output. It forgives a slight shift in time on a steep rise, as the eye does.
 */
export const perpendicular: Criterion<PerpendicularOptions> = {
  name: 'perpendicular',
  description: 'The largest weighted perpendicular distance between the two curves.',
  options: {
    axisScale: {
      default: 0,
      min: 0,
      description: 'The units of output that one unit of time is drawn as; 0 makes the plot square.',
    },
  },
  forms: () => ['minimax'],
  defaultOptimizer: () => 'minimax-sqp',
  cost: largestDistance,
  *stages(model, _start, { axisScale }) {
    yield [bothSigns(distances(model, axisScale))];
  },
  certify,
};
