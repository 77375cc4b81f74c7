import { type Complex, complexAbs, minimal, roots, type TransferFunction } from '@loworder/algebra';
import { type SolveContext, UnsolvedError } from '@loworder/core';
import { createInterpolation, spectralFactor } from '@loworder/nevanlinna-pick';
import { figure } from '../wording.js';
import { closeLoop } from './allowed.js';
import { toDisc } from './axis.js';
import { createFamily, EXACT, type Family, type Request, timesMatrix } from './family.js';
import { freeStep } from './linear-fit.js';
import { targetCost, type TargetPoint } from './points.js';
import { MAX_PADE_ORDER, readProblem, type TargetProblem } from './problem.js';
import { assess, descend, interpolantOf, type Method, type Outcome, search } from './search.js';
import { discScale, givenFactor, type GivenStart } from './starts.js';
import { type Verdict, verify } from './verify.js';

/** Rounding or a Padé form may lift the peak of S above γ. The design is then redone below γ, this often at most. */
const MAX_TIGHTENINGS = 4;

/** A design that fails its check is usually one that ran too near the boundary, so the pull from there grows. */
const RESTRAINT_FACTORS = [1, 100, 3000];

/** The optimum is on the boundary if a step out of the allowed set promises this share of the cost. */
const BOUNDARY_PROMISE = 1e-4;

/** A pole and a zero of the controller this close are dropped, if the cost and the checks allow it. */
const CANCELLING = 1e-6;

/** The paper's design, verified on its coefficients. */
export interface TargetDesign {
  readonly controller: TransferFunction;
  readonly sensitivity: TransferFunction;
  /** In the unit disc: the plant's own if it is discrete, and otherwise that of z = (c + s)/(c − s). */
  readonly spectralZeros: readonly Complex[];
  /** That c, for a continuous plant. */
  readonly bilinearCentre?: number;
  readonly gamma: number;
  readonly leastGamma: number;
  readonly cost: number;
  readonly evaluations: number;
  readonly optimizer: string | null;
  /** Whether the cost would go on falling beyond the allowed sensitivities. */
  readonly onBoundary: boolean;
  readonly points: readonly TargetPoint[];
  readonly warnings: readonly string[];
  readonly shortfalls: readonly string[];
}

interface Attempt extends Verdict {
  readonly family: Family;
  readonly outcome: Outcome;
  readonly controller: TransferFunction;
  readonly sensitivity: TransferFunction;
  readonly cost: number;
  /** The bound that was checked, which the family's own may lie below. */
  readonly gamma: number;
  readonly padeOrder: number;
}

/** Builds the controller and checks it. A target of lower degree than the bound leaves factors that cancel. */
function realize(request: Request, family: Family, outcome: Outcome, gamma: number, padeOrder: number): Attempt {
  const { plant, points } = request;
  const { controller, sensitivity } = closeLoop(family.allowed, outcome.interpolant);
  const cost = targetCost(points, plant, controller);
  const shared = { family, outcome, gamma, padeOrder };
  const reduced = Number.isFinite(cost) ? minimal(controller, CANCELLING) : controller;
  if (reduced.den.length < controller.den.length) {
    const reducedCost = targetCost(points, plant, reduced);
    const verdict = verify(request, gamma, reduced);
    if (!verdict.shortfalls.length && reducedCost <= cost * (1 + CANCELLING) + EXACT * family.residuals.totalWeight) {
      const lower = minimal(sensitivity, CANCELLING);
      return { ...shared, ...verdict, controller: reduced, sensitivity: lower, cost: reducedCost };
    }
  }
  return { ...shared, ...verify(request, gamma, controller), controller, sensitivity, cost };
}

/** Designs for one order of Padé form and one restraint. Returns each design that was checked, the last one last. */
function attemptsWith(
  request: Request,
  family: Family,
  padeOrder: number,
  solve: (family: Family, from?: Outcome) => Outcome | undefined,
): Attempt[] {
  const attempts: Attempt[] = [];
  let current = family;
  for (let round = 0; round <= MAX_TIGHTENINGS; round++) {
    const outcome = solve(current, attempts.at(-1)?.outcome);
    if (!outcome) break;
    const attempt = realize(request, current, outcome, family.gamma, padeOrder);
    attempts.push(attempt);
    const over = attempt.peak / family.gamma - 1;
    const gamma = current.gamma / (1 + Math.max(over * (1.2 + round), 1e-9 * 30 ** round));
    if (!(over > 0 && gamma > family.leastGamma)) break;
    current = { ...family, gamma, interpolation: createInterpolation(family.allowed.conditions, gamma, 's') };
  }
  return attempts;
}

function* allAttempts(
  request: Request,
  method: Method | undefined,
  start: GivenStart | undefined,
  firstOrder: number,
  seed: number,
): Generator<Attempt> {
  for (let order = firstOrder; order <= (firstOrder && MAX_PADE_ORDER); order++) {
    const family = createFamily(request, order);
    // The zeros of an earlier design show which order of Padé form it needed.
    const zeros = start?.kind === 'zeros' ? start.zeros.length : 0;
    if (order && order < MAX_PADE_ORDER && zeros > family.interpolation.degree) continue;
    for (const factor of method?.parametrization === 'rho' ? RESTRAINT_FACTORS : [1]) {
      const restrained = method && { ...method, restraint: factor * method.restraint };
      yield* attemptsWith(request, family, order, (current, previous) => {
        const rho = previous?.interpolant.spectralFactor ?? (start && givenFactor(start, current));
        if (!rho) return restrained && search(current, restrained, seed);
        const from = interpolantOf(current, rho);
        return from && (restrained ? descend(current, from, restrained) : assess(current, from));
      });
    }
  }
}

function isOnBoundary({ family, outcome }: Attempt): boolean {
  const { residuals, interpolation, gamma } = family;
  if (!interpolation.degree || 2 * outcome.cost < EXACT * residuals.totalWeight) return false;
  const { next, promise } = freeStep(residuals, outcome.interpolant.den);
  return promise > BOUNDARY_PROMISE && !spectralFactor(timesMatrix(interpolation.matrix, next), next, gamma, 's');
}

function boundaryWarning({ peak, sensitivity }: Attempt, gamma: number): string {
  const lead = 'The optimum lies on the boundary of the allowed sensitivities, and the search stopped just short of it';
  if (peak > 0.999 * gamma) return `${lead}: |S| presses against gamma. A larger gamma would lower the cost.`;
  const fastest = Math.max(...roots(sensitivity.den).map(complexAbs));
  return sensitivity.dt
    ? `${lead}: a lower cost takes closed-loop poles ever nearer the unit circle.`
    : `${lead}: a lower cost takes closed-loop poles ever nearer infinity or the imaginary axis. The fastest is now at ${figure(fastest, 3)} rad per time unit.`;
}

const CUT_SHORT: Readonly<Record<string, string | undefined>> = {
  aborted: 'The search was interrupted',
  'time-limit': 'The search ran out of time',
  'evaluation-limit': 'The optimizer used up its evaluations',
  'iteration-limit': 'The optimizer used up its iterations',
};

/**
 * The controller whose sensitivity comes closest to the target, among those of Nagamune and Blomqvist's class: internally
 * stabilizing, below γ, meeting the conditions, and of the least degree that always allows all that.
 */
export function designForTarget(problem: TargetProblem, context: SolveContext): TargetDesign {
  const { request, method, start, padeOrder } = readProblem(problem, context);
  const optimizes = problem.optimize !== false;
  let best: Attempt | undefined;
  let evaluations = 0;
  for (const attempt of allAttempts(request, optimizes ? method : undefined, start, padeOrder, problem.seed ?? 1)) {
    evaluations += attempt.outcome.evaluations;
    if (!best || !attempt.shortfalls.length || attempt.peak < best.peak) best = attempt;
    if (!attempt.shortfalls.length || method.signal.aborted) break;
  }
  if (!best || !Number.isFinite(best.cost)) {
    throw new UnsolvedError('beyond-precision', 'Double precision yields no sensitivity that meets these conditions.', {
      mend: 'Raise gamma, drop a condition, or fit a model of lower order to the plant.',
    });
  }
  const { family, outcome, controller, sensitivity, cost, gamma } = best;
  const { axis } = family.allowed;
  const cutShort = method.signal.aborted ? CUT_SHORT.aborted : CUT_SHORT[outcome.reason];
  const onBoundary = optimizes && !cutShort && isOnBoundary(best);
  const warnings = onBoundary ? [boundaryWarning(best, gamma)] : [];
  if (optimizes && cutShort) warnings.push(`${cutShort}, so a lower cost may be within reach.`);
  if (best.padeOrder) {
    warnings.push(
      `A Padé form of order ${best.padeOrder} stood in for the dead time, and adds that much to the controller's order. The cost and every check use the exact dead time.`,
    );
  }
  const cause = best.padeOrder
    ? `No Padé form up to order ${MAX_PADE_ORDER} gave a design that holds on the exact dead time. Ask for less bandwidth, or raise gamma.`
    : 'The design is beyond what coefficients in double precision can hold. Lower the order of the plant, drop a condition, or sample less fast.';
  return {
    controller,
    sensitivity,
    spectralZeros: roots(outcome.interpolant.spectralFactor).map((zero) => toDisc(zero, discScale(axis))),
    ...(axis.dt ? {} : { bilinearCentre: axis.scale }),
    gamma,
    leastGamma: family.leastGamma,
    cost,
    evaluations,
    optimizer: optimizes ? method.chosen.optimizer.name : null,
    onBoundary,
    points: request.points,
    warnings,
    shortfalls: best.shortfalls.length ? [...best.shortfalls, cause] : [],
  };
}
