/** A point with the cost and the gradient there. Nothing changes its arrays once it is made. */
export interface Point {
  /** The variables. */
  readonly x: Float64Array;
  /** The cost; `Infinity` where the point is refused. */
  readonly cost: number;
  /** The gradient; of no use where the point is refused. */
  readonly gradient: Float64Array;
}

/** Evaluates a function, keeping `x` as part of the point. */
export type Sampler = (x: Float64Array) => Point;

/** A new vector, x + step·direction. */
export function along(x: Float64Array, direction: Float64Array, step: number): Float64Array {
  return x.map((entry, j) => entry + step * direction[j]);
}

/** A new vector, a − b. */
export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return along(a, b, -1);
}

/** Whether a trial is too near `from` to tell from it, in the variables or in the `gain` that its slope promises. */
export function isLostInRounding(from: Point, x: Float64Array, gain: number): boolean {
  return !(gain > Number.EPSILON * Math.abs(from.cost)) || x.every((entry, j) => entry === from.x[j]);
}
