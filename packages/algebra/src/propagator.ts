import { Flow, multiplyVector } from '@loworder/numerics';

/** How many exponentials are kept: many where they are cheap, and for a large model one odd step and the regular one. */
const keptSteps = (n: number): number => (n <= 32 ? 32 : 2);

/** Carries the solution of x′ = M·x forward in time, exactly but for rounding. */
export class Propagator {
  private readonly steps: number[] = [];
  /** exp(M·step) − I for each of `steps`. */
  private readonly changes: Float64Array[] = [];
  /** The time by which the state is behind, because a kept step stood in for a slightly different one. */
  private lag = 0;
  private readonly flow: Flow;
  private readonly product: Float64Array;

  constructor(
    m: Float64Array,
    private readonly x: Float64Array,
  ) {
    this.flow = new Flow(m, x.length);
    this.product = new Float64Array(x.length);
  }

  /** Advances the state by `step`. It may end up off by `slack` in time, but such errors do not add up. */
  advance(step: number, slack: number): void {
    const { steps, changes } = this;
    const wanted = (this.lag += step);
    if (wanted <= slack) return;
    let k = 0;
    while (k < steps.length && Math.abs(steps[k] - wanted) > slack) k++;
    if (k === keptSteps(this.x.length)) {
      // Most records never have so many different steps, so the flow is prepared only now.
      if (!this.flow.norm) this.flow.reset();
      this.flow.advance(this.x, wanted);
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
    const out = new Float64Array(this.x.length ** 2);
    this.flow.transition(step, out);
    return out;
  }

  private apply(change: Float64Array): void {
    const { x, product } = this;
    multiplyVector(change, x, product);
    for (let i = 0; i < x.length; i++) x[i] += product[i];
  }
}
