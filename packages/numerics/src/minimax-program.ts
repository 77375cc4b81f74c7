import { createConstraintFactor } from './constraint-factor.js';
import { climb, linearized, listPeaks, steepestSlopes } from './linear-functions.js';
import { workspace } from './workspace.js';

/** A function counts as above the level only by more than this share of the terms that it is summed from. */
const ROUNDING = 16 * Number.EPSILON;

/** A step may pass its limit by this share. */
const LIMIT_SLACK = 1e-9;

/** A multiplier may be this far below zero, or rounding could drop and add its constraint for ever. */
const MULTIPLIER_SLACK = 1e-12;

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
export interface MinimaxProgram {
  /** The solution d. */
  readonly step: Float64Array;
  /** The active constraints: the index of a function, or ~(2j) and ~(2j + 1) for the upper and lower limits of dⱼ. */
  readonly active: readonly number[];
  /** The multiplier of each active constraint. Those of the functions sum to 1. */
  readonly multipliers: Float64Array;
  /** For each variable, the largest modulus in its column of the Jacobian. */
  readonly slopes: Float64Array;
  /** The largest linearized function at the solution. */
  level: number;
  /** Takes the fᵢ, and the gᵢ as rows, without copying them. Their number must be the same each time. */
  load(functions: Float64Array, gradients: Float64Array): void;
  /** Solves for a positive definite B and |dⱼ| ≤ limits[j]. Returns false if rounding defeats it. */
  solve(hessian: Float64Array, limits: Float64Array): boolean;
}

/** Makes a solver for `n` variables. */
export function createMinimaxProgram(n: number): MinimaxProgram {
  const [step, slopes, normal, shares, multipliers] = workspace(n, n, n, n, n + 1);
  const factor = createConstraintFactor(n);
  const active: number[] = [];
  let shortlist: number[] = [];
  let values = step;
  let jacobian = step;

  /** Ties the constraints that were active before. */
  function resume(): void {
    if (!active.length) active.push(values.reduce((top, value, i) => (value > values[top] ? i : top), 0));
    shortlist = active.filter((row) => row >= 0);
    for (let k = 1; k < active.length; k++) {
      if (!project(active[k])) continue;
      factor.append();
      active[factor.count] = active[k];
    }
    while (active.length > factor.count + 1) active.pop();
  }

  /** Solves for the active set, and lets go of the constraints that pull the wrong way. */
  function settle(limits: Float64Array): void {
    // Each round removes a constraint, and a lone function has the multiplier 1.
    for (;;) {
      solveEqualities(limits);
      let worst = 0;
      for (let k = 1; k < active.length; k++) if (multipliers[k] < multipliers[worst]) worst = k;
      if (!(multipliers[worst] < -MULTIPLIER_SLACK)) return;
      leave(worst);
    }
  }

  /** Solves with the active constraints as equalities. Doing so afresh keeps rounding from building up. */
  function solveEqualities(limits: Float64Array): void {
    const first = active[0];
    for (let k = 1; k < active.length; k++) {
      shares[k - 1] = active[k] < 0 ? limits[~active[k] >> 1] : values[first] - values[active[k]];
    }
    for (let j = 0; j < n; j++) normal[j] = jacobian[first * n + j];
    factor.minimize(normal, shares, step);
    multipliers[0] = 1;
    for (let k = 1; k < active.length; k++) {
      multipliers[k] = shares[k - 1];
      if (active[k] >= 0) multipliers[0] -= shares[k - 1];
    }
    program.level = linearized(values, jacobian, step, first);
  }

  function brokenLimit(limits: Float64Array): number | undefined {
    let worst = 1 + LIMIT_SLACK;
    let found: number | undefined;
    for (let j = 0; j < n; j++) {
      if (!(Math.abs(step[j]) > worst * limits[j])) continue;
      const limit = ~(2 * j + (step[j] < 0 ? 1 : 0));
      if (active.includes(limit)) continue;
      worst = Math.abs(step[j]) / limits[j];
      found = limit;
    }
    return found;
  }

  function brokenFunction(): number | undefined {
    let reach = 0;
    for (let j = 0; j < n; j++) reach += slopes[j] * Math.abs(step[j]);
    // The active functions are level but for rounding, so their spread shows how much of that there is.
    let spread = 0;
    for (let k = 1; k < active.length; k++) {
      if (active[k] >= 0)
        spread = Math.max(spread, Math.abs(linearized(values, jacobian, step, active[k]) - program.level));
    }
    const ceiling = program.level + 2 * spread + ROUNDING * (Math.abs(program.level) + reach);
    let worst = ceiling;
    let found: number | undefined;
    for (let k = 0; k < shortlist.length; k++) {
      const value = climb(values, jacobian, step, shortlist, k);
      if (value > worst) {
        worst = value;
        found = shortlist[k];
      }
    }
    return found ?? listPeaks(values, jacobian, step, shortlist, ceiling, reach);
  }

  function project(constraint: number): number {
    if (constraint < 0) {
      for (let j = 0; j < n; j++) normal[j] = 0;
      normal[~constraint >> 1] = ~constraint & 1 ? -1 : 1;
    } else {
      const first = active[0] * n;
      for (let j = 0; j < n; j++) normal[j] = jacobian[constraint * n + j] - jacobian[first + j];
    }
    return factor.project(normal);
  }

  /** Raises the multiplier of a broken constraint until it holds, dropping those whose own reach zero on the way. */
  function enter(constraint: number, limits: Float64Array): boolean {
    const variable = ~constraint >> 1;
    let excess =
      constraint < 0
        ? Math.abs(step[variable]) - limits[variable]
        : linearized(values, jacobian, step, constraint) - program.level;
    // Each round removes a constraint or returns.
    for (;;) {
      const free = project(constraint);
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
      if (!leave(leaving)) {
        active[0] = constraint;
        return true;
      }
    }
  }

  /** Removes the active constraint at `position`. Returns false, and removes nothing, if it is the only function. */
  function leave(position: number): boolean {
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

  const program: MinimaxProgram = {
    level: 0,
    step,
    active,
    multipliers,
    slopes,

    load(functions, gradients) {
      values = functions;
      jacobian = gradients;
      steepestSlopes(gradients, functions.length * n, slopes);
    },

    solve(hessian, limits) {
      if (factor.reset(hessian)) {
        resume();
        settle(limits);
        for (let count = EXCHANGES_PER_VARIABLE * (n + 1); count > 0 && Number.isFinite(program.level); count--) {
          const entering = brokenLimit(limits) ?? brokenFunction();
          if (entering === undefined) return true;
          if (!enter(entering, limits)) break;
          settle(limits);
        }
      }
      active.length = 0;
      return false;
    },
  };
  return program;
}
