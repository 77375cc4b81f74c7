import type { CompareResult } from '@loworder/toolbox';
import { figure, indent, paragraphs, table } from '../terminal/layout.js';

export function summarizeComparison({ title, compared, bestCost, runs, unsuitable }: CompareResult): string {
  const rows = runs.map(({ optimizer, start, cost, evaluations, evaluationsToBest, seconds, outcome }, k) => [
    runs[k - 1]?.optimizer === optimizer ? '' : optimizer,
    String(start),
    cost === null ? '-' : cost.toExponential(5),
    String(evaluationsToBest ?? '-'),
    String(evaluations),
    (1000 * seconds).toFixed(1),
    outcome,
  ]);
  const heading = ['Optimizer', 'Start', 'Cost', 'To best', 'Evaluations', 'ms', 'Outcome'];
  return paragraphs(
    `${title ? `${title}\n` : ''}Optimizers on one ${compared} problem${bestCost === null ? '' : `; the best cost is ${figure(bestCost, 6)}`}`,
    indent(table([heading, ...rows], [1, 2, 3, 4, 5])),
    '"To best" counts the evaluations to come within 0.01 % of the best cost.' +
      (unsuitable.length ? `\nNot for this form of problem: ${unsuitable.join(', ')}.` : ''),
  );
}
