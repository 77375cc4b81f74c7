import { openSource, type SourceFile } from './source.js';
import type { TableOptions } from './table/options.js';

/** A column that a form can offer as a choice. */
export interface ColumnPreview {
  /** Its position from 1, which names it even where there is no header. */
  readonly position: number;
  /** Its name in the header; empty if it has none. */
  readonly name: string;
  /** Whether it holds numbers or times. */
  readonly hasValues: boolean;
}

/** Lists the columns of a table, from the top of the file alone. */
export async function previewColumns(file: SourceFile, options: TableOptions = {}): Promise<ColumnPreview[]> {
  const { openTable } = await import('./table/table.js');
  const { columns } = await openTable(openSource(file, []), options);
  return columns.map(({ index, name, hasValues }) => ({ position: index + 1, name, hasValues }));
}
