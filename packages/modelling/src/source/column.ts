import { InputError, type Path } from '@loworder/core';
import { MAX_MAGNITUDE, MAX_SAMPLES } from '../limits.js';
import type { Numbers } from '../problem.js';

/** Checks that a column has `length` finite numbers. A `Float64Array` comes back as it is, and is never written to. */
export function readColumn(column: Numbers, path: Path, length = column.length): Float64Array {
  if (column.length > MAX_SAMPLES) {
    const mend = `Give at most ${MAX_SAMPLES} samples.`;
    throw new InputError('limit', `${column.length} samples are past the limit.`, { path, mend });
  }
  if (column.length !== length) {
    const mend = 'Give one for each sample.';
    throw new InputError('bad-value', `This has ${column.length} entries for ${length} samples.`, { path, mend });
  }
  for (let i = 0; i < length; i++) {
    const value: unknown = column[i];
    if (typeof value === 'number' && Math.abs(value) <= MAX_MAGNITUDE) continue;
    const shown = typeof value === 'number' ? value : 'This entry';
    const mend = `Give a finite number of size at most ${MAX_MAGNITUDE}, or leave the sample out.`;
    throw new InputError('bad-value', `${shown} is not allowed here.`, { path: [...path, i], mend });
  }
  return column instanceof Float64Array ? column : Float64Array.from(column);
}

/** A column of which no entry is below 0. */
export function readSizes(column: Numbers, path: Path, length?: number): Float64Array {
  const values = readColumn(column, path, length);
  const at = values.findIndex((value) => value < 0);
  if (at < 0) return values;
  throw new InputError('bad-value', `${values[at]} is negative.`, { path: [...path, at], mend: 'Give 0 or more.' });
}
