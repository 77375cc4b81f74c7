import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../dist/loworder.js', import.meta.url));
export const EXAMPLES = fileURLToPath(new URL('../examples', import.meta.url));

/** A folder with these files, in which the built command line runs. It is removed after the test. */
export function workspace(files = {}) {
  if (!existsSync(CLI)) throw new Error('These tests run the built command line. Build it first: pnpm build');
  const folder = mkdtempSync(join(tmpdir(), 'loworder-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  /** Words are split at spaces; give a list where one holds a space. `meddle` is handed the running process. */
  async function run(words, meddle = (child) => child.stdin.end()) {
    const child = spawn(process.execPath, [CLI, ...(Array.isArray(words) ? words : words.split(' '))], { cwd: folder });
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
    meddle(child);
    const code = await new Promise((resolve) => child.on('close', resolve));
    expect(printed.stderr).not.toMatch(/\n {4}at /);
    return { code, ...printed };
  }

  async function json(words) {
    const { code, stdout, stderr } = await run(Array.isArray(words) ? [...words, '--json'] : `${words} --json`);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  return { path, run, json, read: (name) => readFileSync(path(name), 'utf8') };
}

/** The exact response of 3/(2s + 1) to a step of 5 at t = 1, from an offset of 20. */
export const LAG_CSV = `Time,Spare,Q,T\n${Array.from({ length: 41 }, (_, i) => {
  const t = i / 4;
  return [t, 7, t < 1 ? 0 : 5, t < 1 ? 20 : 35 - 15 * Math.exp((1 - t) / 2)].join();
}).join('\n')}\n`;
