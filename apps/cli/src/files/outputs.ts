import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@loworder/core';
import type { Inputs } from './inputs.js';
import { fileError } from './system-error.js';

const MEND = 'Give the name of a file in a folder that exists and can be written to.';

/** Writes a file whole or not at all. */
export type Output = (content: string | Uint8Array) => void;

function replaceWhole(path: string, content: string | Uint8Array): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) {
    writeFileSync(path, content);
    return;
  }
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.loworder-${process.pid}-${Date.now()}.tmp`);
  try {
    writeFileSync(draft, content, { flag: 'wx', flush: true, mode: existing?.mode });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Checks that a file can be written and is no input. Call it before the work, so that a mistake costs no time. */
export function openOutput(path: string, inputs: Inputs): Output {
  const input = inputs.nameOf(path);
  if (input !== undefined) {
    const which = input === path ? 'This is an input' : `This is the input ${input}`;
    throw new InputError('bad-file', `${path}: ${which}, and would be lost.`, { mend: 'Save under another name.' });
  }
  try {
    if (!path || /[/\\]$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError('bad-file', `${path || '""'}: This is a folder.`, { mend: MEND });
    }
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(path, error, MEND);
  }
  return (content) => {
    try {
      replaceWhole(path, content);
    } catch (error) {
      throw fileError(path, error, MEND);
    }
  };
}
