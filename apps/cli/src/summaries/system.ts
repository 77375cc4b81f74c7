import { type Complex, formatTransferFunction, type TransferFunction } from '@loworder/algebra';
import { figure, indent } from '../terminal/layout.js';

/** A wider fraction would wrap in most terminals, and then cannot be read. */
const WIDEST_FRACTION = 116;

export function fraction(system: TransferFunction): string {
  const laidOut = formatTransferFunction(system, { layout: 'fraction' });
  const fits = laidOut.split('\n').every((line) => line.length <= WIDEST_FRACTION);
  return indent(fits ? laidOut : formatTransferFunction(system).replace(/\) ?\/ ?\(/, ')\n/ ('));
}

/** Roots, with a conjugate pair written once. */
export function rootList(roots: readonly Complex[]): string {
  const upper = roots.filter(({ im }) => im >= 0);
  return upper.map(({ re, im }) => (im ? `${figure(re)} ± ${figure(im)}i` : figure(re))).join(', ');
}
