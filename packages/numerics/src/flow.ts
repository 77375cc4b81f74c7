import { createExponential } from './exponential.js';
import { multiplySquare, multiplyVector } from './multiply.js';
import { workspace } from './workspace.js';

/** ‖M‖ times the shortest rung. A Taylor series covers what is shorter, in at most `MAX_TERMS` terms. */
const SERIES_NORM = 0.25;
const MAX_TERMS = 13;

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
  /** The entries of M that are not 0, row by row. */
  private readonly entries: Float64Array;
  private readonly columns: number[] = [];
  private readonly rowEnds: number[] = [];

  /** The size × size matrix M is not copied. Call `reset` before the first `advance`. */
  constructor(
    private readonly matrix: Float64Array,
    private readonly size: number,
  ) {
    this.exponential = createExponential(size);
    [this.term, this.product, this.entries] = workspace(size, size, size * size);
  }

  /** Call whenever the matrix has changed. */
  reset(): void {
    const { matrix, size } = this;
    this.built = 0;
    this.norm = 0;
    for (let i = 0, at = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) {
        if (matrix[i * size + j] === 0) continue;
        sum += Math.abs((this.entries[at] = matrix[i * size + j]));
        this.columns[at++] = j;
      }
      this.rowEnds[i] = at;
      this.norm = Math.max(this.norm, sum);
    }
  }

  /** Writes exp(M·time) − I. */
  transition(time: number, out: Float64Array): void {
    this.exponential(this.matrix, time, out);
  }

  /** Replaces z by exp(M·time)·z, for a time that is not negative. */
  advance(z: Float64Array, time: number): void {
    const { size, norm, entries, columns, rowEnds } = this;
    const rest = norm * time < SERIES_NORM ? time : this.climb(z, time);
    let from = z;
    let to = this.term;
    for (let k = 1, bound = norm * rest; k <= MAX_TERMS && bound > Number.EPSILON / 2; k++) {
      const factor = rest / k;
      for (let i = 0, at = 0; i < size; i++) {
        let sum = 0;
        for (const end = rowEnds[i]; at < end; at++) sum += entries[at] * from[columns[at]];
        to[i] = sum * factor;
      }
      for (let i = 0; i < size; i++) z[i] += to[i];
      from = to;
      to = k % 2 ? this.product : this.term;
      bound *= (norm * rest) / (k + 1);
    }
  }

  /** Advances by whole rungs, and returns the time that is left. */
  private climb(z: Float64Array, time: number): number {
    const { size, product } = this;
    const rung = SERIES_NORM / this.norm;
    const whole = Math.floor(time / rung);
    if (!Number.isFinite(whole)) {
      z.fill(NaN);
      return 0;
    }
    for (let k = 0, rungs = whole; rungs > 0; k++, rungs = Math.floor(rungs / 2)) {
      if (k === this.built) this.extend(rung);
      if (rungs % 2 === 0) continue;
      multiplyVector(this.ladder[k], z, product, size);
      for (let i = 0; i < size; i++) z[i] += product[i];
    }
    return Math.min(rung, Math.max(0, time - whole * rung));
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
}
