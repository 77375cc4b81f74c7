import { isHurwitz, polyTrim, readSystem, toTransferFunction } from '@loworder/algebra';
import { InputError, type Registry, within } from '@loworder/core';
import type { Units } from '../experiment/experiment.js';
import type { FittedModel } from '../result.js';
import type { Model, Structure } from './structure.js';

/** Puts s·time for s and divides by time^degree; the result has the highest power first. */
function toUserPolynomial(coefficients: Float64Array, degree: number, time: number, gain: number): number[] {
  const result: number[] = [];
  // Adding 0 turns −0, which JSON cannot carry, into 0.
  for (let k = coefficients.length - 1; k >= 0; k--) result.push(gain * coefficients[k] * time ** (k - degree) + 0);
  return result;
}

export function toUserModel({ num, den, delay }: Model, { order, integrators }: Structure, units: Units): FittedModel {
  const stablePart = toUserPolynomial(den, order, units.time, 1);
  return {
    num: toUserPolynomial(num, order + integrators, units.time, units.gain),
    den: integrators ? [...stablePart, 0] : stablePart,
    delay: delay * units.time,
  };
}

/** The system whose step response is a model's free response. */
export function toUserFreeResponse(model: Model, structure: Structure, units: Units): FittedModel {
  const num = structure.integrators ? model.free : Float64Array.of(0, ...model.free);
  return toUserModel({ ...model, num, delay: 0 }, structure, { ...units, gain: units.error });
}

function refuse(reason: string, mend: string): never {
  throw new InputError('conflict', reason, { mend });
}

/** Reads a problem's `start`. The structure's constraints then override the coefficients that they fix. */
export function readStart(value: unknown, registry: Registry, structure: Structure, units: Units): Model {
  return within(['start'], () => {
    const start = toTransferFunction(readSystem(value, registry));
    const { order, integrators, terms } = structure;
    const [num, all] = [polyTrim(start.num), polyTrim(start.den)];
    const poles = order + integrators;
    if (start.dt) refuse('The start is in z, and models are in s.', 'Give it in s.');
    if (all.length - 1 !== poles)
      refuse(`The start has ${all.length - 1} poles, and the model ${poles}.`, 'Make them agree.');
    if (num.length > terms)
      refuse(`The start has ${num.length - 1} zeros, and the model ${terms - 1}.`, 'Make them agree.');
    if (integrators && all[poles] !== 0) refuse('The start has no integrator.', 'Give it a pole at 0.');
    const den = all.slice(0, order + 1);
    if (structure.stable && !isHurwitz(den))
      refuse('The start is unstable.', 'Give a stable one, or set model.stable: false.');
    const scale = (coefficients: readonly number[], degree: number, gain: number): Float64Array =>
      new Float64Array(coefficients).reverse().map((value, k) => (value / all[0] / gain) * units.time ** (degree - k));
    const delay = structure.delay === 'free' ? (start.delay ?? 0) / units.time : structure.delay;
    return {
      den: scale(den, order, 1),
      num: scale(num, poles, units.gain),
      free: new Float64Array(0),
      offset: 0,
      delay,
    };
  });
}
