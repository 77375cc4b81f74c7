import type { Path } from '@loworder/core';
import { printError } from './terminal/streams.js';

export const EXIT = { solved: 0, unsolved: 1, badInput: 2, interrupted: 130 } as const;

/** How a command hands back its exit code. */
export type Finish = (code: number) => void;

/** An error as plain data, which can cross from a worker. */
export interface Failure {
  readonly name: string;
  readonly reason: string;
  readonly path: Path;
  readonly mend?: string;
  readonly stack?: string;
}

/** A plugin has its own copy of the error classes, so errors are told by their name and fields. */
export function toFailure(error: unknown): Failure {
  const fields = (typeof error === 'object' && error ? error : { message: error }) as Partial<Record<string, unknown>>;
  const text = (key: string): string | undefined => (typeof fields[key] === 'string' ? fields[key] : undefined);
  return {
    name: text('name') ?? 'Error',
    reason: text('reason') ?? text('message') ?? 'No cause was given.',
    path: Array.isArray(fields.path) ? (fields.path as Path) : [],
    mend: text('mend'),
    stack: text('stack'),
  };
}

export function formatPath(path: Path): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i ? `.${key}` : key)).join('');
}

/** Words an error in the terms in which the user stated the problem. */
export type Explain = (failure: Failure) => string;

export const explainPlainly: Explain = ({ path, reason, mend }) =>
  `${path.length ? `${formatPath(path)}: ` : ''}${reason}${mend ? `\n${mend}` : ''}`;

/** Prints an error, and returns the exit code that goes with it. */
export function reportFailure(error: unknown, explain = explainPlainly): number {
  const failure = toFailure(error);
  if (failure.name === 'InputError' || failure.name === 'UnsolvedError') {
    const isBadInput = failure.name === 'InputError';
    printError(`${isBadInput ? 'error' : 'not solved'}: ${explain(failure).replaceAll('\n', '\n  ')}`);
    return isBadInput ? EXIT.badInput : EXIT.unsolved;
  }
  const more = process.env.LOWORDER_DEBUG ? failure.stack : '  Set LOWORDER_DEBUG=1 to see where.';
  printError(
    `error: A fault in loworder or a plugin stopped the work: ${failure.reason.split('\n', 1)[0]}\n${more ?? ''}`,
  );
  return EXIT.unsolved;
}
