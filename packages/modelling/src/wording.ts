import type { Complex } from '@loworder/algebra';

/** A number to three digits, for a sentence. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function briefRoot({ re, im }: Complex): string {
  return im ? `${brief(re)} ± ${brief(Math.abs(im))}i` : brief(re);
}
