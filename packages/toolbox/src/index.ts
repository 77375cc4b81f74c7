/**
 * Everything in one install: the standard registry, and a function for each solver.
 *
 * @packageDocumentation
 */
export { InputError, UnsolvedError } from '@loworder/core';
export type { CompareKeys, ComparedRun, CompareResult } from './compare.js';
export { standardRegistry } from './registry.js';
export { analyze, compare, fit } from './solvers.js';
export type { SolveOptions } from './solvers.js';
