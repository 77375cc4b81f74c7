import type { Cell, Row } from './grid.js';
import { spell } from './spelling.js';
import { stampParser } from './stamps.js';

/** The arrangement of values that most rows of a table share. */
export interface Pattern {
  /** The columns that hold numbers or times. */
  readonly columns: readonly number[];
  /** The rows that have it. */
  readonly rows: readonly Row[];
}

export function isValue(cell: Cell | undefined): boolean {
  return cell !== undefined && (spell(cell) ?? stampParser()(cell)) !== undefined;
}

/** Rows vote with the square of their count of values, so that a long list of settings does not outvote a short table. */
export function dominantPattern(rows: readonly Row[]): Pattern | undefined {
  const patterns = new Map<string, { columns: number[]; rows: Row[] }>();
  const votes = (pattern: Pattern | undefined): number =>
    pattern ? pattern.rows.length * pattern.columns.length ** 2 : 0;
  let best: Pattern | undefined;
  for (const row of rows) {
    const columns = row.isComment ? [] : row.cells.flatMap((cell, column) => (isValue(cell) ? [column] : []));
    if (!columns.length) continue;
    const key = `${row.cells.length}:${columns.join()}`;
    const pattern = patterns.get(key) ?? { columns, rows: [] };
    patterns.set(key, pattern);
    pattern.rows.push(row);
    if (votes(pattern) >= votes(best)) best = pattern;
  }
  return best;
}
