/**
 * Error criteria, and the test for a minimax optimum.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { integralSquares, leastSquares } from './least-squares.js';

export { integralSquares, leastSquares };

/** Adds every criterion to a registry. */
export const plugin: Plugin = { name: '@loworder/criteria', apiVersion: 1, criteria: [leastSquares, integralSquares] };
