import type { Form } from './objective.js';
import type { Options, OptionSpecs } from './options.js';

/**
 * A function as an optimizer sees it, in each problem form. `evaluate` returns the cost: the value, the sum of squares
 * or the maximum. It returns `Infinity` outside the domain and where any value or derivative is not finite; the arrays
 * then hold nothing of use, and the optimizer should try a shorter step.
 */
export interface Tasks {
  /** The value alone. */
  value: {
    /** Returns the value. */
    readonly evaluate: (x: Float64Array) => number;
  };
  /** The value and its gradient. */
  smooth: {
    /** Fills the gradient, and returns the value. */
    readonly evaluate: (x: Float64Array, gradient: Float64Array) => number;
  };
  /** `size` residuals and their Jacobian, row by row. */
  'least-squares': {
    /** The number of residuals. */
    readonly size: number;
    /** Fills both arrays, and returns the sum of squares. */
    readonly evaluate: (x: Float64Array, residuals: Float64Array, jacobian: Float64Array) => number;
  };
  /** `size` functions and their Jacobian, row by row. */
  minimax: {
    /** The number of functions. */
    readonly size: number;
    /** Whether neighbours sample a curve. */
    readonly ordered: boolean;
    /** Fills both arrays, and returns the largest value. */
    readonly evaluate: (x: Float64Array, values: Float64Array, jacobian: Float64Array) => number;
  };
}

/** What the driver hands to an optimizer that accepts the forms `F`. */
export type Task<F extends Form = Form> = {
  [K in F]: {
    /** The form in which the function comes. */
    readonly form: K;
    /** The number of variables. */
    readonly dimension: number;
  } & Tasks[K];
}[F];

/**
 * An optimizer at work. It yields the point after each iteration, and returns `converged` when its own test of an
 * optimum holds, or `stalled` when it can find no better point.
 */
export type Iteration = Generator<Float64Array, 'converged' | 'stalled', void>;

/**
 * A method of minimization. It only iterates: the driver counts evaluations, keeps the best point and ends the run when
 * a budget is spent. The driver does that by throwing from `evaluate`, so an optimizer must not catch what that throws.
 */
export interface Optimizer<F extends Form = Form, O extends Options = Options> {
  /** The name that problems choose it by. */
  readonly name: string;
  /** A line for listings. */
  readonly description: string;
  /** The problem forms it works on, the preferred one first. */
  readonly accepts: readonly F[];
  /** Its settings. */
  readonly options?: OptionSpecs<O>;
  /** Iterates from `start`, which is its own to overwrite. */
  iterate(task: Task<F>, start: Float64Array, options: O): Iteration;
}
