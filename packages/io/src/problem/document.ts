import type { InputError, Path } from '@loworder/core';
import type { Source } from '../source.js';

/** Problems nest five deep. */
export const MAX_DEPTH = 32;

/** The value that a JSON or YAML file holds, with the line of each key. */
export interface Document {
  readonly value: unknown;
  /** By {@link pathKey}. Numbers in a list are left out. */
  readonly lines: ReadonlyMap<string, number>;
}

export function pathKey(path: Path): string {
  return path.join('\n');
}

export function tooDeep(source: Source, line: number | undefined): InputError {
  return source.error('limit', `The nesting is deeper than the limit of ${MAX_DEPTH}.`, {
    line,
    mend: 'Look for stray brackets, or an alias that contains itself.',
  });
}

export function duplicateKey(source: Source, key: string, first: number, line: number): InputError {
  return source.error('duplicate-key', `The key ${key} is given twice, here and on line ${first}.`, {
    line,
    mend: 'Keep one of them.',
  });
}
