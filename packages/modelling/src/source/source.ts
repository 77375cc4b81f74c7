import type { System } from '@loworder/algebra';

/** Samples of a response in time, in the user's units. */
export interface TimeSource {
  readonly kind: 'time';
  readonly signal: 'step' | 'impulse' | 'ramp';
  /** Every sample from the instant of rest on. Those before `first` only drive the model. */
  readonly time: Float64Array;
  /** The input minus its operating point, or undefined for the unit signal. */
  readonly input: Float64Array | undefined;
  readonly output: Float64Array;
  /** The first sample at which the error counts. */
  readonly first: number;
  /** A weight for each sample from `first` on. */
  readonly weights: Float64Array | undefined;
  /** The input at rest. */
  readonly restInput: number;
  /** The output at rest, or undefined if it is to be fitted. */
  readonly restOutput: number | undefined;
  /** The system that was sampled; undefined for a measurement. */
  readonly system?: System;
}

/** Samples of a frequency response, in the user's units and in rad per unit of time, in rising order. */
export interface FrequencySource {
  readonly kind: 'frequency';
  readonly frequency: Float64Array;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  /** Whether errors are divided by the measured gain. */
  readonly relative: boolean;
  readonly weights: Float64Array | undefined;
}

export type Source = TimeSource | FrequencySource;

export function isMeasured(source: Source): boolean {
  return source.kind === 'frequency' || !source.system;
}

/** The times or frequencies at which the error counts. */
export function samplePoints(source: Source): Float64Array {
  if (source.kind === 'frequency') return source.frequency;
  return source.first ? source.time.subarray(source.first) : source.time;
}

/** The largest value minus the smallest. */
export function range(values: Float64Array): number {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return high - low;
}
