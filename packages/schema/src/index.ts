/**
 * Validation of problems, with errors that name the key, the cause and the mend.
 *
 * @packageDocumentation
 */
export { choiceSchema, commonKeys } from './keys.js';
export type { CommonKeys } from './keys.js';
export { createValidator } from './validator.js';
export type { Describe, Validator } from './validator.js';
