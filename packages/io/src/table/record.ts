import { defined } from '../keyed.js';
import type { Source } from '../source.js';
import { only } from './columns.js';
import type { Column } from './layout.js';
import type { ColumnReader } from './numbers.js';
import type { RecordOptions } from './options.js';
import { assignRoles, firstStamp } from './roles.js';
import { type Body, openTable, readBody, type Table } from './table.js';
import { checkTimes, isNewestFirst, noteTimeUnit, unpackClock } from './time-axis.js';
import { stampReader } from './times.js';

/** A record in the form that `fit` takes as `data`. */
export interface RecordData {
  /** The time of each sample. It never decreases. */
  readonly time?: Float64Array;
  /** The time between samples, in place of `time`. */
  readonly sampleTime?: number;
  /** The input; a unit step if absent. */
  readonly input?: Float64Array;
  /** The output. */
  readonly output: Float64Array;
  /** The weight of each sample. */
  readonly weight?: Float64Array;
  /** The names of the columns that have one. */
  readonly names: {
    /** Of the time. */
    readonly time?: string;
    /** Of the input. */
    readonly input?: string;
    /** Of the output. */
    readonly output?: string;
  };
}

function timeReader(table: Table, time: Column): ColumnReader | undefined {
  const stamp = firstStamp(table, time);
  if (!stamp) return undefined;
  const partner = only(table.columns, (column) => {
    const other = Math.abs(column.index - time.index) === 1 ? firstStamp(table, column) : undefined;
    return !!other && !other.days !== !stamp.days && !other.clock !== !stamp.clock;
  });
  const [clock, date] = partner && stamp.days ? [partner, time] : [time, partner];
  return stampReader(table.source, { column: clock.index, dateColumn: date?.index }, table.options.timeFormat);
}

/** With no column of times, a row that is left out still takes up its sample time. */
function timesAroundSkipped({ lines, skipped }: Body, sampleTime: number): Float64Array {
  let passed = 0;
  return lines.map((line, i) => {
    while (skipped[passed] < line) passed++;
    return (i + passed) * sampleTime;
  });
}

export async function recordFrom(source: Source, options: RecordOptions): Promise<RecordData> {
  const { sampleTime } = options;
  if (sampleTime && options.time !== undefined) {
    const mend = 'Give either `time` or `sampleTime`.';
    throw source.error('bad-value', 'The times are given twice.', { path: ['sampleTime'], mend });
  }
  const table = await openTable(source, options);
  const roles = assignRoles(table, options);
  const stamps = roles.time && timeReader(table, roles.time);
  const columns = [roles.time, roles.input, roles.output, roles.weight].filter((column) => !!column);
  const body = readBody(
    table,
    columns.map((column) => ({ column, reader: column === roles.time ? stamps : undefined })),
  );
  const valuesOf = (column?: Column): Float64Array | undefined => column && body.values[columns.indexOf(column)];
  let time = valuesOf(roles.time);
  if (time && roles.time) {
    if (stamps && isNewestFirst(time)) {
      for (const list of [...body.values, body.lines]) list.reverse();
      const [earliest] = time;
      time = time.map((seconds) => seconds - earliest);
      source.note('The newest row comes first, so the rows are read from the bottom up, with time 0 at the last.');
    }
    const unpacked = stamps ? undefined : unpackClock(source, time);
    if (!stamps && !unpacked) noteTimeUnit(source, roles.time, time);
    time = unpacked ?? time;
    checkTimes(source, time, body.lines);
  } else if (sampleTime) {
    if (body.blanks.length) source.note('An empty row is not counted as a sample.', body.blanks[0]);
    if (body.skipped.length) time = timesAroundSkipped(body, sampleTime);
  }
  const nameOf = (column?: Column): string | undefined => column?.name || undefined;
  return defined({
    time,
    sampleTime: time ? undefined : sampleTime,
    input: valuesOf(roles.input),
    output: body.values[columns.indexOf(roles.output)],
    weight: valuesOf(roles.weight),
    names: defined({ time: nameOf(roles.time), input: nameOf(roles.input), output: nameOf(roles.output) }),
  });
}
