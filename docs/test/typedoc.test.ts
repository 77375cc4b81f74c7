import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runTypedoc } from '../src/typedoc.js';

it.each([
  ['a documented export', '/** One. */ export const one = 1;', ''],
  ['an undocumented export', 'export function one(): void {}', 'does not have any documentation'],
  ['an undocumented field', '/** One. */ export interface One { field: 1 }', 'does not have any documentation'],
  ['a type that is not exported', 'interface Hidden { a: 1 }\n/** One. */ export type One = Hidden[];', 'not included'],
])('the reference passes or fails as it should on %s', async (_, source, warning) => {
  const root = mkdtempSync(join(tmpdir(), 'loworder-typedoc-'));
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => {
    warn.mockRestore();
    rmSync(root, { recursive: true });
  });
  writeFileSync(join(root, 'tsconfig.json'), '{ "compilerOptions": { "lib": ["ES5"], "types": [] } }');
  for (const [name, text] of Object.entries({ first: '/** Zero. */ export const zero = 0;', second: source })) {
    mkdirSync(join(root, 'packages', name, 'src'), { recursive: true });
    writeFileSync(join(root, 'packages', name, 'package.json'), JSON.stringify({ name: `@loworder/${name}` }));
    writeFileSync(join(root, 'packages', name, 'src', 'index.ts'), text);
  }
  expect(await runTypedoc(root, join(root, 'out'))).toBe(!warning);
  expect(warn.mock.calls.join('\n')).toContain(warning);
});
