/**
 * The conformance suite for optimizers. It needs no test framework.
 *
 * @packageDocumentation
 */
export { checkOptimizer } from './check-optimizer.js';
export type { Check, ConformanceReport, ConformanceSettings } from './check-optimizer.js';
