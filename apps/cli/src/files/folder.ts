import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@loworder/core';
import type { Inputs } from './inputs.js';
import { openOutput } from './outputs.js';
import { fileError } from './system-error.js';

const MEND = 'Give a folder that can be written to. It need not exist yet.';

/** Writes files by their names into one folder. None is written if any would replace an input. */
export type Folder = (files: ReadonlyMap<string, string>) => void;

/** Checks that a folder can be written to or made. It is made only once there is something to put in it. */
export function openFolder(path: string, inputs: Inputs): Folder {
  const guarded = (act: () => void): void => {
    try {
      act();
    } catch (error) {
      throw fileError(path, error, MEND);
    }
  };
  guarded(() => {
    let nearest = resolve(path);
    while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
    if (!path || !statSync(nearest).isDirectory()) {
      throw new InputError('bad-file', `${path || '""'}: This is not a folder.`, { mend: MEND });
    }
    accessSync(nearest, constants.W_OK);
  });
  return (files) => {
    guarded(() => mkdirSync(path, { recursive: true }));
    const outputs = [...files].map(([name, content]) => ({ write: openOutput(join(path, name), inputs), content }));
    for (const { write, content } of outputs) write(content);
  };
}
