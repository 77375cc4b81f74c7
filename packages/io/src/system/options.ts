import type { Describe } from '@loworder/schema';
import * as z from 'zod/mini';
import { position, type Shape } from '../table/options.js';

/** Which system to take from a file, and what to add to it. */
export interface SystemOptions {
  readonly input?: number;
  readonly output?: number;
  readonly variable?: string;
  readonly dt?: number;
  readonly delay?: number;
}

export function systemShape(describe: Describe): Shape<SystemOptions> {
  const time = (): z.ZodMiniOptional<z.ZodMiniNumber> => z.optional(z.number().check(z.minimum(0)));
  return {
    input: describe(z.optional(position()), 'The input of a model that has several, from 1.'),
    output: describe(z.optional(position()), 'The output of a model that has several, from 1.'),
    variable: describe(z.optional(z.string()), 'The structure in a .mat file that holds the model.'),
    dt: describe(time(), "The sample time, in place of the file's; 0 for a model in s."),
    delay: describe(time(), "The dead time, in place of the file's."),
  };
}
