/**
 * Bytes to problems and records, and results to the formats of other tools.
 *
 * @packageDocumentation
 */
export {};
