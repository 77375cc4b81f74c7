import { type SystemInput, systemSchema } from '@loworder/algebra';
import { type ComplexInput, complexSchema } from '@loworder/nevanlinna-pick';
import type { Describe } from '@loworder/schema';
import * as z from 'zod/mini';

/** Far more points than a curve of low order needs, and few enough to keep a design within seconds. */
export const MAX_POINTS = 20_000;

/** The designs are of low order; a longer list is a mistake. */
const MAX_LIST = 100;

/** A wanted sensitivity over a range of frequencies. */
export interface TargetBand {
  /** A constant or a transfer function. For a discrete plant it is in z, unless it is an expression in s. */
  readonly sensitivity: SystemInput;
  /** The lowest frequency, in rad per time unit. */
  readonly from: number;
  /** The highest frequency. */
  readonly to: number;
  /** The number of log-spaced points, both ends included; 50 if absent. */
  readonly points?: number;
  /** One weight for the band or one for each point; 1 if absent. */
  readonly weight?: number | readonly number[];
}

/** A wanted sensitivity at single frequencies: one row of a table as numbers, or whole columns as lists. */
export interface TargetTable {
  /** The frequency, in rad per time unit. */
  readonly frequency: number | readonly number[];
  /** The modulus of S. */
  readonly gain?: number | readonly number[];
  /** The modulus of S in decibels, in place of `gain`. */
  readonly gainDb?: number | readonly number[];
  /** The phase of S in degrees; 0 if absent. */
  readonly phase?: number | readonly number[];
  /** The weight; 1 if absent. */
  readonly weight?: number | readonly number[];
}

/** A wanted sensitivity: a band, a table, or a list of either. */
export type TargetInput = TargetBand | TargetTable | readonly (TargetBand | TargetTable)[];

/** The demand that S(at) = value. The same at the conjugate point is implied. */
export interface ConditionInput {
  /** A point in the unstable region or on its boundary, or `infinity`. */
  readonly at: ComplexInput;
  /** The value of S there. */
  readonly value: ComplexInput;
}

/** Where a design starts. An earlier result has these keys, and may be given whole. */
export interface TargetStart {
  /** Points inside the unit circle, with conjugates implied. Any that are missing sit at the origin. */
  readonly spectralZeros?: readonly ComplexInput[] | null;
  /** The c in z = (c + s)/(c − s), which takes a continuous plant to the disc; the design's own if absent. */
  readonly bilinearCentre?: number | null;
  /** A sensitivity to start near, where there are no spectral zeros. */
  readonly sensitivity?: SystemInput | null;
  /** Marks an earlier result, whose other keys are passed over. */
  readonly solver?: string;
}

/** The keys of a `shape` problem that belong to the design for a target. */
export interface TargetKeys {
  /** The bound on |S|; chosen from the target and the Pick bound if absent. */
  readonly gamma?: number;
  /** The wanted sensitivity. */
  readonly target?: TargetInput;
  /** Values that S must take. Each adds one to the order of the controller, and two at a complex point. */
  readonly conditions?: readonly ConditionInput[];
  /** Makes one run from here, in place of the search. `peak` is the approximate peak solution. */
  readonly start?: 'peak' | TargetStart;
  /** The variables: the spectral factor (`rho`, the default), or the denominator of S (`alpha`). */
  readonly parametrization?: 'rho' | 'alpha';
  /** `false` returns the design at the start as it is. */
  readonly optimize?: boolean;
}

function targetSchema(describe: Describe): z.ZodMiniType<TargetInput> {
  const column = (entry: z.ZodMiniNumber): z.ZodMiniType<number | number[]> =>
    z.union([entry, z.array(entry).check(z.minLength(1), z.maxLength(MAX_POINTS))]);
  const positive = z.number().check(z.positive());
  const notNegative = z.number().check(z.gte(0));
  const weight = describe(z.optional(column(notNegative)), 'One weight for all points, or one for each; 1 if absent.');
  const band = z.strictObject({
    sensitivity: systemSchema(describe, 'A constant or a transfer function.'),
    from: describe(positive, 'The lowest frequency, in rad per time unit.'),
    to: describe(positive, 'The highest frequency.'),
    points: describe(
      z.optional(z.int().check(z.gte(1), z.lte(MAX_POINTS))),
      'The number of log-spaced points, both ends included; 50 if absent.',
    ),
    weight,
  });
  const table = z.strictObject({
    frequency: describe(column(notNegative), 'A frequency or a column of them, in rad per time unit.'),
    gain: describe(z.optional(column(notNegative)), 'The modulus of S.'),
    gainDb: describe(z.optional(column(z.number())), 'The modulus of S in decibels, in place of gain.'),
    phase: describe(z.optional(column(z.number())), 'The phase of S in degrees; 0 if absent.'),
    weight,
  });
  const list = z.array(z.union([band, table])).check(z.minLength(1), z.maxLength(MAX_POINTS));
  return z.union([band, table, list]);
}

/** The schemas of {@link TargetKeys}, to spread into that of a `shape` problem. */
export function targetKeys(describe: Describe): {
  [K in keyof TargetKeys]-?: z.ZodMiniOptional<z.ZodMiniType<NonNullable<TargetKeys[K]>>>;
} {
  const condition = z.strictObject({
    at: describe(complexSchema(), 'A point such as 0.01i or infinity. Its conjugate is implied.'),
    value: describe(complexSchema(), 'The value of S there.'),
  });
  const start = z.looseObject({
    spectralZeros: describe(
      z.nullish(z.array(complexSchema()).check(z.maxLength(MAX_LIST))),
      'Points inside the unit circle, with conjugates implied. Any that are missing sit at the origin.',
    ),
    bilinearCentre: describe(
      z.nullish(z.number().check(z.positive())),
      'The c in z = (c + s)/(c - s), which takes a continuous plant to the disc.',
    ),
    sensitivity: describe(z.nullish(systemSchema(describe)), 'A sensitivity to start near.'),
    solver: describe(z.optional(z.string()), 'Marks an earlier result, whose other keys are passed over.'),
  });
  return {
    gamma: describe(
      z.optional(z.number().check(z.positive())),
      'The bound on |S|; chosen from the target and the Pick bound if absent.',
    ),
    target: describe(
      z.optional(targetSchema(describe)),
      'The wanted sensitivity: a band, a table or a list of either.',
    ),
    conditions: describe(z.optional(z.array(condition).check(z.maxLength(MAX_LIST))), 'Values that S must take.'),
    start: describe(
      z.optional(z.union([z.literal('peak'), start])),
      'Makes one run in place of the search: from the approximate peak solution, spectral zeros or an earlier result.',
    ),
    parametrization: describe(
      z.optional(z.enum(['rho', 'alpha'])),
      'The variables: the spectral factor (rho, the default), or the denominator of S (alpha).',
    ),
    optimize: describe(z.optional(z.boolean()), 'false returns the design at the start as it is.'),
  };
}
