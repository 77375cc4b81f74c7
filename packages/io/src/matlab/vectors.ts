import { MAX_FILE_BYTES, type Source, tooLarge } from '../source.js';
import { type Grid, HEAD_ROWS, type Row } from '../table/grid.js';
import { readVariables, type Variable } from './variables.js';

const isVector = ({ rows, columns }: Variable): boolean => rows === 1 || columns === 1;
const lengthOf = (variable: Variable): number => (variable.rows === 1 ? variable.columns : variable.rows);

/** A wider matrix is a model and not a set of signals. */
const MOST_CHANNELS = 32;

/**
 * The longest real vectors of a MAT-file as the columns of a table, with `data(:,2)` for a column of a matrix. The
 * names are on line 0, so that a line's number is the sample's.
 */
export function vectorGrid(source: Source): Grid {
  const variables = readVariables(source).flatMap((variable) => [variable, ...variable.fields()]);
  for (const { name } of variables.filter((variable) => variable.isComplex && isVector(variable))) {
    source.note(`${name} is complex, and is left out. To use it, save its real and imaginary parts as two vectors.`);
  }
  const signals = variables
    .filter(({ kind, isComplex }) => kind === 'numbers' && !isComplex)
    .filter((variable) => isVector(variable) || variable.columns <= Math.min(MOST_CHANNELS, variable.rows - 1));
  const length = Math.max(0, ...signals.map(lengthOf));
  if (length < 2) {
    throw source.error('bad-file', 'There are no vectors of real numbers.', {
      mend: "Save the signals as plain vectors, as in save('run.mat', 't', 'u', 'y').",
    });
  }
  const longest = signals.filter((variable) => lengthOf(variable) === length);
  if (longest.reduce((sum, { rows, columns }) => sum + 8 * rows * columns, 0) > MAX_FILE_BYTES) {
    throw tooLarge(source, 'Once unpacked, the record');
  }
  const columns = longest.flatMap((variable) => {
    const values = variable.values();
    if (isVector(variable)) return [{ name: variable.name, values }];
    return Array.from({ length: variable.columns }, (_, j) => ({
      name: `${variable.name}(:,${j + 1})`,
      values: values.subarray(j * length, (j + 1) * length),
    }));
  });
  const rowAt = (line: number): Row => ({
    line,
    cells: columns.map(({ name, values }) => (line ? values[line - 1] : name)),
  });
  return {
    head: Array.from({ length: Math.min(length + 1, HEAD_ROWS) }, (_, line) => rowAt(line)),
    scan(firstLine, visit) {
      for (let line = firstLine; line <= length; line++) visit(rowAt(line));
    },
  };
}
