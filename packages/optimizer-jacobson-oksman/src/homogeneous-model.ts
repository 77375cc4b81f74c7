import { difference, type Point } from '@loworder/line-search';
import { dot } from '@loworder/numerics';

/** A pivot this small beside the terms it is summed from has too few digits left to divide by. */
const TINY_PIVOT = 1e-10;

/**
 * The estimate α = [z, θ, w] of a function F = (x − z)ᵀg/θ + w/θ, whose minimum w/θ lies at z and whose degree is θ.
 * Each point gives one linear equation yᵀα = v, with y = [g, F, −1] and v = xᵀg. The model satisfies the last n + 2 of
 * them, and P is the inverse of their matrix; until there are that many, the first guess stands in for the rest.
 *
 * Positions and costs are measured from `origin`, so that neither a far minimum nor a large constant costs digits.
 */
export class HomogeneousModel {
  private readonly alpha: Float64Array;
  /** The columns of P. */
  private readonly columns: Float64Array[];
  /** Whether each equation is still the first guess. */
  private readonly guessed: boolean[];
  private row = 0;

  /** The first guess is a quadratic with its minimum at `origin`, lower than the cost there by `depth`. */
  constructor(
    private readonly origin: Point,
    depth: number,
  ) {
    const size = origin.x.length + 2;
    this.alpha = new Float64Array(size);
    this.alpha.set([2, -2 * depth], size - 2);
    this.columns = Array.from({ length: size }, (_, i) => new Float64Array(size).fill(1, i, i + 1));
    this.guessed = this.columns.map(() => true);
  }

  /** θ. */
  get degree(): number {
    return this.alpha[this.alpha.length - 2];
  }

  /** The step z − x. */
  stepFrom({ x }: Point): Float64Array {
    return difference(this.alpha.subarray(0, -2), difference(x, this.origin.x));
  }

  /** Replaces the oldest equation by that of `point`. Returns false if they would no longer be independent. */
  include({ x, cost, gradient }: Point): boolean {
    const { alpha, columns } = this;
    const y = Float64Array.of(...gradient, cost - this.origin.cost, -1);
    const pivoted = this.nextColumn(y);
    if (!pivoted) return false;
    const pivot = dot(y, pivoted);
    for (let i = 0; i < y.length; i++) pivoted[i] /= pivot;
    const misfit = dot(difference(x, this.origin.x), gradient) - dot(y, alpha);
    for (let i = 0; i < y.length; i++) alpha[i] += misfit * pivoted[i];
    for (const column of columns) {
      const share = column === pivoted ? 0 : dot(y, column);
      for (let i = 0; i < y.length; i++) column[i] -= share * pivoted[i];
    }
    return alpha.every(Number.isFinite);
  }

  /** The rows take turns. One that the function gives no hold on, as for an idle variable, keeps its guess. */
  private nextColumn(y: Float64Array): Float64Array | undefined {
    for (let count = 0; count < y.length; count++) {
      const row = this.row;
      const column = this.columns[row];
      this.row = (row + 1) % y.length;
      const terms = y.reduce((sum, entry, i) => sum + Math.abs(entry * column[i]), 0);
      if (Math.abs(dot(y, column)) > TINY_PIVOT * terms) {
        this.guessed[row] = false;
        return column;
      }
      if (!this.guessed[row]) break;
    }
    return undefined;
  }
}
