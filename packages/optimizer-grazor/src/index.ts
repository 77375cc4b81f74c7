/**
 * Grazor search for minimax problems.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { grazor } from './grazor.js';

export { grazor };
export type { GrazorOptions } from './grazor.js';

/** Adds `grazor` to a registry. */
export const plugin: Plugin = { name: '@loworder/optimizer-grazor', apiVersion: 1, optimizers: [grazor] };
