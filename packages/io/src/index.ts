/**
 * Bytes to problems and records, and results to the formats of other tools.
 *
 * @packageDocumentation
 */
export {};
export { exportResult } from './export/index.js';
export type { Exported, ExportOptions } from './export/index.js';
