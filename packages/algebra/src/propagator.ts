import { createExponential, multiplySquare, workspace } from '@loworder/numerics';

/** How many exponentials are kept: many where they are cheap, and for a large model one odd step and the regular one. */
const keptSteps = (n: number): number => (n <= 32 ? 32 : 2);

/** With ‖M‖·h at most 1/8, the first term that this many leave out is below rounding. */
const SERIES_TERMS = 10;
const SERIES_NORM = 1 / 8;

/** Writes m·x into `out`. */
export function multiplyVector(m: Float64Array, x: Float64Array, out: Float64Array): void {
  const n = x.length;
  for (let i = 0, at = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += m[at++] * x[j];
    out[i] = sum;
  }
}

/** Carries the solution of x′ = M·x forward in time, exactly but for rounding. */
export class Propagator {
  private readonly steps: number[] = [];
  /** exp(M·step) − I for each of `steps`. */
  private readonly changes: Float64Array[] = [];
  /** exp(M·2ᵏ·shortest) − I, made when `steps` is full. */
  private readonly ladder: Float64Array[] = [];
  private shortest = 0;
  /** The time by which the state is behind, because a kept step stood in for a slightly different one. */
  private lag = 0;
  private readonly exponential: ReturnType<typeof createExponential>;
  private readonly product: Float64Array;
  private readonly term: Float64Array;

  constructor(
    private readonly m: Float64Array,
    private readonly x: Float64Array,
  ) {
    this.exponential = createExponential(x.length);
    [this.product, this.term] = workspace(x.length, x.length);
  }

  /** Advances the state by `step`. It may end up off by `slack` in time, but such errors do not add up. */
  advance(step: number, slack: number): void {
    const { steps, changes } = this;
    const wanted = (this.lag += step);
    if (wanted <= slack) return;
    let k = 0;
    while (k < steps.length && Math.abs(steps[k] - wanted) > slack) k++;
    if (k === keptSteps(this.x.length)) {
      this.climb(wanted);
      this.lag = 0;
      return;
    }
    if (k === steps.length) {
      steps.push(wanted);
      changes.push(this.change(wanted));
    }
    this.apply(changes[k]);
    this.lag -= steps[k];
  }

  private change(step: number): Float64Array {
    const out = new Float64Array(this.m.length);
    this.exponential(this.m, step, out);
    return out;
  }

  private apply(change: Float64Array): void {
    const { x, product } = this;
    multiplyVector(change, x, product);
    for (let i = 0; i < x.length; i++) x[i] += product[i];
  }

  /** Takes a step as a sum of powers of two and a short rest, with no new exponential: O(n²) for each binary digit. */
  private climb(step: number): void {
    const { m, x, product, term, ladder } = this;
    const n = x.length;
    if (!ladder.length) {
      multiplyVector(m.map(Math.abs), term.fill(1), product);
      this.shortest = 2 ** Math.floor(Math.log2(Math.min(SERIES_NORM / Math.max(...product), Number.MAX_VALUE / 2)));
      ladder.push(this.change(this.shortest));
    }
    let count = Math.floor(step / this.shortest);
    if (!Number.isFinite(count)) {
      x.fill(NaN);
      return;
    }
    const rest = step - count * this.shortest;
    for (let k = 0; count > 0; k++, count = Math.floor(count / 2)) {
      if (k === ladder.length) {
        const below = ladder[k - 1];
        const rung = new Float64Array(n * n);
        multiplySquare(below, below, n, rung);
        for (let i = 0; i < rung.length; i++) rung[i] += 2 * below[i];
        ladder.push(rung);
      }
      if (count % 2) this.apply(ladder[k]);
    }
    term.set(x);
    for (let k = 1; k <= SERIES_TERMS; k++) {
      multiplyVector(m, term, product);
      for (let i = 0; i < n; i++) x[i] += term[i] = (product[i] * rest) / k;
    }
  }
}
