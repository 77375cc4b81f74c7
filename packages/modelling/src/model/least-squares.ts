import { createTriangularizer } from '@loworder/numerics';

/** A column that differs from a combination of the earlier ones by less than this share of its length adds only noise. */
const DEPENDENT = 1e-12;

/** Weighted linear least squares on a fixed number of columns. */
export class LinearLeastSquares {
  /** The triangular factor of the last `reduce`, of side `columns + 1`. */
  readonly factor: Float64Array;
  private readonly triangularize;

  constructor(
    private readonly columns: number,
    private readonly rootWeights: Float64Array | undefined,
  ) {
    this.factor = new Float64Array((columns + 1) ** 2);
    this.triangularize = createTriangularizer(columns);
  }

  /** Weights the rows in place, and factors `[jacobian | errors]`. */
  reduce(jacobian: Float64Array, errors: Float64Array): void {
    const { rootWeights, columns } = this;
    for (let i = 0; rootWeights && i < errors.length; i++) {
      errors[i] *= rootWeights[i];
      for (let j = 0; j < columns; j++) jacobian[i * columns + j] *= rootWeights[i];
    }
    this.triangularize(jacobian, errors, errors.length, this.factor);
  }

  /** Whether column `j` adds nothing to the earlier ones. */
  isDependent(j: number): boolean {
    const side = this.columns + 1;
    let length = 0;
    for (let i = 0; i <= j; i++) length += Math.abs(this.factor[i * side + j]);
    return Math.abs(this.factor[j * side + j]) <= DEPENDENT * length;
  }

  /** Writes the x that minimizes ‖errors + jacobian·x‖², with 0 for dependent columns, and returns that minimum. */
  solve(x: Float64Array): number {
    const { factor, columns } = this;
    const side = columns + 1;
    let cost = factor[side * side - 1] ** 2;
    for (let j = columns - 1; j >= 0; j--) {
      let rest = factor[j * side + columns];
      for (let k = j + 1; k < columns; k++) rest += factor[j * side + k] * x[k];
      const dependent = this.isDependent(j);
      x[j] = dependent ? 0 : -rest / factor[j * side + j];
      if (dependent) cost += rest * rest;
    }
    return cost;
  }
}
