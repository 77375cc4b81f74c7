import type { TransferFunction } from '@loworder/algebra';
import { InputError } from '@loworder/core';
import { allowedSet, splitPlant } from '../target/allowed.js';
import { verify } from '../target/verify.js';
import { createRequirements, type SpecProblem } from './requirements.js';

/** Refuses conditions that clash with each other, with the plant or with the controller's structure. */
export function checkConditions(problem: SpecProblem): void {
  const { plant, structure, conditions } = problem;
  if (!conditions.length) return;
  const { half, rate } = createRequirements(problem).model;
  try {
    allowedSet(splitPlant(plant, { scale: half || rate, dt: plant.dt }), structure, conditions);
  } catch (error) {
    // Any other complaint is about the class of interpolation designs, which this search is not held to.
    if (!(error instanceof InputError) || error.code === 'clashing-conditions') throw error;
  }
}

/** The conditions that a controller's coefficients miss, integral action among them. */
export function missedConditions(problem: SpecProblem, controller: TransferFunction): readonly string[] {
  return verify({ ...problem, points: [], gamma: undefined }, Infinity, controller).shortfalls;
}
