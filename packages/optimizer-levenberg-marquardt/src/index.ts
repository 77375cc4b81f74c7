/**
 * The Levenberg–Marquardt method for nonlinear least squares.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { levenbergMarquardt } from './levenberg-marquardt.js';

export { levenbergMarquardt };
export type { LevenbergMarquardtOptions } from './levenberg-marquardt.js';

/** Adds `levenberg-marquardt` to a registry. */
export const plugin: Plugin = {
  name: '@loworder/optimizer-levenberg-marquardt',
  apiVersion: 1,
  optimizers: [levenbergMarquardt],
};
