import { type Choice, FORMAT_VERSION } from '@loworder/core';
import * as z from 'zod/mini';
import type { Describe } from './validator.js';

/** The keys that any problem may carry. */
export interface CommonKeys {
  /** Where an editor finds the JSON Schema. */
  readonly $schema?: string;
  /** The version of the problem-file layout; 1 if absent. */
  readonly format?: number;
  /** A name for the problem, shown in reports. */
  readonly title?: string;
}

/** The schemas of {@link CommonKeys}, to spread into a problem's own. */
export function commonKeys(describe: Describe): {
  [K in keyof CommonKeys]-?: z.ZodMiniOptional<z.ZodMiniType<NonNullable<CommonKeys[K]>>>;
} {
  return {
    $schema: describe(z.optional(z.string()), 'Where an editor finds the JSON Schema.'),
    format: describe(z.optional(z.literal(FORMAT_VERSION)), 'The version of the problem-file layout; 1 if absent.'),
    title: describe(z.optional(z.string()), 'A name for the problem, shown in reports.'),
  };
}

/** The schema of an `optimizer` or `criterion` key. Its settings are checked when it is looked up in a registry. */
export function choiceSchema(): z.ZodMiniType<Choice> {
  return z.union([z.string(), z.looseObject({ name: z.string() })]);
}
