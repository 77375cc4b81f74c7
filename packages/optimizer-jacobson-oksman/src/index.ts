/**
 * The method of Jacobson and Oksman, exact on homogeneous functions.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { jacobsonOksman } from './jacobson-oksman.js';

export { jacobsonOksman };
export type { JacobsonOksmanOptions } from './jacobson-oksman.js';

/** Adds `jacobson-oksman` to a registry. */
export const plugin: Plugin = {
  name: '@loworder/optimizer-jacobson-oksman',
  apiVersion: 1,
  optimizers: [jacobsonOksman],
};
