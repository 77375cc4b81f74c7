import type { TransferFunction } from '@loworder/algebra';
import type { Result } from '@loworder/core';
import type { Plot } from './plot.js';

/** A transfer function with a name. */
export interface Formula {
  /** What it is, such as `Controller`. */
  readonly label: string;
  /** Its letter, such as `C`. */
  readonly symbol: string;
  /** The transfer function. */
  readonly system: TransferFunction;
}

/** One of the few numbers that sum up a result. */
export interface Figure {
  /** What it measures. */
  readonly label: string;
  /** The number, rounded and with its unit. */
  readonly value: string;
}

/** A row of a table. */
export interface Row {
  /** Its text. The first cell heads the row. */
  readonly cells: readonly string[];
  /** Colours the last cell, whose text says the same. */
  readonly verdict?: 'good' | 'bad';
}

/** A table of text. */
export interface Table {
  /** A name that is unique in its report, such as `specs`. */
  readonly name: string;
  /** Its heading. */
  readonly title: string;
  /** The headings of its columns; absent for a list of names and values. */
  readonly columns?: readonly string[];
  /** Its rows. */
  readonly rows: readonly Row[];
}

/** All that there is to show of a result. Its text is plain text, and its size does not grow with the data. */
export interface Report extends Pick<Result, 'solver' | 'status' | 'shortfalls' | 'warnings'> {
  /** The problem's title, or else the kind of result. */
  readonly title: string;
  /** The outcome in a sentence. */
  readonly summary: string;
  /** The model, or the controller and the plant. */
  readonly formulas: readonly Formula[];
  /** The main numbers. */
  readonly figures: readonly Figure[];
  /** The tables. */
  readonly tables: readonly Table[];
  /** The plots. */
  readonly plots: readonly Plot[];
}

/** The part of a report that depends on the solver. */
export type Content = Omit<Report, keyof Result>;

/** Rows of a name and a value, without those that are false. */
export function listing(name: string, title: string, rows: readonly (readonly string[] | false | undefined)[]): Table {
  return { name, title, rows: rows.flatMap((cells) => (cells ? [{ cells }] : [])) };
}
