import { InputError, type Path } from '@loworder/core';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The number in a field, or NaN. The minus sign of print is accepted, since results show it. */
export function numberIn(text: string): number {
  const plain = text.trim().replaceAll('−', '-');
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

export function required(text: string, path: Path): number {
  const value = numberIn(text);
  if (Number.isNaN(value)) throw new InputError('bad-value', 'Enter a number, such as 0.5 or 2e-3.', { path });
  return value;
}

export function positive(text: string, path: Path): number {
  const value = required(text, path);
  if (value <= 0) throw new InputError('bad-value', 'Enter a number above 0.', { path });
  return value;
}

export function optional(text: string, path: Path, read = required): number | undefined {
  return text.trim() ? read(text, path) : undefined;
}

/** A dragged value, as short as a person would type it. */
export const rounded = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

export const tenths = (value: number): string => String(Number(value.toFixed(1)));

/** Without the keys that are undefined or empty, as a problem file would have it. */
export function stated<T extends object>(entries: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(entries).filter(([, value]) => value !== undefined && value !== ''),
  ) as Partial<T>;
}
