import type { ShapeResult } from '@loworder/toolbox';
import { numberIn, rounded, tenths } from '../form/numbers.js';
import type { Desk } from '../page.js';
import type { Handle } from '../view/handles.js';
import { type ControllerState, DEGREE, type Placement, placementOf, type SpecRow } from './state.js';

/** The plot that shows each kind of spec, and its colour there. */
const PLACES: Partial<Record<SpecRow['kind'], readonly [string, Handle['tone']]>> = {
  S: ['sensitivity', 'blue'],
  T: ['sensitivity', 'red'],
  CS: ['effort', 'blue'],
  PS: ['effort', 'red'],
  overshootPercent: ['step', 'red'],
  settlingTime: ['step', 'green'],
  maxInput: ['input', 'red'],
};

/** A dragged frequency stays this factor from its neighbour, and a dragged zero within this radius. */
const [APART, RIM] = [1.1, 0.995];

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The zeros that the form and the plot show: those placed by hand, or else those of the last design. */
export function currentPlacement({ state, outcome }: Desk<ControllerState>): Placement {
  return (
    state.placed ?? (outcome && state.goal !== 'specs' ? placementOf(outcome.result as ShapeResult) : { zeros: [] })
  );
}

function maskHandles(spec: SpecRow, label: string, tone: Handle['tone'], nyquist: number): Handle[] {
  const [from, to, y] = [numberIn(spec.from) || 0, numberIn(spec.to) || Infinity, numberIn(spec.value)];
  const end = (key: 'from' | 'to', x: number, low: number, high: number): Handle => ({
    label: `${label}, ${key === 'from' ? 'start' : 'end'} of the band`,
    value: `${spec.value} dB ${key === 'from' ? 'from' : 'up to'} ${spec[key]}`,
    ...{ x, y, tone },
    moves: 'xy',
    move(frequency, level) {
      [spec[key], spec.value] = [rounded(clamp(frequency, low, high)), tenths(level)];
    },
  });
  const move = (_: number, level: number): unknown => (spec.value = tenths(level));
  return [
    { label, value: `${spec.value} dB`, x: from, until: to, y, tone, moves: 'y', move },
    ...(from > 0 ? [end('from', from, 0, Math.min(to, nyquist) / APART)] : []),
    ...(to < Infinity ? [end('to', to, from * APART, Infinity)] : []),
  ];
}

function specHandles(spec: SpecRow, k: number, tone: Handle['tone'], result: ShapeResult): Handle[] {
  const label = `Spec ${k + 1}`;
  const limit = numberIn(spec.value);
  const final = result.step?.finalValue || 1;
  const bar = { label, x: -Infinity, until: Infinity, moves: 'y', tone } as const;
  switch (spec.kind) {
    case 'overshootPercent': {
      const move = (_: number, level: number): unknown => (spec.value = tenths(Math.max(0, 100 * (level / final - 1))));
      return [{ ...bar, value: `overshoot ≤ ${spec.value} %`, y: final * (1 + limit / 100), move }];
    }
    case 'maxInput':
      return [
        {
          ...bar,
          value: `input ≤ ${spec.value}`,
          y: limit,
          move: (_, level) => level > 0 && (spec.value = rounded(level)),
        },
      ];
    case 'settlingTime':
      return [
        {
          label,
          tone,
          value: `settled by ${spec.value}`,
          x: limit,
          y: final,
          moves: 'x',
          move: (time) => time > 0 && (spec.value = rounded(time)),
        },
      ];
    default:
      return maskHandles(spec, label, tone, Math.PI / (result.plant.dt ?? 0));
  }
}

function pointHandles(state: ControllerState): Handle[] {
  const frequencies = state.points.map(({ frequency }) => numberIn(frequency));
  const nyquist = Math.PI / (numberIn(state.dt) || 0);
  return state.points.map((point, k) => {
    const x = frequencies[k];
    const below = Math.max(0, ...frequencies.filter((other) => other < x));
    const above = Math.min(nyquist, ...frequencies.filter((other) => other > x));
    return {
      label: `Target point ${k + 1}`,
      value: `${point.gainDb} dB at ${point.frequency}`,
      x,
      y: numberIn(point.gainDb),
      moves: 'xy',
      tone: 'green',
      move(frequency, level) {
        point.frequency = rounded(clamp(frequency, Math.min(x, below * APART), Math.max(x, above / APART)));
        point.gainDb = tenths(level);
        state.placed = undefined;
      },
    };
  });
}

function zeroHandles(desk: Desk<ControllerState>): Handle[] {
  const placement = currentPlacement(desk);
  return placement.zeros.map((zero, k) => {
    const [radius, angle] = [numberIn(zero.radius), numberIn(zero.angle)];
    return {
      label: `Spectral zero ${k + 1}`,
      value: `radius ${zero.radius} at ${rounded(angle)}°`,
      x: radius * Math.cos(angle * DEGREE),
      y: radius * Math.sin(angle * DEGREE),
      moves: zero.isPair ? 'xy' : 'x',
      tone: 'blue',
      move(re, im) {
        desk.state.placed = placement;
        zero.radius = rounded(clamp(Math.hypot(re, zero.isPair ? im : 0), zero.isPair ? 0.01 : 0, RIM));
        zero.angle = zero.isPair
          ? tenths(clamp(Math.atan2(Math.abs(im), re) / DEGREE, 0.5, 179.5))
          : re < 0
            ? '180'
            : '0';
      },
    };
  });
}

export function controllerHandles(desk: Desk<ControllerState>, plot: string): Handle[] {
  const { state, outcome } = desk;
  if (state.goal === 'specs') {
    return state.specs.flatMap((spec, k) => {
      const place = PLACES[spec.kind];
      return outcome && place?.[0] === plot ? specHandles(spec, k, place[1], outcome.result as ShapeResult) : [];
    });
  }
  if (plot === 'spectral-zeros') return zeroHandles(desk);
  return plot === 'sensitivity' && state.goal === 'sketch' ? pointHandles(state) : [];
}
