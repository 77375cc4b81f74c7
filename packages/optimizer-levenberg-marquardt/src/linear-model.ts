import {
  createTriangularizer,
  dot,
  foldRow,
  norm,
  solveUpper,
  solveUpperTransposed,
  workspace,
} from '@loworder/numerics';

/** A step may miss the radius by this share of it. */
const RADIUS_SLACK = 0.1;

/** The safeguarded Newton iteration for the damping takes two or three steps. Past this its last step is cut to size. */
const MAX_DAMPING_STEPS = 30;

/** With dependent columns, damping of this share of the least pivot picks the shortest of the Gauss–Newton steps. */
const TIE_BREAK = 1e-5;

/**
 * The model ‖r + J·p‖² of the cost near a point, held as the triangular factor of [J·D⁻¹ | r], and its minimum within a
 * radius by the method of Moré and Sorensen. Steps are in the scaled variables D·p.
 */
export class LinearModel {
  /** The diagonal of D. */
  readonly scale: Float64Array;
  /** The length of each column of J. */
  readonly columns: Float64Array;
  /** Half the gradient of the cost in the scaled variables. */
  readonly gradient: Float64Array;
  /** The latest step. */
  readonly step: Float64Array;
  /** The reduction in cost that the Gauss–Newton step promises. */
  available = 0;
  /** The reduction in cost that the latest step promises. */
  predicted = 0;
  private readonly factor: Float64Array;
  private readonly damped: Float64Array;
  private readonly row: Float64Array;
  private readonly derivative: Float64Array;
  private readonly triangularize;
  private damping = 0;
  private leastDamping = 0;

  constructor(
    private readonly n: number,
    private readonly rows: number,
    private readonly scaled: boolean,
  ) {
    const square = (n + 1) * (n + 1);
    const arrays = workspace(n, n, n, n, n, n + 1, square, square);
    [this.scale, this.columns, this.gradient, this.step, this.derivative, this.row, this.factor, this.damped] = arrays;
    this.triangularize = createTriangularizer(n);
  }

  /** Builds the model at a new point. */
  update(jacobian: Float64Array, residuals: Float64Array): void {
    const { n, factor, scale, columns, gradient } = this;
    const side = n + 1;
    this.triangularize(jacobian, residuals, this.rows, factor);
    const rounding = 4 * Number.EPSILON * (n + Math.sqrt(this.rows));
    let leastPivot = Infinity;
    let dependent = false;
    this.available = 0;
    for (let j = 0; j < n; j++) {
      let squares = 0;
      for (let i = 0; i <= j; i++) squares += factor[i * side + j] * factor[i * side + j];
      columns[j] = Math.sqrt(squares);
      // A scale that never shrinks keeps a variable from running off as its column fades (Moré).
      scale[j] = this.scaled ? Math.max(scale[j], columns[j]) : 1;
      if (Math.abs(factor[j * side + j]) <= rounding * columns[j]) {
        this.dropPivot(j);
        dependent = true;
      } else {
        leastPivot = Math.min(leastPivot, Math.abs(factor[j * side + j]) / scale[j]);
      }
      const inverse = scale[j] ? 1 / scale[j] : 0;
      let slope = 0;
      for (let i = 0; i <= j; i++) slope += (factor[i * side + j] *= inverse) * factor[i * side + n];
      gradient[j] = slope;
      this.available += factor[j * side + n] * factor[j * side + n];
    }
    this.leastDamping = dependent ? Math.max((TIE_BREAK * leastPivot) ** 2, Number.MIN_VALUE) : 0;
  }

  /** Finds the best step no longer than about `radius`, and returns its length. */
  solve(radius: number): number {
    let damping = this.leastDamping;
    let length = this.solveDamped(damping);
    if (!(length <= (1 + RADIUS_SLACK) * radius)) {
      // Newton's method on 1/length never overshoots from below, so its first step is a lower bound.
      let lower = damping + (this.newtonChange(length, radius) || 0);
      let upper = norm(this.gradient) / radius;
      if (!(lower < upper)) lower = damping;
      damping = Math.max(lower, Math.min(this.damping, upper)) || upper / 1000;
      for (let count = 0; count < MAX_DAMPING_STEPS; count++) {
        length = this.solveDamped(damping);
        if (Math.abs(length - radius) <= RADIUS_SLACK * radius) break;
        if (length < radius) upper = damping;
        else lower = damping;
        damping += this.newtonChange(length, radius);
        if (!(damping > lower && damping <= upper)) damping = Math.max(upper / 1000, Math.sqrt(lower * upper));
      }
    }
    this.damping = damping;
    const cut = length > (1 + RADIUS_SLACK) * radius ? radius / length : 1;
    const descent = -dot(this.gradient, this.step);
    this.predicted = cut * (2 - cut) * descent + damping * (cut * length) ** 2;
    if (cut < 1) for (let j = 0; j < this.n; j++) this.step[j] *= cut;
    return cut * length;
  }

  /** Column `j` depends on those before it, so its pivot is noise. The rest of its row belongs to the later columns. */
  private dropPivot(j: number): void {
    const { n, factor, row } = this;
    const top = j * (n + 1);
    for (let k = j + 1; k <= n; k++) row[k] = factor[top + k];
    factor.fill(0, top, top + n + 1);
    foldRow(factor, row);
  }

  /** Minimizes the model plus damping·‖step‖², by rotating √damping·I into the factor. */
  private solveDamped(damping: number): number {
    const { n, damped, row, step } = this;
    damped.set(this.factor);
    const root = Math.sqrt(damping);
    for (let j = 0; j < n && root > 0; j++) {
      row[j] = root;
      foldRow(damped, row);
    }
    for (let j = 0; j < n; j++) step[j] = -damped[j * (n + 1) + n];
    solveUpper(damped, n + 1, step);
    return norm(step);
  }

  private newtonChange(length: number, radius: number): number {
    const { n, derivative, step } = this;
    for (let j = 0; j < n; j++) derivative[j] = step[j] / length;
    solveUpperTransposed(this.damped, n + 1, derivative);
    return (length / radius - 1) / dot(derivative, derivative);
  }
}
