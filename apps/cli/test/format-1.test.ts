import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { workspace } from './running.js';

// These files are as the first release read and wrote them. Every release must open them, so they are never edited.
const folder = new URL('format-1/', import.meta.url);
const files = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]),
);
const saved = (name) => JSON.parse(files[`${name}-result.json`]);

describe('files of format 1', () => {
  it.each([
    ['fit', 'fit'],
    ['shape', 'specs'],
    ['shape', 'target'],
  ])('%s solves the %s problem, and its result keeps every field', async (command, name) => {
    const result = await workspace(files).json(`${command} ${name}.yaml`);
    expect(result.status).toBe('solved');
    expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(saved(name))));
  });

  it('give a saved model back, whole, as an export and as a start', async () => {
    const { json, run } = workspace(files);
    expect(JSON.parse((await run('export fit-result.json --to json')).stdout).model).toEqual(saved('fit').model);
    expect((await json('fit fit.yaml --start fit-result.json')).cost).toBeCloseTo(saved('fit').cost, 10);
  });

  it.each(['specs', 'target'])('give the saved %s design to analyze', async (name) => {
    const { peaks } = await workspace(files).json(`analyze ${name}-result.json`);
    expect(peaks.S.gain).toBeCloseTo(saved(name).peaks.S.gain, 8);
  });
});
