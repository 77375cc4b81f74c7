/** Three significant digits at most, with no exponent. */
export function figure(value: number, digits = 3): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits });
}

export function count(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function duration(seconds: number): string {
  if (seconds >= 1) return `${figure(seconds)} s`;
  return seconds >= 1e-5 ? `${figure(seconds * 1e3)} ms` : `${figure(seconds * 1e9)} ns`;
}

/** loworder's speed as a multiple of a peer's, in words that hide no loss. */
export function speedWords(ratio: number): string {
  if (ratio === 0) return 'loworder ends worse';
  return ratio >= 1 ? `${figure(ratio)} times faster` : `${figure(1 / ratio)} times slower`;
}
