import { InputError, type Path, suggest } from '@loworder/core';
import type * as z from 'zod/mini';

type Issue = z.core.$ZodIssue;

/** Longer text is cut in messages. */
const LONGEST_QUOTE = 60;

const TYPE_NAMES: Readonly<Partial<Record<string, string>>> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of keys and values',
};

function show(value: unknown): string {
  if (typeof value === 'string')
    return `"${value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value}"`;
  if (Array.isArray(value)) return `A list of ${value.length}`;
  if (value === null) return 'An empty value';
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : 'This value';
}

/** What the value should have been, as words that follow "Give". */
function wanted(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? 'a value';
    case 'invalid_value':
      return issue.values
        .map(String)
        .join(', ')
        .replace(/, ([^,]*)$/, ' or $1');
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') return `a length of at least ${issue.minimum}`;
      return `a number ${issue.inclusive ? 'of at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'array' || issue.origin === 'string') return `a length of at most ${issue.maximum}`;
      return `a number ${issue.inclusive ? 'of at most' : 'below'} ${issue.maximum}`;
    case 'invalid_union':
      return [...new Set(issue.errors.map((issues) => wanted(issues[0])))].join(', or ') || 'one of the listed kinds';
    default:
      return issue.message;
  }
}

/** Whether a branch of a union failed because the value is of another kind altogether. */
function isOtherKind(issues: readonly Issue[]): boolean {
  return issues.some(
    (issue) =>
      !issue.path.length &&
      (issue.code === 'invalid_union'
        ? issue.errors.every(isOtherKind)
        : issue.code === 'invalid_value' || (issue.code === 'invalid_type' && issue.expected !== 'int')),
  );
}

function faults(issues: readonly Issue[]): number {
  return issues.reduce((sum, issue) => sum + (issue.code === 'unrecognized_keys' ? issue.keys.length : 1), 0);
}

/** Turns zod's issues into the one error that is most worth mending first. */
export function explain(issues: readonly Issue[], parent: Path): InputError {
  // A misspelt key also shows up as a missing one, and the misspelling is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...parent, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const mend = suggest(key, JSON.parse(issue.message) as string[]);
    return new InputError('unknown-key', `The key ${show(key)} is unknown.`, { path: [...path, key], mend });
  }
  if (issue.code === 'invalid_union') {
    const meant = issue.errors.filter((branch) => !isOtherKind(branch)).sort((a, b) => faults(a) - faults(b));
    if (meant.length) return explain(meant[0], path);
  }
  const mend = `Give ${wanted(issue)}.`;
  if (issue.input === undefined) return new InputError('missing-key', 'This is missing.', { path, mend });
  if (issue.code === 'too_big')
    return new InputError('limit', `${show(issue.input)} is past the limit.`, { path, mend });
  return new InputError('bad-value', `${show(issue.input)} is not allowed here.`, { path, mend });
}

/** An error map that carries an object's known keys to {@link explain}, since zod's finished issues leave them out. */
export function noteKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  return JSON.stringify(Object.keys((issue.inst as z.core.$ZodObject)._zod.def.shape));
}
