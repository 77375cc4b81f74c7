import type { Result, TracePoint } from '@loworder/core';
import { decades, extent, fittedAxis, held } from './curves.js';
import { seriesPen } from './pens.js';
import type { Axis, Layer, Plot } from './plot.js';
import type { Content, Row } from './report.js';
import { count, figure } from './wording.js';

interface ComparedRun {
  readonly optimizer: string;
  readonly start: number;
  readonly cost: number | null;
  readonly evaluations: number;
  readonly evaluationsToBest: number | null;
  readonly outcome: string;
  readonly trace: readonly TracePoint[];
}

/** What is read of the result of `compare`, whose package lies above this one. */
export interface Comparison extends Result {
  readonly title?: string;
  readonly compared: string;
  readonly bestCost: number | null;
  readonly runs: readonly ComparedRun[];
}

/** The plot of the excess ends this far below the best cost, and no further below the first excess than `DEEPEST`. */
const [SHARE_OF_BEST, DEEPEST] = [1e-8, 1e-20];

function startPlots(runs: readonly ComparedRun[], best: number, suffix: string, remark: string): Plot[] {
  const layers = (level: (cost: number) => number): Layer[] =>
    runs.flatMap(({ optimizer, evaluations, trace }, k): Layer[] => {
      const costs = trace.map(({ cost }) => level(cost));
      const last = costs.slice(-1);
      if (!last.length) return [];
      const twins = runs.filter((run) => run.optimizer === optimizer);
      const label = twins.length > 1 ? `${optimizer} (${twins.indexOf(runs[k]) + 1})` : optimizer;
      const curve = held([...trace.map((point) => point.evaluations), evaluations], [...costs, ...last]);
      return [
        { mark: 'line', ...seriesPen(k), label, ...curve },
        { mark: 'dot', ...seriesPen(k), size: 3, x: [evaluations], y: last },
      ];
    });
  const most = Math.max(10, ...runs.map(({ evaluations }) => evaluations));
  const x: Axis = { label: 'Evaluations (count)', domain: [1, 1.3 * most], scale: 'log' };
  const costs = layers((cost) => cost);
  const [low, high] = extent(...costs.map(({ y }) => y));
  const y: Axis =
    low > 0 && high > 10 * low
      ? { label: 'Cost', domain: [low / 1.5, high * 1.5], scale: 'log' }
      : fittedAxis('Cost', costs);
  const top = high - best || 1;
  const [floor, ceiling] = decades([Math.min(Math.max(SHARE_OF_BEST * Math.abs(best), DEEPEST * top), top / 10), top]);
  return [
    { name: `cost${suffix}`, title: `Cost${remark}`, x, y, layers: costs },
    {
      name: `excess${suffix}`,
      title: `Distance from the best cost${remark}`,
      x,
      y: { label: 'Cost − best cost', domain: [floor / 3, ceiling * 2], scale: 'log' },
      layers: layers((cost) => Math.max(cost - best, floor)),
    },
  ];
}

export function comparisonContent({ title, compared, bestCost, runs }: Comparison): Content {
  const starts = [...new Set(runs.map(({ start }) => start))];
  const several = starts.length > 1;
  const toBest = ({ evaluationsToBest }: ComparedRun): number => evaluationsToBest ?? Number.MAX_VALUE;
  const ranked = runs.toSorted((a, b) => a.start - b.start || toBest(a) - toBest(b));
  const rows = ranked.map(({ optimizer, start, cost, evaluations, evaluationsToBest, outcome }): Row => ({
    cells: [
      optimizer,
      ...(several ? [String(start)] : []),
      cost === null ? '–' : figure(cost, 6),
      String(evaluationsToBest ?? 'never'),
      String(evaluations),
      outcome.replace('-', ' '),
    ],
    verdict: evaluationsToBest === null ? 'bad' : 'good',
  }));
  const reached = runs.filter(({ evaluationsToBest }) => evaluationsToBest !== null);
  const columns = ['Optimizer', ...(several ? ['Start'] : []), 'Cost', 'To best', 'In all', 'Outcome'];
  return {
    title: title ?? 'Optimizers compared',
    summary: `${count(runs.length, 'run')} on one ${compared} problem.`,
    formulas: [],
    figures: [
      { label: 'Best cost', value: bestCost === null ? '–' : figure(bestCost, 6) },
      { label: 'Runs that reach it', value: `${reached.length} of ${runs.length}` },
      { label: 'Fewest evaluations', value: reached.length ? String(Math.min(...reached.map(toBest))) : '–' },
    ],
    tables: [{ name: 'runs', title: 'Evaluations, to within 0.01 % of the best cost and in all', columns, rows }],
    plots: starts.flatMap((start) =>
      startPlots(
        runs.filter((run) => run.start === start),
        bestCost ?? 0,
        several ? `-start-${start}` : '',
        several ? `, start ${start}` : '',
      ),
    ),
  };
}
