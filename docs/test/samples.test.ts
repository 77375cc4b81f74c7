import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { withFileForms } from '@loworder/io';
import { standardRegistry } from '@loworder/toolbox';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { DOCS, ROOT } from '../src/locations.js';
import { documents, examples, samplesIn } from './documents.js';

const CLI = join(ROOT, 'apps', 'cli');
const FILE_NAME = /[\w./-]+\.(?:ya?ml|json|csv|tsv|txt|dat|log|xlsx|mat|m?js)\b/g;

// A project outside the checkout, in which the built packages are installed.
const project = mkdtempSync(join(tmpdir(), 'loworder-samples-'));
mkdirSync(join(project, 'node_modules', '@loworder'), { recursive: true });
for (const name of readdirSync(join(ROOT, 'packages'))) {
  symlinkSync(join(ROOT, 'packages', name), join(project, 'node_modules', '@loworder', name), 'junction');
}
symlinkSync(join(DOCS, 'node_modules', 'zod'), join(project, 'node_modules', 'zod'), 'junction');
afterAll(() => rmSync(project, { recursive: true }));

const run = promisify(execFile);
const newFolder = () => mkdtempSync(join(project, 'sample-'));
const shell = (line, cwd) =>
  run('sh', ['-c', `loworder() { "$NODE" "$CLI" "$@"; }\n${line}`], {
    cwd,
    env: { ...process.env, NODE: process.execPath, CLI: join(CLI, 'dist', 'loworder.js') },
    maxBuffer: Infinity,
  });

describe.concurrent('JavaScript', () => {
  it.each([...documents, ...examples].flatMap((one) => samplesIn(one, 'js')))('$place runs', async ({ code }) => {
    const file = join(newFolder(), 'sample.mjs');
    writeFileSync(file, code);
    const { stdout } = await run(process.execPath, [file], { cwd: project });
    expect(stdout).toMatch(/\S/);
    expect(stdout).not.toMatch(/\bundefined\b|\bNaN\b/);
  });

  it('is what every @example holds', () => {
    expect(examples.filter((example) => !samplesIn(example, 'js').length).map(({ path }) => path)).toEqual([]);
  });
});

describe.concurrent('YAML', () => {
  const ajv = new Ajv2020({ strict: false });
  const solvers = standardRegistry()
    .list('solvers')
    .filter(({ name }) => name !== 'compare')
    .map(({ name, schema }) => {
      const { required = [], ...loose } = withFileForms(schema());
      return { name, required, accepts: ajv.compile(loose) };
    });
  // A problem is whole if it has its required keys and one of each of these.
  const alsoNeeds = { fit: ['system', 'data', 'frequencyResponse'], shape: ['specs', 'target'] };

  it.each(documents.flatMap((one) => samplesIn(one, 'yaml')))(
    '$place is valid, and solved if whole',
    async (sample) => {
      const { solver: compared, optimizers, ...problem } = parse(sample.code);
      const valid = solvers.filter(({ accepts }) => accepts(problem));
      expect(
        valid,
        solvers.map(({ name, accepts }) => `${name}: ${ajv.errorsText(accepts.errors)}`).join('\n'),
      ).not.toEqual([]);

      const whole = valid.find(
        ({ name, required }) =>
          required.every((key) => key in problem) && alsoNeeds[name]?.some((key) => key in problem) !== false,
      );
      const folder = newFolder();
      cpSync(join(CLI, 'examples'), folder, { recursive: true });
      const files = JSON.stringify(problem).match(FILE_NAME) ?? [];
      if (!whole || !files.every((file) => existsSync(join(folder, file)))) return;
      writeFileSync(join(folder, 'sample.yaml'), sample.code);
      const { stdout } = await shell(
        `loworder ${(compared ?? optimizers) ? 'compare' : whole.name} sample.yaml --json`,
        folder,
      );
      expect(JSON.parse(stdout).status).toBe('solved');
    },
  );
});

describe.concurrent('the command line', () => {
  const commandsOf = (document) =>
    samplesIn(document, 'sh', 'bash', 'shell', 'console')
      .flatMap(({ code }) => code.replace(/\\\n/g, ' ').split('\n'))
      .map((line) =>
        line.replace(/^(\$ )?(npx )?(npm (-s |--silent )?start --|loworder) /, 'loworder ').replace(/\s+#.*/, ''),
      )
      .filter((line) => line.startsWith('loworder '));

  const pages = documents
    .map((one) => ({ path: one.path, lines: commandsOf(one) }))
    .filter(({ lines }) => lines.length);

  it.each(pages)('runs as $path shows', async ({ lines }) => {
    const folder = newFolder();
    cpSync(join(CLI, 'examples'), join(folder, 'apps', 'cli', 'examples'), { recursive: true });
    for (const line of lines) {
      const inputs = line.replace(/(?:-o|--save|>) *\S+/g, '').match(FILE_NAME) ?? [];
      const standsAlone =
        !/ [A-Z]{4,}\b| --plugin /.test(line) && inputs.every((file) => existsSync(join(folder, file)));
      if (standsAlone) {
        await shell(line, folder);
        continue;
      }
      // It needs a file of the reader's own, so only its flags can be checked.
      const { stdout } = await shell(`loworder ${/^loworder ([a-z]*)/.exec(line)[1]} --help`, folder);
      const flags = (text) => text.match(/(?<= )--?[a-z][a-z-]*/g) ?? [];
      expect(flags(stdout), line).toEqual(expect.arrayContaining(flags(line.split('|')[0])));
    }
  });
});
