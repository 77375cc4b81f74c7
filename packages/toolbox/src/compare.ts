import {
  type Choice,
  chooseOptimizer,
  type Contest,
  FORMAT_VERSION,
  InputError,
  type JsonSchema,
  type Result,
  type Run,
  type SolveContext,
  type Solver,
  stopSignal,
  type StopReason,
  suitableOptimizers,
  type TracePoint,
} from '@loworder/core';
import { choiceSchema, createValidator } from '@loworder/schema';
import * as z from 'zod/mini';

/** What `compare` takes besides the keys of the problem that it runs. */
export interface CompareKeys {
  /** The solver whose problem this is. By default `shape` if there is a `plant`, and otherwise `fit`. */
  readonly solver?: string;
  /** The optimizers to run; by default all that suit the problem. */
  readonly optimizers?: readonly Choice[];
}

/** One optimizer's run from one start. */
export interface ComparedRun {
  /** The name of the optimizer. */
  readonly optimizer: string;
  /** The start, counted from 1. */
  readonly start: number;
  /** The cost reached, or null if the start gave none. */
  readonly cost: number | null;
  /** The evaluations spent. */
  readonly evaluations: number;
  /** The evaluations to come within 0.01 % of the best cost of any run, or null if it never did. */
  readonly evaluationsToBest: number | null;
  /** The time taken. This alone differs from one call to the next. */
  readonly seconds: number;
  /** Why the run ended. */
  readonly outcome: StopReason;
  /** The improvements in turn; a long run keeps a sample of them. */
  readonly trace: readonly TracePoint[];
}

/** The result of `compare`. */
export interface CompareResult extends Result {
  /** Always `compare`. */
  readonly solver: 'compare';
  /** The title of the problem. */
  readonly title?: string;
  /** The solver whose problem was run. */
  readonly compared: string;
  /** The least cost of any run. */
  readonly bestCost: number | null;
  /** The runs, by optimizer and then by start. */
  readonly runs: readonly ComparedRun[];
  /** The registry's optimizers that do not work on this form of problem. */
  readonly unsuitable: readonly string[];
}

/** A run has reached the best cost once it is within this share of it. */
const REACHED = 1e-4;

/** Where the best cost is 0 but for rounding, a run has reached it once this share of the first cost is left. */
const VANISHED = 1e-20;

/** Enough for a smooth plot. */
const TRACE_POINTS = 200;

const MAX_OPTIMIZERS = 100;

const compareKeys = createValidator((describe) =>
  z.looseObject({
    solver: describe(
      z.optional(z.string()),
      'The solver whose problem this is; by default shape if there is a plant, and otherwise fit.',
    ),
    optimizers: describe(
      z.optional(z.array(choiceSchema()).check(z.minLength(1), z.maxLength(MAX_OPTIMIZERS))),
      'The optimizers to run; by default all that suit the problem.',
    ),
  }),
);

// Browsers and Node both have this clock, but the language's own library does not declare it.
declare const performance: { now(): number };

/** Keeps the early improvements, and then ever fewer, as a logarithmic axis shows them. */
function thinTrace(trace: readonly TracePoint[]): readonly TracePoint[] {
  if (trace.length <= TRACE_POINTS) return trace;
  const kept = Array.from({ length: TRACE_POINTS }, (_, k) => Math.round(trace.length ** (k / (TRACE_POINTS - 1))) - 1);
  return [...new Set(kept)].map((i) => trace[i]);
}

function setUp(name: string, problem: unknown, context: SolveContext): Contest {
  const solver = context.registry.get('solvers', name);
  if (solver.contest) return solver.contest(problem, context);
  const able = context.registry.list('solvers').filter((other) => 'contest' in other);
  const mend = `Compare a problem of: ${able.map((other) => other.name).join(', ')}.`;
  throw new InputError('conflict', `${name} uses no optimizer.`, { path: ['solver'], mend });
}

function solve(input: unknown, given: SolveContext): CompareResult {
  const { solver, optimizers, ...problem } = compareKeys.parse(input);
  const { registry } = given;
  const signal = stopSignal(given);
  const compared = solver ?? ('plant' in problem ? 'shape' : 'fit');
  const contest = setUp(compared, problem, { registry, signal, onProgress: given.onProgress });
  const suitable = suitableOptimizers(registry, contest.forms);
  const entrants = (optimizers ?? suitable.map(({ name }) => name)).map((choice) => ({
    choice,
    name: chooseOptimizer(registry, choice, contest.forms).optimizer.name,
  }));

  const timed: { optimizer: string; start: number; run: Run; seconds: number }[] = [];
  let evaluations = 0;
  for (const { choice, name } of entrants) {
    for (let start = 0; start < contest.starts && !signal.aborted; start++) {
      given.onProgress?.({ stage: `${name}, start ${start + 1}`, evaluations });
      const began = performance.now();
      const run = contest.run(choice, start);
      timed.push({ optimizer: name, start: start + 1, run, seconds: (performance.now() - began) / 1000 });
      evaluations += run.evaluations;
    }
  }

  const best = Math.min(...timed.map(({ run }) => run.cost));
  const runs = timed.map(({ optimizer, start, run, seconds }): ComparedRun => {
    const goal = best + Math.max(REACHED * Math.abs(best), VANISHED * Math.abs(run.trace.at(0)?.cost ?? 0));
    return {
      optimizer,
      start,
      cost: run.cost < Infinity ? run.cost : null,
      evaluations: run.evaluations,
      evaluationsToBest: run.trace.find(({ cost }) => cost <= goal)?.evaluations ?? null,
      seconds,
      outcome: run.reason,
      trace: thinTrace(run.trace),
    };
  });
  const shortfalls = [];
  if (signal.aborted)
    shortfalls.push(`The comparison was cut short after ${runs.length} of ${entrants.length * contest.starts} runs.`);
  else if (best === Infinity) shortfalls.push('No run reached a finite cost.');
  return {
    format: FORMAT_VERSION,
    solver: 'compare',
    ...(typeof problem.title === 'string' && { title: problem.title }),
    status: shortfalls.length ? 'unsolved' : 'solved',
    compared,
    bestCost: best < Infinity ? best : null,
    runs,
    unsuitable: registry
      .list('optimizers')
      .flatMap((optimizer) => (suitable.includes(optimizer) ? [] : [optimizer.name])),
    shortfalls,
    warnings: [],
  };
}

export const compareSolver: Solver<CompareResult> = {
  name: 'compare',
  description: 'Runs every suitable optimizer on a fit or shape problem, from the same starts.',
  schema: (): JsonSchema => compareKeys.jsonSchema(),
  solve,
};
