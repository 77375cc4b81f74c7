import { InputError, type Path } from '@loworder/core';
import { defined, isKeyed, type Keyed } from '../keyed.js';
import { FILE_NAME, openSource, type Source } from '../source.js';
import { type FileKey, isFileKey, recordForm, responseForm, systemForm, targetForm } from './forms.js';

/** Gives the content of a file that a problem names. It should throw an `InputError` if there is no such file. */
export type ReadFile = (path: string) => Uint8Array | Promise<Uint8Array>;

/** A problem that a solver can take. */
export interface ResolvedProblem {
  /** The problem, with numbers in place of each reference to a file. Its other keys are untouched. */
  readonly problem: Readonly<Record<string, unknown>>;
  /** What was guessed or left out, a sentence each. Show them to the user. */
  readonly notes: readonly string[];
}

/** A second record is read like the first, unless it says otherwise. */
const INHERITED = ['input', 'output', 'timeFormat', 'skipBadRows'];

/** The reference that a value is, if it is one. */
function asReference(value: unknown): Keyed | undefined {
  if (typeof value === 'string') return FILE_NAME.test(value) ? { file: value } : undefined;
  return isKeyed(value) && 'file' in value ? value : undefined;
}

/** The solver knows no key `file`, so it could not suggest that one. */
function isMeantAsReference(value: unknown): value is Keyed {
  if (!isKeyed(value) || 'solver' in value) return false;
  const namesFile = ([key, entry]: [string, unknown]): boolean =>
    /^(?:f[ile]{2}|path)/i.test(key) && typeof entry === 'string';
  return typeof value.output === 'string' || Object.entries(value).some(namesFile);
}

function inherit(reference: Keyed, data: Keyed = {}): Keyed {
  const keys = 'time' in reference || 'sampleTime' in reference ? INHERITED : [...INHERITED, 'time', 'sampleTime'];
  return { ...defined(Object.fromEntries(keys.map((key) => [key, data[key]]))), ...reference };
}

async function read(key: FileKey, reference: Keyed, open: (file: string) => Promise<Source>): Promise<unknown> {
  if (key === 'data' || key === 'validation') {
    const options = recordForm().parse(reference);
    return (await import('../table/record.js')).recordFrom(await open(options.file), options);
  }
  if (key === 'frequencyResponse') {
    const { error, ...options } = responseForm().parse(reference);
    const { responseFrom } = await import('../table/response.js');
    return defined({ ...(await responseFrom(await open(options.file), options)), error });
  }
  if (key === 'target') {
    const options = targetForm().parse(reference);
    const { asTarget, responseFrom } = await import('../table/response.js');
    return asTarget(await responseFrom(await open(options.file), options));
  }
  const options = systemForm().parse(reference);
  return (await import('../system/read.js')).systemFrom(await open(options.file), options, key);
}

/**
 * Replaces each reference to a file by the numbers in it: `data`, `validation`, `frequencyResponse`, `target`,
 * `system`, `plant`, `controller` and `start`. The reader of a format is loaded only if it is needed.
 *
 * @param problem - A problem as its file states it.
 * @param readFile - Is handed each path just as the problem writes it.
 */
export async function resolveFiles(
  problem: Readonly<Record<string, unknown>>,
  readFile: ReadFile,
): Promise<ResolvedProblem> {
  const notes: string[] = [];
  const open = async (name: string): Promise<Source> => openSource({ name, bytes: await readFile(name) }, notes);

  async function resolve(key: FileKey, value: unknown, path: Path): Promise<unknown> {
    const reference = asReference(value) ?? (isMeantAsReference(value) ? value : undefined);
    if (!reference) return value;
    try {
      return await read(key, key === 'validation' ? inherit(reference, asReference(problem.data)) : reference, open);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.code, error.reason, { path: [...path, ...error.path], mend: error.mend });
    }
  }

  const resolved = { ...problem };
  for (const key of Object.keys(problem).filter(isFileKey)) {
    const value = problem[key];
    if (key === 'target' && Array.isArray(value)) {
      const bands: unknown[] = [];
      for (const [i, band] of value.entries()) bands.push(await resolve(key, band, [key, i]));
      resolved[key] = bands;
    } else {
      resolved[key] = await resolve(key, value, [key]);
    }
  }
  return { problem: resolved, notes };
}
