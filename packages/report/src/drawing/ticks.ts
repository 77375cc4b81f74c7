import { scaleLinear, scaleLog } from 'd3-scale';
import { element, fragment, type Markup } from '../markup.js';
import type { Axis } from '../plot.js';
import { typeset } from '../wording.js';
import { textWidth } from './text.js';

export interface Tick {
  readonly value: number;
  /** Absent from a minor tick. */
  readonly label?: Markup;
  readonly width: number;
}

const ANGLE_STEPS = [15, 30, 45, 90, 180, 360];

function labelled(value: number, text: string): Tick {
  return { value, label: fragment([typeset(text)]), width: textWidth(text) };
}

function powerOfTen(value: number): Tick {
  const power = String(Math.round(Math.log10(value)));
  const raised = element('tspan', { dy: -5, 'font-size': 9.5 }, typeset(power));
  return { value, label: fragment(['10', raised]), width: textWidth(`10${power}`) };
}

/** All labels of an axis share one notation: the shorter, unless the plain one is short enough. */
function plainTicks(values: readonly number[]): Tick[] {
  const rounded = values.map((value) => Number(value.toPrecision(14)));
  const [plain, scientific] = [rounded.map(String), rounded.map((value) => (value ? value.toExponential() : '0'))];
  const longest = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));
  const isPlain = !plain.join().includes('e') && (longest(plain) <= 6 || longest(plain) <= longest(scientific));
  return values.map((value, k) => labelled(value, (isPlain ? plain : scientific)[k]));
}

function logTicks([low, high]: Axis['domain'], count: number): Tick[] {
  const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
  const span = Math.log10(high / low);
  if (span < 0.8) return plainTicks(scaleLinear([low, high], [0, 1]).ticks(count));
  const stride = Math.ceil(span / (count + 1));
  const minor = stride > 1 ? [] : scaleLog([low, high], [0, 1]).ticks(Math.ceil(span) + 10);
  const leading = (value: number): string => value.toExponential(0)[0];
  const isPlain = first >= -3 && last <= 4;
  const major =
    span < 1.9
      ? plainTicks(minor.filter((value) => '125'.includes(leading(value))))
      : Array.from({ length: last - first + 1 }, (_, k) => first + k)
          .filter((power) => power % stride === 0)
          .map((power) => Number(`1e${power}`))
          .map((value) => (isPlain ? labelled(value, String(value)) : powerOfTen(value)));
  return [...minor.map((value) => ({ value, width: 0 })), ...major];
}

/** About `count` labelled ticks, and the minor ones of a logarithmic axis. */
export function ticksOf({ domain, scale }: Axis, count: number): Tick[] {
  if (scale === 'log') return logTicks(domain, count);
  const [low, high] = domain;
  const step = scale === 'degrees' && high - low > 45 && ANGLE_STEPS.find((angle) => angle * (count + 1) >= high - low);
  if (!step) return plainTicks(scaleLinear(domain, [0, 1]).ticks(count));
  const first = Math.ceil(low / step);
  return plainTicks(Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step));
}
