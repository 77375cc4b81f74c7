import { createExponential, multiplySquare, workspace } from '@loworder/numerics';

/** ‖M‖ times the shortest rung. A Taylor series covers what is shorter, in at most `MAX_TERMS` terms. */
const SERIES_NORM = 0.25;
const MAX_TERMS = 13;

/** A step is below 2⁸⁰ shortest rungs for any model whose response is finite. */
const MAX_RUNGS = 80;

/**
 * Advances ż = M·z by any time, with no matrix exponential for that time: the binary digits of the time pick from a
 * ladder of exp(M·2ᵏ·rung) − I, built as far as it is needed, and a series does the rest.
 */
export class Flow {
  /** ‖M‖ as of the last `reset`. */
  norm = 0;
  private built = 0;
  private readonly ladder: Float64Array[] = [];
  private readonly exponential;
  private readonly term: Float64Array;
  private readonly product: Float64Array;

  constructor(
    private readonly matrix: Float64Array,
    private readonly size: number,
  ) {
    this.exponential = createExponential(size);
    [this.term, this.product] = workspace(size, size);
  }

  /** Call whenever the matrix has changed. */
  reset(): void {
    const { matrix, size } = this;
    this.built = 0;
    this.norm = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += Math.abs(matrix[i * size + j]);
      this.norm = Math.max(this.norm, sum);
    }
  }

  /** Writes exp(M·time) − I. */
  transition(time: number, out: Float64Array): void {
    this.exponential(this.matrix, time, out);
  }

  advance(z: Float64Array, time: number): void {
    const { size, term, product } = this;
    const rung = SERIES_NORM / this.norm;
    let rungs = Math.floor(time / rung);
    if (!(rungs < 2 ** MAX_RUNGS)) {
      z.fill(NaN);
      return;
    }
    const rest = rungs ? Math.min(rung, Math.max(0, time - rungs * rung)) : time;
    for (let k = 0; rungs > 0; k++, rungs = Math.floor(rungs / 2)) {
      if (k === this.built) this.extend(rung);
      if (rungs % 2 === 0) continue;
      this.apply(this.ladder[k], z);
      for (let i = 0; i < size; i++) z[i] += product[i];
    }
    for (let i = 0; i < size; i++) term[i] = z[i];
    for (let k = 1, bound = 1; k <= MAX_TERMS; k++) {
      this.apply(this.matrix, term);
      for (let i = 0; i < size; i++) z[i] += term[i] = product[i] * (rest / k);
      bound *= (this.norm * rest) / (k + 1);
      if (bound < Number.EPSILON) break;
    }
  }

  private extend(rung: number): void {
    const { size, ladder } = this;
    const k = this.built++;
    const next = (ladder[k] ??= new Float64Array(size * size));
    if (k === 0) {
      this.transition(rung, next);
      return;
    }
    multiplySquare(ladder[k - 1], ladder[k - 1], size, next);
    for (let i = 0; i < next.length; i++) next[i] += 2 * ladder[k - 1][i];
  }

  private apply(matrix: Float64Array, vector: Float64Array): void {
    const { size, product } = this;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += matrix[i * size + j] * vector[j];
      product[i] = sum;
    }
  }
}
