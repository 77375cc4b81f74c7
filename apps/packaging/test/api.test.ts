import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { apiReports } from '../src/api.js';

it.each(await apiReports())('the report of the exports of $name is current', ({ file, text }) => {
  expect(text, 'If the change is meant, run: npm run generate').toBe(existsSync(file) && readFileSync(file, 'utf8'));
});
