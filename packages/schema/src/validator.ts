import type { JsonSchema } from '@loworder/core';
import * as z from 'zod/mini';
import { explain, noteKnownKeys } from './explain.js';

/** Attaches a description, and any further JSON Schema keywords, to a schema. Returns a copy. */
export type Describe = <S extends z.ZodMiniType>(schema: S, description: string, keywords?: JsonSchema) => S;

/** One definition of some input, which both checks it and documents it. */
export interface Validator<T> {
  /** Returns the checked value, or throws an `InputError` that names the key, the cause and the mend. */
  readonly parse: (value: unknown) => T;
  /** The same definition as a JSON Schema. */
  readonly jsonSchema: () => JsonSchema;
}

/**
 * Makes a validator from a `zod/mini` schema. The schema is built on first use, so that importing a package costs
 * nothing. Use `strictObject`, so that unknown keys are refused; word a custom check's message to follow "Give".
 */
export function createValidator<S extends z.ZodMiniType>(build: (describe: Describe) => S): Validator<z.output<S>> {
  let built: S | undefined;
  return {
    parse(value) {
      built ??= build((schema) => schema);
      const result = z.safeParse(built, value, { reportInput: true, error: noteKnownKeys });
      if (!result.success) throw explain(result.error.issues, []);
      return result.data;
    },
    jsonSchema() {
      const metadata = z.registry<Record<string, unknown>>();
      const described = build((schema, description, keywords) => {
        const copy = schema.clone();
        metadata.add(copy, { description, ...keywords });
        return copy;
      });
      return z.toJSONSchema(described, { metadata, io: 'input', unrepresentable: 'any' });
    },
  };
}
