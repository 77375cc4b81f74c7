import { InputError } from '@loworder/core';
import { type Polynomial, polyTrim } from './polynomial.js';

/** What any system may carry besides its dynamics. */
export interface Timing {
  /** The dead time, in time units. For a system in z it is a whole number of samples. */
  readonly delay?: number;
  /** The sample time. With it the system is in z, without it in s. */
  readonly dt?: number;
}

/** The system num/den, in s or in z. */
export interface TransferFunction extends Timing {
  /** The numerator, highest power first. */
  readonly num: Polynomial;
  /** The denominator, highest power first. */
  readonly den: Polynomial;
}

/** The system x′ = A·x + B·u, y = C·x + D·u, with one input and one output. With `dt`, x′ is the next state. */
export interface StateSpace extends Timing {
  /** The state matrix, as a list of rows. */
  readonly A: readonly (readonly number[])[];
  /** The input's column. */
  readonly B: readonly number[];
  /** The output's row. */
  readonly C: readonly number[];
  /** The direct feedthrough. */
  readonly D: number;
}

/** A linear system with one input and one output. */
export type System = TransferFunction | StateSpace;

/** The largest systems that are accepted. */
export const LIMITS = {
  /** The degree of a numerator or a denominator. */
  degree: 100,
  /** The states of a state-space model. */
  states: 1000,
  /** The states of a model that is turned into a transfer function. */
  convertedStates: 30,
  /** The characters of an expression. */
  expressionLength: 20_000,
  /** The depth of brackets, signs and powers in an expression. */
  nesting: 200,
} as const;

/** Whether the system is given by matrices. */
export function isStateSpace(system: System): system is StateSpace {
  return 'A' in system;
}

/** Whether the system has no more zeros than poles. */
export function isProper(system: System): boolean {
  return isStateSpace(system) || polyTrim(system.num).length <= polyTrim(system.den).length;
}

/** The timing keys that say something: no `delay` of 0, and nothing undefined. */
export function timingOf({ delay, dt }: Timing): Timing {
  if (dt === undefined) return delay ? { delay } : {};
  return delay ? { delay, dt } : { dt };
}

/** Drops leading zeros, and refuses a zero denominator. */
export function trimmed(tf: TransferFunction): TransferFunction {
  const den = polyTrim(tf.den);
  if (den[0] === 0) {
    throw new InputError('zero-denominator', 'The denominator is zero.', {
      mend: 'Give it a coefficient that is not 0.',
    });
  }
  return { num: polyTrim(tf.num), den, ...timingOf(tf) };
}

/** The same system with a denominator that starts with 1. */
export function monic(tf: TransferFunction): TransferFunction {
  const { num, den } = trimmed(tf);
  return { num: num.map((c) => c / den[0] + 0), den: den.map((c) => c / den[0] + 0), ...timingOf(tf) };
}

/** A time this close to a sample instant, in samples, is that instant. It allows for times written with 7 digits. */
export const INSTANT_TOLERANCE = 1e-6;

/** The dead time as a count of samples. */
export function delayInSamples(delay: number, dt: number): number {
  const samples = Math.round(delay / dt);
  if (!(Math.abs(delay / dt - samples) <= INSTANT_TOLERANCE * Math.max(1, samples))) {
    throw new InputError('bad-value', `The delay ${delay} is not a whole number of samples of ${dt}.`, {
      path: ['delay'],
      mend: 'Give a multiple of dt; the delay is in time units.',
    });
  }
  return samples;
}
