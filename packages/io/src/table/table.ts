import { detectFormat } from '../format.js';
import { listSome, quote, type Source } from '../source.js';
import { refuseUnsupported } from '../unsupported.js';
import { columnLabel } from './columns.js';
import { filledWidth, type Grid, isEmpty, type Row } from './grid.js';
import { type Column, findLayout, type Layout } from './layout.js';
import { type ColumnReader, NumberList, numberReader } from './numbers.js';
import type { TableOptions } from './options.js';
import { isValue } from './pattern.js';
import { marksShown } from './spelling.js';

/** Ten times the longest records in use. */
const MAX_ROWS = 10_000_000;

const LINES_LISTED = 5;

/** A file whose header has been read. */
export interface Table extends Layout {
  readonly source: Source;
  readonly grid: Grid;
  readonly options: TableOptions;
}

export interface ColumnRequest {
  readonly column: Column;
  /** By default the cells are read as numbers. */
  readonly reader?: ColumnReader;
}

export interface Body {
  /** One array for each request. */
  readonly values: readonly Float64Array[];
  /** The line of each row. */
  readonly lines: Float64Array;
  /** The lines of the rows that `skipBadRows` left out. */
  readonly skipped: Float64Array;
  /** The lines of the blank rows between rows of data. */
  readonly blanks: readonly number[];
}

async function openGrid(source: Source, options: TableOptions): Promise<Grid> {
  const format = detectFormat(source.bytes);
  refuseUnsupported(source, format);
  if (format === 'zip') return (await import('../workbook/sheet.js')).sheetGrid(source, options);
  if (options.sheet !== undefined) {
    throw source.error('bad-value', 'This is not a workbook, so it has no sheets.', {
      path: ['sheet'],
      mend: 'Leave it out.',
    });
  }
  if (format === 'mat5') return (await import('../matlab/vectors.js')).vectorGrid(source);
  return (await import('./delimited.js')).delimitedGrid(source, options);
}

export async function openTable(source: Source, options: TableOptions): Promise<Table> {
  const grid = await openGrid(source, options);
  return { source, grid, options, ...findLayout(source, grid, options) };
}

/** Makes the test for a row whose cells may have shifted. It returns the cause. */
function misalignment({ grid, columns }: Table): (row: Row) => string | undefined {
  const needed = columns.findLastIndex((column) => column.hasValues) + 1;
  return ({ cells }) => {
    if (!grid.separator || (cells.length >= needed && cells.length <= columns.length)) return undefined;
    const extra = cells.slice(columns.length);
    const isRemark = needed === columns.length ? !extra.some(isValue) : extra.every(isEmpty);
    if (cells.length >= needed && isRemark) return undefined;
    const count = cells.length < needed ? cells.length : filledWidth(cells);
    return `The row ${quote(cells.join(grid.separator))} has ${count} ${count > 1 ? 'cells' : 'cell'}, but the table has ${columns.length} columns.`;
  };
}

function cellFault({ cells }: Row, column: Column, reader: ColumnReader): string {
  const cell = cells[column.index];
  if (isEmpty(cell)) return `There is no value in ${columnLabel(column)}.`;
  return `${quote(cell)} in ${columnLabel(column)} is not ${reader.expects}.`;
}

function noteLines(source: Source, what: string, lines: Float64Array): void {
  if (!lines.length) return;
  const list = listSome([...lines.subarray(0, LINES_LISTED)], LINES_LISTED, lines.length);
  source.note(`Left out ${what}: ${lines.length > 1 ? 'lines' : 'line'} ${list}.`);
}

/** Reads some columns in one pass. Every row is either kept, reported in a note, or the cause of an error. */
export function readBody(table: Table, requests: readonly ColumnRequest[]): Body {
  const { source, options } = table;
  const decimal = options.decimal && (options.decimal === 'comma' ? ',' : '.');
  const shown = marksShown(table.sample);
  // Where commas divide the cells, they do not mark decimals.
  if (table.grid.separator === ',' && !shown.size) shown.add('.');
  const conventions = { decimal, shown } as const;
  const readers = requests.map(({ column, reader }) => reader ?? numberReader(source, column.index, conventions));
  const shifted = misalignment(table);
  const [lines, skipped, comments] = [new NumberList(), new NumberList(), new NumberList()];
  const blanks: number[] = [];
  let blank = 0;

  function fault(row: Row): string | undefined {
    const shift = shifted(row);
    if (shift) return shift;
    for (let k = 0; k < readers.length; k++) {
      if (!readers[k].read(row)) return cellFault(row, requests[k].column, readers[k]);
    }
    return undefined;
  }

  function take(row: Row): void {
    if (blank && lines.length) blanks.push(blank);
    blank = 0;
    const reason = fault(row);
    if (reason && options.skipBadRows) {
      skipped.push(row.line);
      return;
    }
    if (reason) {
      const mayBeHeader = !lines.length && !options.header && table.columns.every(({ name }) => !name);
      const mend = mayBeHeader
        ? `If this line names the columns, set \`header\` to ${row.line}. Otherwise mend it, or set \`skipBadRows\`.`
        : 'Mend the row, set `skipBadRows` to leave such rows out, or choose the `lines` to read.';
      throw source.error('bad-cell', reason, { line: row.line, mend });
    }
    if (lines.length === MAX_ROWS) {
      const mend = 'Choose the `lines` to read.';
      throw source.error('limit', `There are more than ${MAX_ROWS} rows.`, { line: row.line, mend });
    }
    for (const reader of readers) reader.keep();
    lines.push(row.line);
  }

  const lastLine = options.lines?.to ?? Infinity;
  table.grid.scan(table.firstLine, (row) => {
    if (row.line > lastLine) return;
    if (row.isComment) comments.push(row.line);
    else if (row.cells.every(isEmpty)) blank ||= row.line;
    else take(row);
  });
  if (!lines.length) {
    throw source.error('bad-file', 'No row of data is left.', { mend: 'Check the columns and the `lines` chosen.' });
  }
  noteLines(source, 'for an empty or bad cell', skipped.toArray());
  noteLines(source, 'as comments', comments.toArray());
  return {
    values: readers.map((reader) => reader.finish()),
    lines: lines.toArray(),
    skipped: skipped.toArray(),
    blanks,
  };
}
