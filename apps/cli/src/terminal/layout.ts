/** A number to four digits, with an exponent only where it is very large or small. */
export function figure(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** A row that is false, null or undefined is left out. */
export type Rows = readonly (readonly string[] | false | null | undefined)[];

/** Lines up cells in columns. Those of `right`, by position, are set to the right. */
export function table(rows: Rows, right: readonly number[] = []): string {
  const kept = rows.filter((row) => !!row);
  const width = (column: number): number => Math.max(...kept.map((row) => row.at(column)?.length ?? 0));
  const pad = (cell: string, k: number): string =>
    right.includes(k) ? cell.padStart(width(k)) : cell.padEnd(width(k));
  return kept.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Blocks with an empty line between them. Empty ones are left out. */
export function paragraphs(...blocks: readonly (string | false | null | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}

/** Indented JSON, with each list of numbers on one line. */
export function json(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/\[\n[-+\d.e,\s]+\]/g, (list) =>
    list.replace(/\s/g, '').replaceAll(',', ', '),
  );
}
