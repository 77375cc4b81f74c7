/**
 * The pattern search of Hooke and Jeeves.
 *
 * @packageDocumentation
 */
import type { Plugin } from '@loworder/core';
import { hookeJeeves } from './hooke-jeeves.js';

export { hookeJeeves };
export type { HookeJeevesOptions } from './hooke-jeeves.js';

/** Adds `hooke-jeeves` to a registry. */
export const plugin: Plugin = { name: '@loworder/optimizer-hooke-jeeves', apiVersion: 1, optimizers: [hookeJeeves] };
