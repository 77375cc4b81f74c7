import { ConstraintFactor } from './constraint-factor.js';
import { workspace } from './workspace.js';

/** A function counts as above the level only by more than this share of the terms that it is summed from. */
const ROUNDING = 16 * Number.EPSILON;

/** A step may pass its limit by this share. */
const LIMIT_SLACK = 1e-9;

/** A multiplier may be this far below zero, or rounding could drop and add its constraint for ever. */
const MULTIPLIER_SLACK = 1e-12;

/** Rows that stay in cache while each column of them is read in turn. */
const BLOCK = 128;

/** A solve takes a few exchanges for each variable. This many mean that rounding has made it cycle. */
const EXCHANGES_PER_VARIABLE = 100;

/**
 * Minimizes maxᵢ(fᵢ + gᵢᵀd) + ½·dᵀBd within a box: the step of a minimax method, and with f = 0 and B = I the shortest
 * vector in the convex hull of the gᵢ.
 *
 * It is the dual active-set method of Goldfarb and Idnani, which needs no care for degenerate or dependent rows. The
 * first active function stands for the maximum and the others are tied to it. Each solve starts from the active set of
 * the last, and exchanges rows within a short list; all rows are looked at only when that list is satisfied.
 */
export class MinimaxProgram {
  /** The solution d. */
  readonly step: Float64Array;
  /** The active constraints: the index of a function, or ~(2j) and ~(2j + 1) for the upper and lower limits of dⱼ. */
  readonly active: number[] = [];
  /** The multiplier of each active constraint. Those of the functions sum to 1. */
  readonly multipliers: Float64Array;
  /** For each variable, the largest modulus in its column of the Jacobian. */
  readonly slopes: Float64Array;
  /** The largest linearized function at the solution. */
  level = 0;
  private values: Float64Array;
  private jacobian: Float64Array;
  private readonly factor: ConstraintFactor;
  private readonly normal: Float64Array;
  private readonly shares: Float64Array;
  private readonly shortlist: number[] = [];
  private listed = 0;
  private highest = 0;

  /** @param n - The number of variables. */
  constructor(private readonly n: number) {
    [this.step, this.slopes, this.normal, this.shares, this.multipliers] = workspace(n, n, n, n, n + 1);
    this.values = this.jacobian = this.step;
    this.factor = new ConstraintFactor(n);
  }

  /** Takes the fᵢ, and the gᵢ as rows, without copying them. Their number must be the same each time. */
  load(values: Float64Array, jacobian: Float64Array): void {
    const { n, slopes } = this;
    this.values = values;
    this.jacobian = jacobian;
    let highest = 0;
    for (let i = 1; i < values.length; i++) if (values[i] > values[highest]) highest = i;
    this.highest = highest;
    for (let j = 0; j < n; j++) slopes[j] = 0;
    for (let first = 0, end = values.length * n; first < end; first += BLOCK * n) {
      const last = Math.min(end, first + BLOCK * n);
      for (let j = 0; j < n; j++) {
        let steepest = slopes[j];
        for (let k = first + j; k < last; k += n)
          if (Math.abs(jacobian[k]) > steepest) steepest = Math.abs(jacobian[k]);
        slopes[j] = steepest;
      }
    }
  }

  /** Solves for a positive definite B and |dⱼ| ≤ limits[j]. Returns false if rounding defeats it. */
  solve(hessian: Float64Array, limits: Float64Array): boolean {
    if (this.factor.reset(hessian)) {
      this.resume();
      this.settle(limits);
      for (let count = EXCHANGES_PER_VARIABLE * (this.n + 1); count > 0 && Number.isFinite(this.level); count--) {
        const entering = this.brokenLimit(limits) ?? this.brokenFunction();
        if (entering === undefined) return true;
        if (!this.enter(entering, limits)) break;
        this.settle(limits);
      }
    }
    this.active.length = 0;
    return false;
  }

  /** Ties the constraints that were active before. */
  private resume(): void {
    const { active, factor } = this;
    if (!active.length) active.push(this.highest);
    this.listed = 0;
    for (const row of active) if (row >= 0) this.shortlist[this.listed++] = row;
    for (let k = 1; k < active.length; k++) {
      if (!this.project(active[k])) continue;
      factor.append();
      active[factor.count] = active[k];
    }
    while (active.length > factor.count + 1) active.pop();
  }

  /** Solves for the active set, and lets go of the constraints that pull the wrong way. */
  private settle(limits: Float64Array): void {
    const { active, multipliers } = this;
    // Each round removes a constraint, and a lone function has the multiplier 1.
    for (;;) {
      this.solveEqualities(limits);
      let worst = 0;
      for (let k = 1; k < active.length; k++) if (multipliers[k] < multipliers[worst]) worst = k;
      if (!(multipliers[worst] < -MULTIPLIER_SLACK)) return;
      this.leave(worst);
    }
  }

  /** Solves with the active constraints as equalities. Doing so afresh keeps rounding from building up. */
  private solveEqualities(limits: Float64Array): void {
    const { n, active, values, normal, shares, multipliers } = this;
    const first = active[0];
    for (let k = 1; k < active.length; k++) {
      shares[k - 1] = active[k] < 0 ? limits[~active[k] >> 1] : values[first] - values[active[k]];
    }
    for (let j = 0; j < n; j++) normal[j] = this.jacobian[first * n + j];
    this.factor.minimize(normal, shares, this.step);
    multipliers[0] = 1;
    for (let k = 1; k < active.length; k++) {
      multipliers[k] = shares[k - 1];
      if (active[k] >= 0) multipliers[0] -= shares[k - 1];
    }
    this.level = this.linearized(first);
  }

  private linearized(row: number): number {
    const { n, jacobian, step } = this;
    let value = this.values[row];
    for (let j = 0, k = row * n; j < n; j++, k++) value += jacobian[k] * step[j];
    return value;
  }

  private brokenLimit(limits: Float64Array): number | undefined {
    const { n, step } = this;
    let worst = 1 + LIMIT_SLACK;
    let found: number | undefined;
    for (let j = 0; j < n; j++) {
      if (!(Math.abs(step[j]) > worst * limits[j])) continue;
      const limit = ~(2 * j + (step[j] < 0 ? 1 : 0));
      if (this.active.includes(limit)) continue;
      worst = Math.abs(step[j]) / limits[j];
      found = limit;
    }
    return found;
  }

  private brokenFunction(): number | undefined {
    const { n, active, shortlist, step, slopes } = this;
    let reach = 0;
    for (let j = 0; j < n; j++) reach += slopes[j] * Math.abs(step[j]);
    // The active functions are level but for rounding, so their spread shows how much of that there is.
    let spread = 0;
    for (let k = 1; k < active.length; k++) {
      if (active[k] >= 0) spread = Math.max(spread, Math.abs(this.linearized(active[k]) - this.level));
    }
    const ceiling = this.level + 2 * spread + ROUNDING * (Math.abs(this.level) + reach);
    let worst = ceiling;
    let found: number | undefined;
    for (let k = 0; k < this.listed; k++) {
      const value = this.climb(k);
      if (value > worst) {
        worst = value;
        found = shortlist[k];
      }
    }
    return found ?? this.listPeaks(ceiling, reach);
  }

  /** Moves entry `k` of the short list uphill through its neighbours, and returns its value. */
  private climb(k: number): number {
    const from = this.shortlist[k];
    let row = from;
    let value = this.linearized(row);
    for (let way = 1; way >= -1 && row === from; way -= 2) {
      for (let next = row + way; next >= 0 && next < this.values.length; next += way) {
        const beside = this.linearized(next);
        if (!(beside > value)) break;
        value = beside;
        row = next;
      }
    }
    this.shortlist[k] = row;
    return value;
  }

  /** Lists the rows that are above the ceiling and above their neighbours, and returns the highest. */
  private listPeaks(ceiling: number, reach: number): number | undefined {
    const { n, values, jacobian, step, shortlist } = this;
    const hopeless = ceiling - reach;
    let worst = ceiling;
    let found: number | undefined;
    let previous = ceiling;
    let rising = false;
    for (let i = 0; i < values.length; i++) {
      let value = values[i];
      if (value > hopeless) for (let j = 0, k = i * n; j < n; j++, k++) value += jacobian[k] * step[j];
      if (value <= ceiling) value = ceiling;
      else if (value > previous) shortlist[rising ? this.listed - 1 : this.listed++] = i;
      rising = value > previous;
      previous = value;
      if (value > worst) {
        worst = value;
        found = i;
      }
    }
    return found;
  }

  private project(constraint: number): number {
    const { n, jacobian, normal } = this;
    if (constraint < 0) {
      for (let j = 0; j < n; j++) normal[j] = 0;
      normal[~constraint >> 1] = ~constraint & 1 ? -1 : 1;
    } else {
      const first = this.active[0] * n;
      for (let j = 0; j < n; j++) normal[j] = jacobian[constraint * n + j] - jacobian[first + j];
    }
    return this.factor.project(normal);
  }

  /** Raises the multiplier of a broken constraint until it holds, dropping those whose own reach zero on the way. */
  private enter(constraint: number, limits: Float64Array): boolean {
    const { active, factor, shares, multipliers } = this;
    const variable = ~constraint >> 1;
    let excess =
      constraint < 0 ? Math.abs(this.step[variable]) - limits[variable] : this.linearized(constraint) - this.level;
    // Each round removes a constraint or returns.
    for (;;) {
      const free = this.project(constraint);
      factor.combination(shares);
      let firstShare = constraint < 0 ? 0 : 1;
      for (let k = 1; k < active.length; k++) if (active[k] >= 0) firstShare -= shares[k - 1];
      let length = free ? excess / free : Infinity;
      let leaving = -1;
      for (let k = 0; k < active.length; k++) {
        const share = k ? shares[k - 1] : firstShare;
        if (share > 0 && multipliers[k] < length * share) {
          length = Math.max(0, multipliers[k]) / share;
          leaving = k;
        }
      }
      if (!(length < Infinity)) return false;
      if (leaving < 0) {
        factor.append();
        active.push(constraint);
        return true;
      }
      excess -= length * free;
      for (let k = 0; k < active.length; k++) multipliers[k] -= length * (k ? shares[k - 1] : firstShare);
      if (!this.leave(leaving)) {
        active[0] = constraint;
        return true;
      }
    }
  }

  /** Removes the active constraint at `position`. Returns false, and removes nothing, if it is the only function. */
  private leave(position: number): boolean {
    const { active, multipliers, factor } = this;
    if (position === 0) {
      position = 1;
      while (position < active.length && active[position] < 0) position++;
      if (position === active.length) return false;
      // The next function takes over as the one that the others are tied to.
      for (let k = position + 1; k < active.length; k++) if (active[k] >= 0) factor.subtract(position - 1, k - 1);
      active[0] = active[position];
      multipliers[0] = multipliers[position];
    }
    factor.remove(position - 1);
    for (let k = position + 1; k < active.length; k++) {
      active[k - 1] = active[k];
      multipliers[k - 1] = multipliers[k];
    }
    active.pop();
    return true;
  }
}
