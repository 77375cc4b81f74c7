import { readFileSync } from 'node:fs';
import { standardRegistry } from '@loworder/toolbox';
import { expect, it } from 'vitest';

const page = readFileSync(new URL('../../../docs/optimizers.md', import.meta.url), 'utf8');
const rows = page
  .slice(page.indexOf('## Options'))
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) => line.replaceAll('`', '').split(/\s*\|\s*/));

it.each(standardRegistry().list('optimizers'))(
  'the manual lists each option of $name, with its default',
  (optimizer) => {
    const listed = rows
      .filter(([, owners]) => owners.split(', ').includes(optimizer.name))
      .map(([, , key, text]) => [key, Number.isNaN(Number(text)) ? text : Number(text)]);
    const declared = Object.entries(optimizer.options).map(([key, spec]) => [key, spec.default]);
    expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(declared));
  },
);
