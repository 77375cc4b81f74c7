import type { Form, Objective, Optimizer, RunSettings } from '@loworder/core';
import { costAt, type Problem, scaled, suiteFor } from './problems.js';
import { watch, type WatchedRun } from './watch.js';

/** An optimizer in one of its forms, and what is asked of it. */
export interface Subject {
  readonly optimizer: Optimizer;
  readonly form: Form;
  readonly options: RunSettings['options'];
  readonly maxEvaluations: number;
  readonly tolerance: number;
}

/** Returns what is wrong, or nothing. */
export type Probe = () => string | undefined;

/** Which of the distinct points that an optimizer tries are refused. The start is number 0. */
const REFUSED_TRIALS = [1, 2, 5];

/** Criteria normalize their errors, so an optimizer meets costs of about this range, and need not be free of scale. */
const COST_SCALES = [1e-4, 1e4];

/** Too few evaluations for steps that grow tenfold each time to reach overflow, where any method may stop. */
const SLOPE_BUDGET = 200;

function run(subject: Subject, problem: Parameters<typeof watch>[2], settings: RunSettings = {}): WatchedRun {
  const { optimizer, form, options, maxEvaluations } = subject;
  return watch(optimizer, form, problem, { options, maxEvaluations, ...settings });
}

function shortfall(subject: Subject, problem: Problem, outcome: WatchedRun): string | undefined {
  const allowed = problem.minimum + subject.tolerance * (costAt(problem, problem.start) - problem.minimum);
  if (outcome.cost <= allowed) return undefined;
  const ending = `On ${problem.name} it ended as "${outcome.reason}" after ${outcome.evaluations} evaluations`;
  return `${ending} at the cost ${outcome.cost.toPrecision(6)}, where the minimum is ${problem.minimum}.`;
}

function solves(subject: Subject, problem: Problem): string | undefined {
  return shortfall(subject, problem, run(subject, problem));
}

function endless({ reason }: WatchedRun): string | undefined {
  if (reason === 'converged' || reason === 'stalled') return undefined;
  return `It did not stop by itself on an easy problem: the run ended as "${reason}".`;
}

function notFinite({ trials }: WatchedRun): string | undefined {
  if (trials.every((x) => x.every(Number.isFinite))) return undefined;
  return 'It asked for a point that is not finite. Look for a division by 0, or arithmetic on a cost of Infinity.';
}

function overrun({ overruns }: WatchedRun): string | undefined {
  return overruns ? 'It carried on after the run had ended. Do not catch what evaluate throws.' : undefined;
}

/** Refuses some of the first trials wherever they fall, so that every method meets a refusal, and all far points. */
function createObstacles(problem: Problem): (x: Float64Array) => boolean {
  const ceiling = 2 * costAt(problem, problem.start);
  const seen: string[] = [];
  return (x) => {
    const key = x.join();
    if (seen.length <= Math.max(...REFUSED_TRIALS) && !seen.includes(key)) seen.push(key);
    return REFUSED_TRIALS.includes(seen.indexOf(key)) || !(costAt(problem, x) <= ceiling);
  };
}

function checkDomain(subject: Subject, problem: Problem): string | undefined {
  const blocked = createObstacles(problem);
  const outcome = run(subject, { ...problem, objective: { ...problem.objective, inDomain: (x) => !blocked(x) } });
  const fault = notFinite(outcome) ?? shortfall(subject, problem, outcome);
  return fault && `${fault} Outside the domain evaluate returns Infinity and no derivatives: try a shorter step.`;
}

function checkNonFinite(subject: Subject, problem: Problem): string | undefined {
  const blocked = createObstacles(problem);
  const evaluate = (x: Float64Array, values: Float64Array, jacobian: Float64Array): void => {
    problem.objective.evaluate(x, values, jacobian);
    if (blocked(x)) for (const entries of [values, jacobian]) entries.fill(NaN);
  };
  const outcome = run(subject, { ...problem, objective: { ...problem.objective, evaluate } });
  const fault = notFinite(outcome) ?? shortfall(subject, problem, outcome);
  return fault && `${fault} Where evaluate returns Infinity its arrays hold nothing of use: keep the last good ones.`;
}

function checkAbort(subject: Subject, problem: Problem): string | undefined {
  const signal = { aborted: false };
  const evaluate = (x: Float64Array, values: Float64Array, jacobian: Float64Array): void => {
    signal.aborted = true;
    problem.objective.evaluate(x, values, jacobian);
  };
  const outcome = run(subject, { ...problem, objective: { ...problem.objective, evaluate } }, { signal });
  return overrun(outcome) ?? (outcome.reason === 'aborted' ? undefined : `The run ended as "${outcome.reason}".`);
}

function checkBudget(subject: Subject, problem: Problem): string | undefined {
  return [1, 2, 3, 5, 8].map((maxEvaluations) => overrun(run(subject, problem, { maxEvaluations }))).find(Boolean);
}

function checkDeterminism(subject: Subject, problem: Problem): string | undefined {
  const [first, second] = [0, 1].map(() => run(subject, problem).trials.join(';'));
  if (first === second) return undefined;
  return 'Two runs on one problem tried different points. Seed any random numbers, and keep no state between runs.';
}

/** A plane, which has no minimum. */
function slope(form: Form): Objective {
  const plane = (x: Float64Array, gradient: Float64Array): number => {
    gradient.set([1, 0.5]);
    return x[0] + 0.5 * x[1];
  };
  if (form !== 'minimax') return { form: 'smooth', dimension: 2, evaluate: plane };
  return { form, dimension: 2, size: 1, evaluate: (x, values, jacobian) => values.set([plane(x, jacobian)]) };
}

function checkClaims(subject: Subject, problems: readonly Problem[]): string | undefined {
  for (const problem of problems) {
    const outcome = run(subject, problem);
    const fault = outcome.reason === 'converged' && shortfall(subject, problem, outcome);
    if (fault) return `${fault} Return "stalled" where no test of an optimum holds.`;
  }
  if (subject.form === 'least-squares') return undefined;
  const { reason } = run(subject, { objective: slope(subject.form), start: [1, 1] }, { maxEvaluations: SLOPE_BUDGET });
  return reason === 'converged' ? 'It returned "converged" on a sloping plane, which has no minimum.' : undefined;
}

/** The checks of one form, by name. */
export function probesFor(subject: Subject): [string, Probe][] {
  const { standard, gentle, solved } = suiteFor(subject.form);
  return [
    ...standard.map((problem): [string, Probe] => [`minimizes ${problem.name}`, () => solves(subject, problem)]),
    [
      'yields its iterates and stops',
      () => {
        const outcome = run(subject, gentle);
        const silent = outcome.iterations ? undefined : 'It never yielded. Yield the point after each iteration.';
        return outcome.breach ?? silent ?? endless(outcome);
      },
    ],
    [
      'starts at a minimum',
      () => {
        const outcome = run(subject, solved);
        return outcome.breach ?? notFinite(outcome) ?? endless(outcome);
      },
    ],
    ['budget', () => checkBudget(subject, gentle)],
    ['abort', () => checkAbort(subject, gentle)],
    ['domain', () => checkDomain(subject, gentle)],
    ['non-finite values', () => checkNonFinite(subject, gentle)],
    ['determinism', () => checkDeterminism(subject, gentle)],
    [
      'honest claim of convergence',
      () => checkClaims(subject, [...standard, ...COST_SCALES.map((factor) => scaled(gentle, factor))]),
    ],
  ];
}
