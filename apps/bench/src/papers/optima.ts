import { certifyMinimax } from '@loworder/criteria';
import { formatTransferFunction } from '@loworder/algebra';
import type { VectorFunction } from '@loworder/core';
import { fit } from '@loworder/toolbox';
import { type AircraftProblem, errorsOf, fitProblem } from './aircraft.js';
import { section, table } from './markdown.js';
import { FIVE_RIPPLES, MULTIPLIERS, OPTIMA, type Ripple } from './printed.js';
import { runAsPrinted } from './runs.js';

/** The second run of the minimax paper's Table 3, which ended on five ripples after this many evaluations. */
const SLOW_RUN = { start: [1.5, 3, 2.5, 1, 0.1], evaluations: 782 };

/** The printed ripples of that point differ by a thousandth, so ours count as level within twice that. */
const LEVEL = 2e-3;

/** Every printed optimum, beside what `fit` finds with no start. */
export function optimaTable(): string {
  const rows = Object.values(OPTIMA).map((problem) => {
    const { cost, model } = fit(fitProblem(problem));
    return [
      `${problem.criterion}, ${problem.parameters} parameters`,
      problem.steadyState,
      `${problem.samples} on 0–${problem.end} s`,
      problem.cost.toExponential(),
      cost.toExponential(6),
      `\`${formatTransferFunction(model, { layout: 'line', digits: 6 })}\``,
    ];
  });
  return table([['Problem', 'E', 'Samples', 'Printed', 'Recomputed', 'Model'], ...rows]);
}

/** Rows for every time that either list has. */
function rippleTable(printed: readonly Ripple[], ours: readonly Ripple[]): string {
  const at = (ripples: readonly Ripple[], time: string): Ripple[] => ripples.filter(([t]) => t.toFixed(2) === time);
  const times = [...printed, ...ours].map(([time]) => time).sort((a, b) => a - b);
  const rows = [...new Set(times.map((time) => time.toFixed(2)))].map((time) => [
    time,
    at(printed, time)
      .map(([, height]) => height)
      .join(' and '),
    at(ours, time)
      .map(([, height]) => height.toFixed(6))
      .join(),
    at(printed, time)
      .map(([, , multiplier]) => multiplier)
      .join(' and '),
    at(ours, time)
      .map(([, , multiplier]) => multiplier?.toPrecision(5))
      .join(),
  ]);
  return table([['Time', 'Printed error × 1000', 'Ours', 'Printed multiplier', 'Ours'], ...rows]);
}

function residualLine(residual: number): string {
  return `Relative residual of the necessary conditions: ${residual.toExponential(0)}.`;
}

/** y = |e|, equation 15 of the minimax paper. */
function moduliOf(problem: AircraftProblem): VectorFunction {
  const { dimension, size, evaluate } = errorsOf(problem);
  return {
    dimension,
    size,
    evaluate(x, values, jacobian) {
      evaluate(x, values, jacobian);
      jacobian.set(jacobian.map((slope, k) => slope * Math.sign(values[Math.floor(k / dimension)])));
      values.set(values.map(Math.abs));
    },
  };
}

function fiveRippleSection(): string {
  const problem = OPTIMA.minimax5;
  const { x } = runAsPrinted(problem, SLOW_RUN.start, 'grazor', SLOW_RUN.evaluations);
  const { active, residual } = certifyMinimax(moduliOf(problem), x, LEVEL);
  const spacing = problem.end / (problem.samples - 1);
  const ours = active.map(({ index, error, multiplier }): Ripple => [index * spacing, 1000 * error, multiplier]);
  return section(
    'Five parameters, five ripples',
    `Ours is where grazor search stands after ${SLOW_RUN.evaluations} evaluations from (${SLOW_RUN.start.join(', ')}).`,
    rippleTable(FIVE_RIPPLES, ours),
    residualLine(residual),
  );
}

/** The minimax paper's tables of multipliers, beside the certificates that `fit` returns. */
export function multiplierSections(): string {
  const atOptima = MULTIPLIERS.map(({ problem, ripples }) => {
    const { certificate } = fit(fitProblem(problem));
    if (!certificate) throw new Error('A minimax fit came without its certificate.');
    const ours = certificate.active.map(({ time = NaN, error, multiplier }): Ripple => [
      time,
      1000 * Math.abs(error),
      multiplier,
    ]);
    return section(
      `The optimum with ${problem.parameters} parameters`,
      rippleTable(ripples, ours),
      residualLine(certificate.residual),
    );
  });
  return [...atOptima, fiveRippleSection()].join('\n\n');
}
