import type { Complex } from '@loworder/algebra';

/** A number to three digits, for a sentence. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return Math.abs(rounded) < 1e6 ? String(rounded) : rounded.toExponential();
}

export function briefRoot({ re, im }: Complex): string {
  return im ? `${brief(re)} ± ${brief(Math.abs(im))}i` : brief(re);
}
