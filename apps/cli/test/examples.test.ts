import { readdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { EXAMPLES, workspace } from './running.js';

const names = readdirSync(EXAMPLES).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

it('lists every example with its command and a description', async () => {
  const listed = await workspace().json('examples');
  expect(listed.map(({ name }) => name)).toEqual(names.toSorted());
  for (const { command, description } of listed) expect(`${command}: ${description}`).toMatch(/^[a-z]+: \S.{10}/);
});

it.each(names)('writes out %s, which is then solved by the command that it prints', async (name) => {
  const { run, read } = workspace();
  const written = await run(`examples ${name} here`);
  const { code, stdout, stderr } = await run(`${/ {2}loworder (.*)/.exec(written.stdout)[1]} -o result.json`);
  expect(code, stderr).toBe(0);
  expect(stdout).not.toMatch(/undefined|NaN|null|\[object/);
  expect(JSON.parse(read('result.json')).status).toBe('solved');
});

it('reaches the least cost of the aircraft, and the oven that made the step test', async () => {
  const { json } = workspace();
  expect((await json(['fit', `${EXAMPLES}/aircraft.yaml`])).cost / 5.2617e-7).toBeCloseTo(1, 4);
  const { process: oven } = await json(['fit', `${EXAMPLES}/step-test.yaml`]);
  for (const ratio of [oven.gain / 0.8, oven.timeConstants[0] / 85, oven.deadTime / 14])
    expect(ratio).toBeCloseTo(1, 1);
});

it('does not write over an example that was edited', async () => {
  const { run, read, path } = workspace();
  writeFileSync(path('step-test.csv'), 'mine');
  expect(await run('examples step-test')).toMatchObject({ code: 2, stderr: expect.stringContaining('step-test.csv') });
  expect([readdirSync(path('.')), read('step-test.csv')]).toEqual([['step-test.csv'], 'mine']);
});
