/**
 * Sequential quadratic programming for minimax problems.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { minimaxSqp } from './minimax-sqp.js';

export { minimaxSqp };
export type { MinimaxSqpOptions } from './minimax-sqp.js';

/** Adds `minimax-sqp` to a registry. */
export const plugin: Plugin = { name: '@loworder/optimizer-minimax-sqp', apiVersion: 1, optimizers: [minimaxSqp] };
