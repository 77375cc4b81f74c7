/**
 * The Gauss–Newton method for nonlinear least squares.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { gaussNewton } from './gauss-newton.js';

export { gaussNewton };
export type { GaussNewtonOptions } from './gauss-newton.js';

/** Adds `gauss-newton` to a registry. */
export const plugin: Plugin = { name: '@loworder/optimizer-gauss-newton', apiVersion: 1, optimizers: [gaussNewton] };
