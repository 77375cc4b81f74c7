import { spawnSync } from 'node:child_process';
import { resolveFiles } from '../src/index.js';

export const encode = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** Resolves one reference to a file with this content. Columns come back as plain arrays. */
export async function read(key, content, options = {}) {
  const { problem, notes } = await resolveFiles({ [key]: { file: 'run', ...options } }, () => encode(content));
  const plain = ([name, value]) => [name, value instanceof Float64Array ? [...value] : value];
  const value = problem[key];
  return { value: typeof value === 'object' ? Object.fromEntries(Object.entries(value).map(plain)) : value, notes };
}

/** Runs a program, and returns what it printed, or undefined if it is not installed or fails. */
export function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { maxBuffer: 2 ** 26 });
  return status === 0 ? new Uint8Array(stdout) : undefined;
}
