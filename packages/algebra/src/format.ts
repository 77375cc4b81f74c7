import type { Polynomial } from './polynomial.js';
import { delayInSamples, type TransferFunction, trimmed } from './system.js';

/** How a transfer function is written out. */
export interface FormatOptions {
  /** `line`, the default, can be read back by {@link parseTransferFunction}. `fraction` takes three lines. */
  readonly layout?: 'line' | 'fraction';
  /** Significant digits; 5 if absent. From 17 on, numbers are written exactly. */
  readonly digits?: number;
}

export const DEFAULT_DIGITS = 5;

/** A number with no trailing zeros, and with an exponent only where it is very large or small. */
export function formatNumber(value: number, digits: number): string {
  const rounded = digits >= 17 ? value : Number(value.toPrecision(Math.max(1, digits)));
  const size = Math.abs(rounded);
  return size && (size < 1e-4 || size >= 1e7) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

/** coefficient · symbol, with a coefficient of ±1 left out. */
export function formatTerm(coefficient: number, symbol: string, digits: number): string {
  const number = formatNumber(coefficient, digits);
  if (!symbol) return number;
  return number === '1' || number === '-1' ? number.slice(0, -1) + symbol : `${number} ${symbol}`;
}

/** The sum of terms that each carry their own sign. */
export function formatSum(terms: readonly string[]): string {
  return (
    terms.map((term, i) => (!i ? term : term.startsWith('-') ? ` - ${term.slice(1)}` : ` + ${term}`)).join('') || '0'
  );
}

function formatPolynomial(p: Polynomial, variable: string, digits: number): string {
  return formatSum(
    p.flatMap((c, i) => {
      const power = p.length - 1 - i;
      return c === 0 ? [] : [formatTerm(c, power > 1 ? `${variable}^${power}` : power ? variable : '', digits)];
    }),
  );
}

/** A transfer function as text, such as `(2 s + 1) / (s^2 + 3 s + 2) * exp(-0.5 s)`. The sample time is not shown. */
export function formatTransferFunction(tf: TransferFunction, options: FormatOptions = {}): string {
  const { layout = 'line', digits = DEFAULT_DIGITS } = options;
  const { num, den, delay, dt } = trimmed(tf);
  const [top, bottom] = [num, den].map((p) => formatPolynomial(p, dt === undefined ? 's' : 'z', digits));
  let lag = '';
  if (delay)
    lag = dt === undefined ? ` * exp(${formatTerm(-delay, 's', digits)})` : ` * z^-${delayInSamples(delay, dt)}`;
  const bracketed = (text: string): string => (text.includes(' ') ? `(${text})` : text);
  if (bottom === '1') return lag ? bracketed(top) + lag : top;
  if (layout === 'line') return `${bracketed(top)} / ${bracketed(bottom)}${lag}`;
  const width = Math.max(top.length, bottom.length);
  const centred = (text: string): string => ' '.repeat((width - text.length) >> 1) + text;
  return [centred(top), '-'.repeat(width) + lag, centred(bottom)].join('\n');
}
