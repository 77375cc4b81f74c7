/**
 * Fletcher's variable metric method of 1970.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { fletcher } from './fletcher.js';

export { fletcher };
export type { FletcherOptions } from './fletcher.js';

/** Adds `fletcher` to a registry. */
export const plugin: Plugin = { name: '@loworder/optimizer-fletcher', apiVersion: 1, optimizers: [fletcher] };
