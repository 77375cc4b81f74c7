import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PAGE, problemFilesPage } from '../src/problem-files.js';

it('has the tables of problem files as the schemas now are', async () => {
  expect(await problemFilesPage(), 'If the change is meant, run: npm run generate').toBe(readFileSync(PAGE, 'utf8'));
});
