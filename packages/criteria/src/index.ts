/**
 * Error criteria, and the test for a minimax optimum.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { integralSquares, leastSquares } from './least-squares.js';
import { minimax } from './minimax.js';

export { integralSquares, leastSquares, minimax };
export { certifyMinimax } from './optimality.js';

/** Adds every criterion to a registry. */
export const plugin: Plugin = {
  name: '@loworder/criteria',
  apiVersion: 1,
  criteria: [leastSquares, minimax, integralSquares],
};
