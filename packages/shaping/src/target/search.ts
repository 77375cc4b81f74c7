import { complex, complexAbs, type Polynomial, polyValueAt } from '@loworder/algebra';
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
import { type Candidate, NEGLIGIBLE, type Observer, overAlpha, overRho } from './objective.js';
import { searchStarts } from './starts.js';

/** The weight of the pull away from the boundary. It gives up about a thousandth of the cost to hold a runaway root. */
export const RESTRAINT = 2e-5;

/** The budget of a run that is taken to its end. The default optimizer needs a tenth of it. */
const FULL_RUN = 3000;

/** The share of the cost that is not worth another step. */
const TOLERANCE = 1e-7;

/** A run creeps if it gains less than this share in this many evaluations for each coefficient. */
const [CREEP, PATIENCE] = [1e-4, 5];

/** A term of the denominator that stays below this share of it at every point of the target is not fixed by the target. */
const VISIBLE = 1e-8;

/** Past this many starts, each of which grows dearer with the degree, more find nothing new. */
const MAX_STARTS = 18;

/** No further start is drawn once this many short runs have ended within this share of the best. */
const [QUORUM, AGREEMENT] = [4, 0.02];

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
  const suited = given.name === 'levenberg-marquardt' ? { scaling: 'none', tolerance: TOLERANCE } : {};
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
    signal,
  });
}

/** Whether the target is itself allowed and this is it, rather than a design that matches it with poles at 0 or infinity. */
export function isExact({ residuals, samples }: Family, { cost, interpolant: { den } }: Candidate): boolean {
  if (!(2 * cost < EXACT * residuals.totalWeight)) return false;
  const firstTermShows = (p: Polynomial, reciprocal: number): boolean =>
    p[0] > VISIBLE * complexAbs(polyValueAt(p.toReversed(), complex(0, reciprocal)));
  return (
    samples.some(({ frequency }) => firstTermShows(den, 1 / frequency)) &&
    samples.some(({ frequency }) => firstTermShows(den.toReversed(), frequency))
  );
}

/** One run of the optimizer. It ends early once it only creeps. */
export function descend(family: Family, from: Interpolant, method: Method, budget = Infinity): Outcome {
  const atStart = assess(family, from);
  const { degree } = family.interpolation;
  if (!degree || isExact(family, atStart)) return atStart;
  let best: Candidate | undefined;
  let milestone = Infinity;
  let idle = 0;
  // A method that does not see the residuals needs more evaluations for the same gain.
  const patience = PATIENCE * (degree + 1) * (method.chosen.optimizer.accepts.includes('least-squares') ? 1 : 10);
  const signal = {
    get aborted(): boolean {
      return idle > patience || method.signal.aborted;
    },
  };
  const { evaluations, reason } = runOnce(family, from, { ...method, signal }, budget, (candidate) => {
    idle++;
    if (!candidate || !(candidate.merit < (best?.merit ?? Infinity))) return;
    best = candidate;
    if (best.merit < milestone * (1 - CREEP) - CREEP * NEGLIGIBLE * family.residuals.totalWeight)
      [milestone, idle] = [best.merit, 0];
  });
  return { ...(best ?? atStart), evaluations, reason: idle > patience ? 'stalled' : reason };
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

function isAgreed(field: readonly Outcome[]): boolean {
  const least = Math.min(...field.map(({ merit }) => merit));
  return field.filter(({ merit }) => merit <= least * (1 + AGREEMENT)).length >= QUORUM;
}

/**
 * Makes a short run from each of several starts, and takes the most promising ones to their end. Returns `undefined`
 * where double precision yields no interpolant at any start.
 */
export function search(family: Family, method: Method, seed: number): Outcome | undefined {
  const { degree } = family.interpolation;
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
  const count = Math.min(2 + 2 * degree, MAX_STARTS);
  const isOver = (): boolean =>
    field.some((each) => isExact(family, each)) || (field.length > 0 && method.signal.aborted) || isAgreed(field);
  for (let k = 0; k < count && !isOver(); k++) {
    const from = interpolantOf(family, starts.next().value);
    if (from) field.push(run(from, Math.max(8, 3 * degree)));
  }
  const rounds = [
    { keep: Math.ceil(count / 3), budget: 12 + 2 * degree },
    { keep: 1, budget: Infinity },
  ];
  for (const { keep, budget } of rounds) {
    field = field
      .sort(byMerit)
      .slice(0, field.some((each) => isExact(family, each)) ? 1 : keep)
      .map((outcome) => (outcome.reason === 'evaluation-limit' ? run(outcome.interpolant, budget) : outcome));
  }
  const best = field.at(0);
  return best && { ...best, evaluations };
}
