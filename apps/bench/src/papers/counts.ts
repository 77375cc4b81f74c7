import type { Run } from '@loworder/core';
import { fit } from '@loworder/toolbox';
import { fitProblem } from './aircraft.js';
import { section, table } from './markdown.js';
import type { PrintedTable } from './printed.js';
import { countByDefault, countTo, largestErrorOfNorm, runAsPrinted } from './runs.js';

/** Half a unit in the fifth digit, to which the minimax paper's last table is printed, is about this share. */
const PRINTED_PRECISION = 5e-5;

type Outcome = Pick<Run, 'cost' | 'evaluations'>;

/** The defaults on one start of a printed table. */
export interface DefaultRow {
  readonly run: Outcome;
  /** The evaluations to the goal at the true optimum, if they got there. */
  readonly count: number | undefined;
  /** The least printed count. */
  readonly bestPrinted: number;
}

/** Our optima differ from the printed ones in the third digit, so a goal lies as far above ours as it did above theirs. */
function goalAbove(optimum: number, { goal, problem }: PrintedTable): number {
  return (optimum * goal) / problem.cost;
}

function trueGoal(printed: PrintedTable): number {
  return goalAbove(fit(fitProblem(printed.problem)).cost, printed);
}

/** What the papers' own methods are to reach: the same, or the bottom of the trap that the printed counts are for. */
function printedGoal(printed: PrintedTable): number {
  if (!printed.trap) return trueGoal(printed);
  return goalAbove(runAsPrinted(printed.problem, printed.trap, 'fletcher').cost, printed);
}

/** The same for the methods that minimize a p-norm, which cannot be asked for more than its minimum gives. */
function normGoal(printed: PrintedTable, goal: number): number {
  const { problem, rows } = printed;
  if (problem.criterion !== 'minimax') return goal;
  return Math.max(goal, largestErrorOfNorm(problem, rows[0][0]) * (1 + PRINTED_PRECISION));
}

export function defaultRows(printed: PrintedTable): DefaultRow[] {
  const goal = trueGoal(printed);
  return printed.rows.map(([start, counts]) => {
    const run = fit(fitProblem(printed.problem, start));
    const count = countByDefault(printed.problem, start, goal);
    return { run, count, bestPrinted: Math.min(...counts.filter((n) => typeof n === 'number')) };
  });
}

/** The median of the defaults' count over the best printed one. A miss counts as infinite. */
export function medianShare(rows: readonly DefaultRow[]): number {
  const shares = rows.map(({ count = Infinity, bestPrinted }) => count / bestPrinted).sort((a, b) => a - b);
  return (shares[(shares.length - 1) >> 1] + shares[shares.length >> 1]) / 2;
}

function describe(run: Outcome, count: number | undefined): string {
  return count === undefined ? `${run.cost.toExponential(4)} at ${run.evaluations}` : String(count);
}

function summarize(rows: readonly DefaultRow[]): string {
  const reached = `The defaults reach the goal from ${rows.filter(({ count }) => count).length} of ${rows.length} starts`;
  return `${reached}, at the median in ${medianShare(rows).toFixed(2)} of the best printed count.`;
}

/** A printed table of counts, run again. */
export function countsSection(printed: PrintedTable): string {
  const { title, problem, methods, rows } = printed;
  const goal = printedGoal(printed);
  const gradientGoal = normGoal(printed, goal);
  const defaults = defaultRows(printed);
  const body = rows.map(([start, counts], row) => [
    start.join(', '),
    ...methods.map(({ optimizer }, column) => {
      const run = runAsPrinted(problem, start, optimizer);
      return `${describe(run, countTo(run, optimizer === 'grazor' ? goal : gradientGoal))} (${counts[column]})`;
    }),
    `**${describe(defaults[row].run, defaults[row].count)}** of ${defaults[row].run.evaluations}`,
  ]);
  const goals = [
    goal.toExponential(6),
    ...(gradientGoal > goal ? [`${gradientGoal.toExponential(6)} for the methods on the p-norm`] : []),
    ...(printed.trap ? [`${trueGoal(printed).toExponential(6)} for the defaults`] : []),
  ];
  return section(
    title,
    table([['Start', ...methods.map(({ heading }) => heading), 'Defaults'], ...body]),
    `Goal: ${goals.join(', and ')}. ${summarize(defaults)}`,
  );
}

/** Every printed table of counts, and the defaults over all their starts. */
export function countsSections(tables: readonly PrintedTable[]): string {
  return [...tables.map(countsSection), section('All starts together', summarize(tables.flatMap(defaultRows)))].join(
    '\n\n',
  );
}
