import type { LeastSquaresObjective } from '@loworder/core';
import { workspace } from '@loworder/numerics';
import { LinearLeastSquares } from './least-squares.js';
import type { ModelErrors } from './model-errors.js';
import type { Candidate, Guess } from './structure.js';

/**
 * The sum of squares as a function of the denominator and the dead time alone, with the linear parameters solved for at
 * every point (variable projection, with Kaufman's Jacobian, whose gradient is exact). It has wider basins than the full
 * problem. The residuals come reduced to a triangle, so an optimizer's work does not grow with the samples.
 */
export class Projection {
  readonly objective: LeastSquaresObjective;
  /** The weighted errors of the last full evaluation. */
  readonly errors: Float64Array;
  readonly jacobian: Float64Array;
  readonly x: Float64Array;
  private readonly inner: LinearLeastSquares;
  private readonly outer: LinearLeastSquares;
  private readonly bestX: Float64Array;
  private best = Infinity;

  constructor(readonly model: ModelErrors) {
    const { size, dimension, linear, experiment } = model;
    [this.errors, this.jacobian, this.x, this.bestX] = workspace(size, size * dimension, dimension, dimension);
    this.inner = new LinearLeastSquares(linear, experiment.rootWeights);
    this.outer = new LinearLeastSquares(dimension, experiment.rootWeights);
    this.objective = {
      form: 'least-squares',
      dimension: dimension - linear,
      size: dimension - linear + 1,
      evaluate: (point, residuals, jacobian) => this.evaluate(point, residuals, jacobian),
    };
  }

  /** The point of `objective` that stands for a guess, or undefined if the guess is not allowed. */
  begin(guess: Guess): Float64Array | undefined {
    this.best = Infinity;
    return this.model.encode(guess, this.x) ? this.x.slice(this.model.linear) : undefined;
  }

  /** The best model evaluated since `begin`. */
  finish(): Candidate | undefined {
    if (!(this.best < Infinity)) return undefined;
    this.model.setUnits(this.bestX);
    return { ...this.model.decode(this.bestX), cost: this.best };
  }

  /** The cost of a guess, with no derivatives. */
  screen(guess: Guess): number {
    const cost = this.begin(guess) ? this.solveLinear() : NaN;
    return cost < Infinity ? cost : Infinity;
  }

  /** The model that a guess stands for. */
  complete(guess: Guess): Candidate | undefined {
    const cost = this.screen(guess);
    return cost < Infinity ? { ...this.model.decode(this.x), cost } : undefined;
  }

  /** The errors that are left with a guess. They are valid until the next call. */
  errorsOf(guess: Guess): Float64Array {
    this.screen(guess);
    const { linear } = this.model;
    const { errors, jacobian, x } = this;
    for (let i = 0; i < errors.length; i++)
      for (let j = 0; j < linear; j++) errors[i] += jacobian[i * linear + j] * x[j];
    return errors;
  }

  private solveLinear(): number {
    this.model.linearize(this.x, this.errors, this.jacobian);
    this.inner.reduce(this.jacobian, this.errors);
    return this.inner.solve(this.x);
  }

  private evaluate(point: Float64Array, residuals: Float64Array, jacobian: Float64Array): void {
    const { model, x, outer } = this;
    const { linear, dimension } = model;
    const count = dimension - linear;
    const side = dimension + 1;
    for (let j = 0; j < count; j++) x[linear + j] = point[j];
    if (linear) this.solveLinear();
    model.evaluate(x, this.errors, this.jacobian);
    outer.reduce(this.jacobian, this.errors);
    const { factor } = outer;
    let rest = factor[side * side - 1] ** 2;
    for (let i = 0; i < linear; i++) rest += factor[i * side + dimension] ** 2;
    let cost = rest;
    for (let i = 0; i < count; i++) {
      const row = (linear + i) * side;
      for (let j = 0; j < count; j++) jacobian[i * count + j] = factor[row + linear + j];
      residuals[i] = factor[row + dimension];
      cost += residuals[i] ** 2;
    }
    for (let j = 0; j < count; j++) jacobian[count * count + j] = 0;
    residuals[count] = Math.sqrt(rest);
    if (cost < this.best) {
      this.best = cost;
      this.bestX.set(x);
    }
  }
}
