import type { Complex } from '@loworder/algebra';

/** With the minus sign of print. */
export const typeset = (number: string): string => number.replace('e+', 'e').replaceAll('-', '−');

export function figure(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return typeset(size && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded));
}

export const decibels = (value: number): string => `${typeset((Number(value.toFixed(2)) + 0).toFixed(2))} dB`;

/** Rounded down, so that only an exact fit reads as 100. */
export const fitPercent = (value: number): string => `${typeset((Math.floor(100 * value + 1e-6) / 100).toFixed(2))} %`;

export const count = (n: number, noun: string): string => `${n.toLocaleString('en-US')} ${noun}${n === 1 ? '' : 's'}`;

/** A conjugate pair is written once. */
export function rootList(roots: readonly Complex[]): string {
  const upper = roots.filter(({ im }) => im >= 0);
  return upper.map(({ re, im }) => (im ? `${figure(re)}\u00a0±\u00a0${figure(im)}i` : figure(re))).join(', ');
}

/** The unit at the end of a column's name, as in `Time (s)` or `Level [m]`. */
export function unitOf(name: string | undefined): string | undefined {
  return /[([]([^()[\]]{1,16})[)\]]\s*$/.exec(name?.slice(-40) ?? '')?.[1];
}

export const TIME_LABEL = 'Time (time units)';

export const frequencyLabel = (timeUnit = 'time unit'): string => `Frequency (rad/${timeUnit})`;
