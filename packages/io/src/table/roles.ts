import type { InputError } from '@loworder/core';
import { columnLabel, findColumns, fold, listColumns, only, stem } from './columns.js';
import { isEmpty } from './grid.js';
import type { Column } from './layout.js';
import { spell } from './spelling.js';
import type { RecordOptions } from './options.js';
import { type Stamp, stampParser } from './stamps.js';
import type { Table } from './table.js';

/** Which column of a record is which. */
export interface Roles {
  readonly time?: Column;
  readonly input?: Column;
  readonly output: Column;
  readonly weight?: Column;
}

const TIME =
  /^(?:t|(?:elapsed|date)?time(?:stamp)?(?:\/?(?:ms|us|s|sec|seconds|min|h))?|t\/?(?:ms|s|sec)|elapsed|sec(?:ond)?s|zeit|temps|tiempo|tempo)$/;
const INPUT = /^(?:u|in|input|mv|op|co)$/;
const OUTPUT = /^(?:y|out|output|pv|response)$/;

/** Row numbers that pandas and loggers add. */
const COUNTER = /^(?:unnamed:.*|index|row|no\.?|#)$/;

/** A step or a binary sequence has no more levels than this, and a measured response has several times as many. */
const INPUT_LEVELS = 3;
const OUTPUT_LEVELS = 8;

/** A table with this many columns for each row has its signals in rows. */
const SIDEWAYS = 5;

const isCalled = (pattern: RegExp) => (column: Column) => pattern.test(fold(stem(column.name)));

export function firstStamp({ sample }: Table, { index }: Column): Stamp | undefined {
  const parse = stampParser();
  return sample.map(({ cells }) => parse(cells[index])).find(Boolean);
}

function numbersIn({ sample }: Table, { index }: Column): number[] {
  return sample.flatMap(({ cells }) => spell(cells[index] ?? '')?.value ?? []);
}

function guessTime(table: Table, free: readonly Column[]): Column | undefined {
  const rises = (column: Column): boolean => {
    const values = numbersIn(table, column);
    return values.every((value, i) => !i || value >= values[i - 1]) && values[0] < values[values.length - 1];
  };
  // A capital T is a temperature as often as a time, so it must come first and rise, and any other name beats it.
  const named = free
    .filter(isCalled(TIME))
    .filter((column) => stem(column.name) !== 'T' || (!column.index && rises(column)));
  const stamps = free.filter((column) => firstStamp(table, column));
  const isBare = table.columns.every(({ name }) => !name);
  return (
    only(named) ??
    only(named, (column) => stem(column.name) !== 'T') ??
    only(stamps, (column) => !!firstStamp(table, column)?.clock) ??
    only(stamps) ??
    (isBare && free.length && !free[0].index && table.columns.length > 1 && rises(free[0]) ? free[0] : undefined)
  );
}

function guessSignals(table: Table, free: readonly Column[], wantsInput: boolean): Partial<Roles> {
  const output = only(free, isCalled(OUTPUT));
  if (!wantsInput || free.length === 1) return { output: output ?? only(free, (column) => !isCalled(INPUT)(column)) };
  const input = only(free, isCalled(INPUT));
  if (input && output) return { input, output };
  if (free.length !== 2) return {};
  const otherThan = (column: Column): Column => free[1 - free.indexOf(column)];
  if (input) return { input, output: otherThan(input) };
  if (output) return { input: otherThan(output), output };
  const levels = (column: Column): number => new Set(numbersIn(table, column)).size;
  const stepped = only(free, (column) => levels(column) <= INPUT_LEVELS);
  return stepped && levels(otherThan(stepped)) >= OUTPUT_LEVELS ? { input: stepped, output: otherThan(stepped) } : {};
}

function timeMend({ columns, sample }: Table): string {
  if (columns.some(({ name }) => /freq|hz\b/i.test(name))) {
    return 'If this is a frequency response, name its `frequency`. For a record, give the `time` or the `sampleTime`.';
  }
  const isSideways = columns.length > SIDEWAYS * sample.length;
  return isSideways
    ? 'Save the table with one sample in each row.'
    : 'Name it as `time`, or give the `sampleTime` if there is none.';
}

/** Finds the columns that the options name, guesses the rest where only one reading makes sense, and notes the guess. */
export function assignRoles(table: Table, options: RecordOptions): Roles {
  const { source, columns } = table;
  const given = findColumns(source, columns, options, ['time', 'input', 'output', 'weight']);
  const hasNames = columns.some(({ name }) => name);
  const isCounter = (column: Column): boolean =>
    isCalled(COUNTER)(column) || (hasNames && !column.name && !column.index && !firstStamp(table, column));
  const usable = columns.filter((column) => (column.hasValues || column.name) && !isCounter(column));
  const unclear = (what: string, mend: string): InputError =>
    source.error('ambiguous', `It is not clear which ${what}. The columns are: ${listColumns(usable)}.`, { mend });
  const unnamed = usable.filter((column) => !Object.values(given).includes(column));

  const time = given.time ?? (options.sampleTime ? undefined : guessTime(table, unnamed));
  if (!time && !options.sampleTime) {
    throw unclear('column holds the time', timeMend(table));
  }
  const free = unnamed.filter(
    (column) =>
      column !== time && numbersIn(table, column).length && !(isCalled(TIME)(column) && stem(column.name) !== 'T'),
  );
  const signals = given.output ? given : guessSignals(table, free, options.input === undefined);
  const { output, input = given.input } = signals;
  // Beside a named column with nothing in it, the one signal left may be the input of an output that was never logged.
  const isBlank = ({ name, index }: Column): boolean =>
    !!name && table.sample.every(({ cells }) => isEmpty(cells[index]));
  const isLeftOver = !given.output && !input && output && !isCalled(OUTPUT)(output);
  if (!output || (isLeftOver && unnamed.some(isBlank)))
    throw unclear('column is the output', 'Name it as `output`, and the `input` if there is one.');

  const guesses = Object.entries({ time, input, output }).flatMap(([role, column]) =>
    column && !(role in given) ? [`${columnLabel(column)} as the ${role}`] : [],
  );
  if (guesses.length) source.note(`Taking ${guesses.join(', ')}.`);
  const spare = free.filter((column) => column !== output);
  if (!input && options.input === undefined && (spare.length || !given.output)) {
    const offer = spare.length ? ` If the input was recorded (${listColumns(spare)}), name it as \`input\`.` : '';
    source.note(`The input is taken to be a unit step at the first sample.${offer}`);
  }
  return { time, input, output, weight: given.weight };
}
