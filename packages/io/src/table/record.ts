import { defined } from '../keyed.js';
import type { Source } from '../source.js';
import { only } from './columns.js';
import type { Column } from './layout.js';
import type { ColumnReader } from './numbers.js';
import type { RecordOptions } from './options.js';
import { assignRoles, firstStamp } from './roles.js';
import { type Body, openTable, readBody, type Table } from './table.js';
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

/** A step this many times the length of those around it is a gap in the record, and not jitter. */
const GAP_RATIO = 5;
const STEPS_AROUND = 10;

/** The serial numbers that spreadsheets give to the years 1982 to 2064. */
const SERIAL_DATES = [30_000, 60_000];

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

const short = (value: number): number => Number(value.toPrecision(6));

function checkTimes(source: Source, time: Float64Array, lines: Float64Array): void {
  const gaps: number[] = [];
  for (let i = 1; i < time.length; i++) {
    const step = time[i] - time[i - 1];
    if (step < 0) {
      throw source.error('bad-cell', `Time runs backwards, by ${short(-step)} from line ${lines[i - 1]}.`, {
        line: lines[i],
        mend: 'Sort the rows by time, or choose the `lines` of one run.',
      });
    }
    if (time.length <= STEPS_AROUND || step <= GAP_RATIO * (time[i - 1] - time[Math.max(0, i - 2)])) continue;
    let usual = 0;
    for (let j = Math.max(1, i - STEPS_AROUND); j < Math.min(time.length, i + STEPS_AROUND); j++) {
      if (j !== i) usual = Math.max(usual, time[j] - time[j - 1]);
    }
    if (usual && step > GAP_RATIO * usual) gaps.push(i);
  }
  if (!gaps.length) return;
  const [i] = gaps;
  const others = gaps.length > 1 ? `, the first of ${gaps.length}` : '';
  source.note(
    `There is a gap of ${short(time[i] - time[i - 1])} in time${others}. The input is held across it.`,
    lines[i],
  );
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
  if (time) {
    checkTimes(source, time, body.lines);
    if (time[0] > SERIAL_DATES[0] && time[0] < SERIAL_DATES[1] && time[1] - time[0] < 0.05) {
      source.note("If these times are a spreadsheet's serial dates, the model's unit of time is the day.");
    }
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
