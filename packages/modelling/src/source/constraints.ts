import { dcGain, isStateSpace, polyDivide, polyTrim, stepResponse, type System } from '@loworder/algebra';
import { InputError } from '@loworder/core';
import type { ModelChoice } from '../problem.js';
import type { Source, TimeSource } from './source.js';

/** The share of a record, at its end, whose mean is its final value. */
const FINAL_SHARE = 0.05;

function refuse(key: keyof ModelChoice, reason: string): never {
  throw new InputError('conflict', reason, { path: ['model', key], mend: 'Give a number, or free.' });
}

/** lim s·G(s): the final slope of the step response of a system with one integrator. */
function velocityGain(system: System): number {
  if (isStateSpace(system)) refuse('steadyState', 'The final slope of a state-space system is not computed.');
  const { num, dt } = system;
  const { quotient } = polyDivide(system.den, [1, dt ? -1 : 0]);
  if (Math.abs(dcGain(system)) < Infinity && !dt)
    refuse('steadyState', 'The system has no integrator whose gain to match.');
  return dcGain({ num, den: quotient, dt }) / (dt ?? 1);
}

function mean(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function finalGain({ system, time, input, output, restOutput }: TimeSource): number {
  if (system) return stepResponse(system, [0, time[time.length - 1]])[1];
  const tail = -Math.ceil(FINAL_SHARE * output.length);
  const level = input?.at(-1) ?? 1;
  if (level === 0 || input?.subarray(tail).some((value) => value !== level)) {
    refuse(
      'steadyState',
      'The input does not end on a steady level away from its operating point, so there is no final gain.',
    );
  }
  const moves = input?.findIndex((value) => value !== 0) ?? 0;
  return (mean(output.subarray(tail)) - (restOutput ?? mean(output.subarray(0, moves + 1)))) / level;
}

/** The steady-state gain that the model must have, in the user's units, or undefined if it is free. */
export function readSteadyState({ steadyState, integrator }: ModelChoice, source: Source): number | undefined {
  const system = source.kind === 'time' ? source.system : undefined;
  const wanted = steadyState ?? (system && !(integrator && isStateSpace(system)) ? 'match' : 'free');
  if (wanted === 'free') return undefined;
  if (typeof wanted === 'number') return wanted;
  if (source.kind === 'frequency') refuse('steadyState', 'A frequency response has no steady state to match.');
  if (wanted === 'final') {
    if (integrator) refuse('steadyState', 'With an integrator the response has no final value.');
    return finalGain(source);
  }
  if (!system) refuse('steadyState', 'A record has no known steady state to match; final takes its last samples.');
  const gain = integrator ? velocityGain(system) : dcGain(system);
  if (!Number.isFinite(gain)) refuse('steadyState', 'The system has no finite steady state to match.');
  return gain;
}

/** The slope with which the model's step response must start, in the user's units, or undefined if it is free. */
export function readInitialSlope({ initialSlope = 'free' }: ModelChoice, source: Source): number | undefined {
  if (initialSlope === 'free') return undefined;
  if (initialSlope !== 'match') return initialSlope;
  const system = source.kind === 'time' ? source.system : undefined;
  if (!system || system.dt) refuse('initialSlope', 'Only a system in s has an initial slope to match.');
  if (isStateSpace(system)) return system.C.reduce((sum, entry, i) => sum + entry * system.B[i], 0);
  const [num, den] = [polyTrim(system.num), polyTrim(system.den)];
  const below = (power: number): number => (num[num.length - den.length + power] ?? 0) / den[0];
  return below(1) - (below(0) * (den[1] ?? 0)) / den[0];
}
