/**
 * Nevanlinna–Pick interpolation with a degree constraint, and the `interpolate` solver.
 *
 * @packageDocumentation
 */
export type { Condition, Plane, Point } from './condition.js';
export { interpolate, plugin } from './interpolate.js';
export type { InterpolationResult } from './interpolate.js';
export { createInterpolation, spectralFactor } from './interpolation.js';
export type { Interpolant, Interpolation } from './interpolation.js';
export { interpolationMatrix } from './matrix.js';
export { maximumEntropyZeros } from './maximum-entropy.js';
export type { CentralZeros } from './maximum-entropy.js';
export { leastGamma } from './pick.js';
export type { InterpolationCondition, InterpolationProblem } from './problem.js';
export { complexSchema, readComplex, readPoint, readSpectralZeros } from './read.js';
export type { ComplexInput } from './read.js';
