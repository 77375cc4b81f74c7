import { dcGain, stepResponse } from '@loworder/algebra';
import { chooseCriterion, type Registry } from '@loworder/core';
import { fitCurves, type FitProblem, type FitResult } from '@loworder/modelling';
import { logSpace } from '@loworder/numerics';
import type { Axis, Layer, Plot } from '@loworder/report';
import { fit } from '@loworder/toolbox';
import { contours } from 'd3-contour';
import type { Task } from './jobs.js';

const [COLUMNS, ROWS, LEVELS] = [96, 72, 14];

/** The surface reaches this factor beyond the best a₁ and a₀, both ways, and a start lies this far inside its edge. */
const [REACH, EDGE] = [[5, 8], 1.1];

/** Where a race starts if no one says, relative to the best a₁ and a₀. */
const START = [0.3, 3];

/** Dragging the start changes neither the best model nor the surface, so the last of each is kept. */
function remembered<T>(): (key: unknown, make: () => T) => T {
  let last: { key: string; value: T } | undefined;
  return (key, make) => {
    const text = JSON.stringify(key);
    if (last?.key !== text) last = { key: text, value: make() };
    return last.value;
  };
}

const [lastBest, lastSurface] = [remembered<FitResult>(), remembered<Plot>()];

/** The cost of gain·a₀/(s² + a₁s + a₀) at every point of a grid, row by row. */
function costs(problem: FitProblem, best: FitResult, [x, y]: readonly Axis[], registry: Registry): number[] {
  const { time, reference } = fitCurves(problem, best, registry).response ?? {};
  if (!time || !reference) return [];
  const { criterion, options } = chooseCriterion(registry, problem.criterion ?? 'least-squares');
  const gain = dcGain(best.model);
  return Array.from(logSpace(...y.domain, ROWS)).flatMap((a0) =>
    Array.from(logSpace(...x.domain, COLUMNS), (a1) => {
      const errors = stepResponse({ num: [gain * a0], den: [1, a1, a0] }, time).map((value, i) => value - reference[i]);
      return criterion.cost(errors, { curve: { time, reference } }, options);
    }),
  );
}

function surfacePlot(values: readonly number[], [x, y]: readonly Axis[]): Plot {
  // Contours enclose the high values, and it is the valley that is to be shaded.
  const depths = values.map((cost) => -Math.log(Math.max(cost, Number.MIN_VALUE)));
  const sorted = depths.filter(Number.isFinite).sort((a, b) => a - b);
  const [rim, bottom] = [sorted[Math.floor(0.03 * sorted.length)], sorted[sorted.length - 4]];
  const levels = Array.from({ length: LEVELS }, (_, k) => rim + ((bottom - rim) * k) / (LEVELS - 1));
  const place = ({ domain: [from, to] }: Axis, cell: number, cells: number): number =>
    from * (to / from) ** ((cell - 0.5) / (cells - 1));
  const rings = contours().size([COLUMNS, ROWS]).thresholds(levels)(depths);
  const layers = rings.map(({ coordinates }): Layer => {
    const points = coordinates.flat().flatMap((ring) => [...ring, [NaN, NaN]]);
    return {
      mark: 'area',
      colour: '#b4c0d0',
      x: points.map(([column]) => place(x, column, COLUMNS)),
      y: points.map(([, row]) => place(y, row, ROWS)),
    };
  });
  const step = Math.exp((bottom - rim) / (LEVELS - 1)).toPrecision(2);
  const note = `Darker is lower: the cost falls by a factor of ${step} from one contour to the next.`;
  return { name: 'surface', title: 'Paths over the cost surface', note, shape: 'wide', x, y, layers };
}

/** Completes the start of a race between optimizers, whose `den` may have gaps, and maps the ground that they run on. */
export function prepareRace(given: Task['problem'], registry: Registry): { problem: Task['problem']; surface: Plot } {
  const { start, optimizers, ...rest } = given;
  const problem = rest as unknown as FitProblem;
  const best = lastBest(problem, () => fit(problem, { registry }));
  const optimum = best.model.den.slice(1);
  const chosen = (start as { den: (number | undefined)[] }).den.slice(1);
  const point = optimum.map((value, k) => chosen[k] ?? Number((START[k] * value).toPrecision(3)));
  const axes = ['a₁ (1/time unit)', 'a₀ (1/time unit²)'].map((label, k): Axis => {
    const [low, high] = [optimum[k] / REACH[k], optimum[k] * REACH[k]];
    const isInside = point[k] > low / 1.01 && point[k] < high * 1.01;
    return {
      label,
      scale: 'log',
      domain: isInside ? [low, high] : [Math.min(low, point[k] / EDGE), Math.max(high, point[k] * EDGE)],
    };
  });
  return {
    problem: { ...problem, start: { num: [dcGain(best.model) * point[1]], den: [1, ...point] }, optimizers },
    surface: lastSurface([problem, axes], () => surfacePlot(costs(problem, best, axes, registry), axes)),
  };
}
