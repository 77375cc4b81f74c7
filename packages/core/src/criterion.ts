import type { Form, Objective, VectorFunction } from './objective.js';
import type { Options, OptionSpecs } from './options.js';

/** What a criterion may know of the samples besides their errors. All is in the user's units. */
export interface Samples {
  /** A weight of at least 0 for each sample; 1 if absent. */
  readonly weights?: Float64Array;
  /** The size of the signal. Criteria divide the errors by it, so that an optimizer sees the same problem in any unit. */
  readonly scale?: number;
  /** The curve that is approximated, where the errors are a model's curve minus this one. Times never decrease. */
  readonly curve?: {
    /** The time of each sample. */
    readonly time: Float64Array;
    /** The value at each sample. */
    readonly reference: Float64Array;
  };
}

/** Errors at some samples, as functions of the variables. */
export interface ErrorModel extends VectorFunction, Samples {}

/** The evidence that a point is a minimax optimum: a convex combination of the active gradients that vanishes. */
export interface Certificate {
  /** The samples at which the weighted error is largest, each with its signed error and its multiplier. */
  readonly active: readonly {
    /** The sample, counted from 0. */
    readonly index: number;
    /** Its error, with its sign. */
    readonly error: number;
    /** Its share in the combination. */
    readonly multiplier: number;
  }[];
  /** The length of that combination, relative to the gradients in it. It is 0 at an optimum. */
  readonly residual: number;
}

/** A way to turn many errors into one cost. */
export interface Criterion<O extends Options = Options> {
  /** The name that problems choose it by. */
  readonly name: string;
  /** A line for listings. */
  readonly description: string;
  /** Its settings. */
  readonly options?: OptionSpecs<O>;
  /**
   * The errors it needs: those at the samples (the default), or the `integral` ones, which are the coordinates of the
   * whole weighted error signal in an orthonormal basis, so that their squares sum to its integral square.
   */
  readonly errors?: 'sampled' | 'integral';
  /** The problem forms that its stages offer. */
  forms(options: O): readonly Form[];
  /** The name of an optimizer that converges on it. */
  defaultOptimizer(options: O): string;
  /** The cost of these errors, in the user's units. */
  cost(errors: Float64Array, samples: Samples, options: O): number;
  /**
   * The problems to solve in turn, each offered in all its forms. Every `yield` returns the solution of that stage,
   * where the next one starts. Most criteria have one stage; one with kinks or steep walls approaches them in several.
   */
  stages(model: ErrorModel, start: Float64Array, options: O): Generator<readonly Objective[], void, Float64Array>;
  /** The evidence that `x` is an optimum, for criteria of the minimax kind. */
  certify?(model: ErrorModel, x: Float64Array, options: O): Certificate;
}
