/**
 * What the classical optimizers share: searches along a line, the variable metric, and the loop of restarts.
 *
 * @packageDocumentation
 */
export { backtrack } from './backtrack.js';
export { cubicSearch } from './cubic-search.js';
export { descend } from './descend.js';
export type { Cycle } from './descend.js';
export { createMetric } from './metric.js';
export type { Metric } from './metric.js';
export { along, difference } from './point.js';
export type { Point, Sampler } from './point.js';
export { isStationary } from './stationary.js';
export { isNegligible, magnitude, stepOptions } from './step-size.js';
export type { StepOptions } from './step-size.js';
