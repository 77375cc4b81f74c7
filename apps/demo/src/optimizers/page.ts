import type { Layer, Plot } from '@loworder/report';
import type { CompareResult } from '@loworder/toolbox';
import { type Child, h } from '../dom.js';
import { bind, hint, named, row } from '../form/form.js';
import { numberIn, rounded } from '../form/numbers.js';
import type { Page, Desk } from '../page.js';
import type { Outcome } from '../solving/jobs.js';
import type { Handle } from '../view/handles.js';
import { Replay } from './replay.js';
import { entrants, raceExamples, raceSchema, type RaceState, raceTask } from './state.js';

/** The surface, with each optimizer's improvements up to some evaluations, in the pen that its cost curve has. */
function withPaths(surface: Plot, { result, report }: Outcome, evaluations: number): Plot {
  const { runs, bestCost } = result as CompareResult;
  const paths = runs.flatMap(({ optimizer, trace }): Layer[] => {
    const pen = report.plots[0].layers.find(({ label }) => label === optimizer);
    const points = trace.filter((point) => point.evaluations <= evaluations);
    const [x, y] = [0, 1].map((k) => points.map((point) => point.x[k]));
    if (!pen) return [];
    const { colour } = pen;
    return [
      { ...pen, size: 2, x, y },
      { mark: 'dot', colour, x, y },
      { mark: 'dot', colour, size: 4.5, x: x.slice(-1), y: y.slice(-1) },
    ];
  });
  const best = runs.find(({ cost }) => cost === bestCost)?.trace.at(-1)?.x ?? [NaN, NaN];
  const goal: Layer = {
    mark: 'ring',
    colour: '#1c2430',
    size: 8,
    label: 'Best point found',
    x: [best[0]],
    y: [best[1]],
  };
  const [a1, a0] = runs.at(0)?.trace.at(0)?.x ?? [NaN, NaN];
  const start: Layer = { mark: 'dot', colour: '#1c2430', size: 5, label: 'Start', x: [a1], y: [a0] };
  return { ...surface, layers: [...surface.layers, ...paths, start, goal] };
}

/** The start as typed, or else as the last race had it. */
function startOf({ state, outcome }: Desk<RaceState>): number[] {
  const { den = [] } = (outcome?.problem.start ?? {}) as { den?: number[] };
  return [state.a1, state.a0].map((typed, k) => (typed.trim() ? numberIn(typed) : (den.at(k + 1) ?? NaN)));
}

function startHandle(desk: Desk<RaceState>): Handle {
  const [x, y] = startOf(desk);
  const move = (a1: number, a0: number): unknown => Object.assign(desk.state, { a1: rounded(a1), a0: rounded(a0) });
  return { label: 'Start', value: `a₁ = ${x}, a₀ = ${y}`, x, y, moves: 'xy', tone: 'black', move };
}

function fields({ form, state, services: { criteria } }: Desk<RaceState>): Child[] {
  const own = (): void => {
    if (state.title) state.steadyState = state.end = '';
    state.title = state.a1 = state.a0 = '';
  };
  const checks = entrants(state, criteria).map((name) =>
    form.check(
      { label: name, path: `entrant.${name}` },
      {
        get: () => !state.resting.includes(name),
        set: (runs) => (state.resting = [...state.resting.filter((other) => other !== name), ...(runs ? [] : [name])]),
      },
    ),
  );
  const sampled = criteria.filter(({ isSampled }) => isSampled).map(({ name }) => name);
  return [
    form.section(
      'Problem',
      form.text(
        { label: 'System', path: 'system', hint: 'Its step response is fitted by K·a₀/(s² + a₁s + a₀).' },
        bind(state, 'system', own),
        'textarea',
      ),
      row(
        'three',
        form.text({ label: 'End time', path: 'time.end', placeholder: 'auto' }, bind(state, 'end')),
        form.text({ label: 'Samples', path: 'time.samples', placeholder: 'auto' }, bind(state, 'samples')),
        form.text({ label: 'Gain K', path: 'model.steadyState', placeholder: 'match' }, bind(state, 'steadyState')),
      ),
      form.select({ label: 'Criterion', path: 'criterion' }, bind(state, 'criterion'), named(sampled)),
    ),
    form.section(
      'Start',
      row(
        'two',
        form.text({ label: 'a₁', path: 'start.a1', placeholder: 'auto' }, bind(state, 'a1')),
        form.text({ label: 'a₀', path: 'start.a0', placeholder: 'auto' }, bind(state, 'a0')),
      ),
      hint('Or drag the black point over the surface.'),
    ),
    form.section(
      'Optimizers',
      form.field(
        { label: 'Optimizers', path: 'optimizers', bare: true },
        h('div', { className: 'entrants' }, ...checks),
      ),
    ),
  ];
}

export function optimizersPage(): Page<RaceState> {
  const replay = new Replay();
  let shown: Outcome | undefined;
  return {
    name: 'optimizers',
    heading: 'Race the optimizers',
    purpose: 'One fit with two parameters, and one start. Watch how each method finds its way down.',
    schema: raceSchema,
    examples: raceExamples,
    isExported: false,
    task: raceTask,
    fields,
    handles: (desk, plot) => (plot === 'surface' ? [startHandle(desk)] : []),
    layout(desk, outcome) {
      const { surface, report, result } = outcome;
      if (outcome !== shown)
        replay.reset(Math.max(1, ...(result as CompareResult).runs.map(({ evaluations }) => evaluations)));
      shown = outcome;
      replay.onChange = () => desk.redraw();
      const plots = surface ? [withPaths(surface, outcome, replay.evaluations), ...report.plots] : report.plots;
      return { plots, lead: ['surface', 'runs-table'], leadHeight: 520, controls: replay.element };
    },
  };
}
