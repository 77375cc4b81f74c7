import { InputError, type Path } from '@loworder/core';
import { matricesInput } from './form-schemas.js';
import { LIMITS, type StateSpace, timingOf } from './system.js';

type Rows = readonly (readonly number[])[];

function refuse(path: Path, reason: string, mend: string, code = 'bad-value'): never {
  throw new InputError(code, reason, { path, mend });
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || value instanceof Float64Array;
}

function readRow(row: unknown, path: Path): number[] {
  if (!isList(row))
    refuse(path, 'This is not a list of numbers.', 'Give a matrix as a list of rows: [[0, 1], [-2, -3]].');
  const numbers: number[] = [];
  for (let j = 0; j < row.length; j++) {
    const entry = row[j];
    if (typeof entry !== 'number' || !Number.isFinite(entry)) {
      refuse([...path, j], 'This entry is not a finite number.', 'Give a finite number.');
    }
    numbers.push(entry);
  }
  return numbers;
}

/** A flat list is read as a column or as a row, whichever the caller expects. */
function readMatrix(value: unknown, key: string, flat: 'column' | 'row'): Rows {
  const list = typeof value === 'number' ? [value] : value;
  if (!isList(list) || !isList(list[0])) {
    const entries = readRow(list, [key]);
    return flat === 'row' ? [entries] : entries.map((entry) => [entry]);
  }
  const width = list[0].length;
  return Array.from(list, (entries, i) => {
    const row = readRow(entries, [key, i]);
    if (row.length !== width) {
      refuse([key, i], `This row has ${row.length} entries, and the first has ${width}.`, 'Give rows of one length.');
    }
    return row;
  });
}

function chooseChannel(key: 'input' | 'output', chosen: number | undefined, count: number): number {
  if (count === 0) refuse([key === 'input' ? 'B' : 'C'], `The model has no ${key}.`, 'Give it at least one.');
  const mend = count === 1 ? `Leave "${key}" out.` : `Set "${key}" to a number from 1 to ${count}.`;
  if (chosen === undefined && count > 1) refuse([key], `The model has ${count} ${key}s.`, mend, 'missing-key');
  if (chosen !== undefined && chosen > count) refuse([key], `The model has no ${key} ${chosen}.`, mend);
  return (chosen ?? 1) - 1;
}

/** Checks the matrices of a model, and keeps the chosen channel. */
export function readMatrices(value: unknown): StateSpace {
  const given = matricesInput.parse(value);
  if (isList(given.A) && given.A.length > LIMITS.states) {
    const reason = `The model has ${given.A.length} states; the limit is ${LIMITS.states}.`;
    refuse(['A'], reason, 'Reduce it first, or give its response as data.', 'limit');
  }
  const A = readMatrix(given.A, 'A', 'column');
  const n = A.length;
  if (n && A[0].length !== n) refuse(['A'], `A is ${n} by ${A[0].length}.`, 'Give a square matrix, as a list of rows.');
  const B = readMatrix(given.B, 'B', 'column');
  const C = readMatrix(given.C, 'C', 'row');
  if (B.length !== n) refuse(['B'], `B has ${B.length} rows, and A has ${n}.`, 'Give B a row for each state.');
  if (C[0].length !== n)
    refuse(['C'], `C has ${C[0].length} columns, and A has ${n}.`, 'Give C a column for each state.');
  const inputs = n ? B[0].length : 1;
  const input = chooseChannel('input', given.input, inputs);
  const output = chooseChannel('output', given.output, C.length);
  const D = readMatrix(given.D === undefined ? 0 : given.D, 'D', inputs > 1 ? 'row' : 'column');
  // MATLAB takes a single 0, or an empty matrix, for a D of any size.
  const isZero = D.every((row) => row.every((entry) => entry === 0));
  if (!isZero && (D.length !== C.length || D[0].length !== inputs)) {
    refuse(['D'], `D is ${D.length} by ${D[0].length}.`, `Give one of ${C.length} by ${inputs}, to match C and B.`);
  }
  return { A, B: B.map((row) => row[input]), C: C[output], D: isZero ? 0 : D[output][input], ...timingOf(given) };
}
