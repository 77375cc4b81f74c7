/**
 * Error criteria, and the test for a minimax optimum.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { leastAbsolute } from './least-absolute.js';
import { leastPth } from './least-pth.js';
import { integralSquares, leastSquares } from './least-squares.js';
import { minimax } from './minimax.js';
import { perpendicular } from './perpendicular.js';

export { integralSquares, leastAbsolute, leastPth, leastSquares, minimax, perpendicular };
export type { LeastPthOptions } from './least-pth.js';
export { certifyMinimax } from './optimality.js';
export type { PerpendicularOptions } from './perpendicular.js';

/** Adds every criterion to a registry. */
export const plugin: Plugin = {
  name: '@loworder/criteria',
  apiVersion: 1,
  criteria: [leastSquares, leastAbsolute, leastPth, minimax, perpendicular, integralSquares],
};
