/**
 * The variable metric method of Fletcher and Powell.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { fletcherPowell } from './fletcher-powell.js';

export { fletcherPowell };
export type { FletcherPowellOptions } from './fletcher-powell.js';

/** Adds `fletcher-powell` to a registry. */
export const plugin: Plugin = {
  name: '@loworder/optimizer-fletcher-powell',
  apiVersion: 1,
  optimizers: [fletcherPowell],
};
