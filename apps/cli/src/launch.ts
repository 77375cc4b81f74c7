import { join } from 'node:path';

// The launcher hands these to the bundle, which as a plain script has no `import.meta` and cannot import.
declare const launcher: string;
declare const importModule: (url: string) => Promise<unknown>;

/** The file that starts the program, and a worker too. */
export const LAUNCHER = launcher;

/** The argument that tells a worker from the program. */
export const WORKER_MARK = '--as-worker';

export const IS_WORKER = process.argv[2] === WORKER_MARK;

export const EXAMPLES = join(launcher, '..', '..', 'examples');

/** Imports a module that is not in the bundle. */
export function importOutside(url: string): Promise<unknown> {
  return importModule(url);
}
