import type { Polynomial } from '@loworder/algebra';
import {
  type Choice,
  chooseOptimizer,
  type ChosenOptimizer,
  minimize,
  type Registry,
  type Run,
  type Signal,
  type SolveContext,
  type StopReason,
  type TracePoint,
} from '@loworder/core';
import type { Interpolant } from '@loworder/nevanlinna-pick';
import { EXACT, type Family } from './family.js';
import { type Candidate, type Observer, overAlpha, overRho } from './objective.js';
import { searchStarts } from './starts.js';

const G = globalThis as unknown as Record<string, number | undefined>;
/** The weight of the pull away from the boundary. It costs about a thousandth of the cost for each runaway root. */
export const RESTRAINT = 2e-5;

/** A mean squared relative error at which only rounding is left. */
const ROUNDING_LEVEL = 1e-28;

/** The budget of a run that is taken to its end. The default optimizer needs a tenth of it. */
const FULL_RUN = 3000;

/** How runs are made. */
export interface Method {
  readonly chosen: ChosenOptimizer;
  readonly parametrization: 'rho' | 'alpha';
  readonly restraint: number;
  readonly signal: Signal;
  readonly onProgress?: SolveContext['onProgress'];
}

/** The best design of one or more runs. */
export interface Outcome extends Candidate {
  readonly evaluations: number;
  readonly reason: StopReason;
}

/** Looks up the optimizer. Levenberg–Marquardt gets the settings that suit logarithms, unless the user gave others. */
export function chooseMethodOptimizer(registry: Registry, choice: Choice = 'levenberg-marquardt'): ChosenOptimizer {
  const given = typeof choice === 'string' ? { name: choice } : choice;
  const suited = given.name === 'levenberg-marquardt' ? { scaling: 'none', tolerance: G.TOL ?? 1e-7 } : {};
  return chooseOptimizer(registry, { ...suited, ...given }, ['least-squares']);
}

/** The interpolant of a spectral factor, which is scaled as the search scales it. */
export function interpolantOf({ interpolation }: Family, factor: Polynomial): Interpolant | undefined {
  return interpolation.interpolant(factor.map((entry) => entry / factor[factor.length - 1]));
}

/** A design as it is, with no optimization. */
export function assess({ residuals }: Family, interpolant: Interpolant): Outcome {
  const { count, size } = residuals;
  const sum = residuals.evaluate(interpolant.den, new Float64Array(count), new Float64Array(count * size));
  return { interpolant, cost: sum / 2, merit: sum, evaluations: 1, reason: 'converged' };
}

function runOnce(family: Family, from: Interpolant, method: Method, budget: number, observe: Observer): Run {
  const { chosen, signal } = method;
  const { objective, start } =
    method.parametrization === 'rho'
      ? overRho(family, from, method.restraint, observe)
      : overAlpha(family, from, observe);
  return minimize(objective, start, chosen.optimizer, {
    options: chosen.options,
    maxEvaluations: Math.min(budget, chosen.maxEvaluations ?? FULL_RUN),
    targetCost: ROUNDING_LEVEL * family.residuals.totalWeight,
    signal,
  });
}

/** One run of the optimizer. */
export function descend(family: Family, from: Interpolant, method: Method, budget = Infinity): Outcome {
  if (!family.interpolation.degree) return assess(family, from);
  const seen: { best?: Candidate } = {};
  const { evaluations, reason } = runOnce(family, from, method, budget, (candidate) => {
    if (candidate && candidate.merit < (seen.best?.merit ?? Infinity)) seen.best = candidate;
  });
  return { ...(seen.best ?? assess(family, from)), evaluations, reason };
}

/** One run, with the trace of the cost of equation 2. */
export function descendWithTrace(family: Family, from: Interpolant, method: Method): Run {
  const trace: TracePoint[] = [];
  let evaluations = 0;
  const run = runOnce(family, from, method, Infinity, (candidate, x) => {
    evaluations++;
    if (candidate && candidate.cost < (trace.at(-1)?.cost ?? Infinity)) {
      trace.push({ x: Array.from(x), cost: candidate.cost, evaluations });
    }
  });
  return { ...run, ...trace.at(-1), evaluations: run.evaluations, trace };
}

/**
 * Makes a short run from each of several starts, and takes the most promising ones to their end. Returns `undefined`
 * where double precision yields no interpolant at any start.
 */
export function search(family: Family, method: Method, seed: number): Outcome | undefined {
  const { degree } = family.interpolation;
  const isExact = ({ cost }: Outcome): boolean => 2 * cost < EXACT * family.residuals.totalWeight;
  const byMerit = (a: Outcome, b: Outcome): number => a.merit - b.merit;
  const starts = searchStarts(family, seed);
  let field: Outcome[] = [];
  let evaluations = 0;
  const run = (from: Interpolant, budget: number): Outcome => {
    const outcome = descend(family, from, method, budget);
    evaluations += outcome.evaluations;
    method.onProgress?.({
      stage: 'target',
      evaluations,
      cost: Math.min(outcome.cost, ...field.map(({ cost }) => cost)),
    });
    return outcome;
  };
  const count = G.STARTS ?? 2 + 2 * degree;
  for (let k = 0; k < count && !field.some(isExact) && !(field.length && method.signal.aborted); k++) {
    const from = interpolantOf(family, starts.next().value);
    if (from) field.push(run(from, G.SCOUT ?? 8 + degree));
  }
  const rounds = [
    { keep: G.KEEP ?? Math.ceil(count / 3), budget: G.MID ?? 12 + 2 * degree },
    { keep: 1, budget: Infinity },
  ];
  for (const { keep, budget } of rounds) {
    field = field
      .sort(byMerit)
      .slice(0, field.some(isExact) ? 1 : keep)
      .map((outcome) => (outcome.reason === 'evaluation-limit' ? run(outcome.interpolant, budget) : outcome));
  }
  const best = field.at(0);
  return best && { ...best, evaluations };
}
