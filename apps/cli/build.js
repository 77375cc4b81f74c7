import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The bundle holds copies of other people's code, so it carries their licences. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
}

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { loworder: 'src/loworder.ts', worker: 'src/solving/worker.ts' },
  absWorkingDir: process.cwd(),
  outdir: 'dist',
  bundle: true,
  // Each dynamic import becomes a file that is loaded only when a command needs it.
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['module', 'main'],
  target: 'node20.19',
  external: ['node:*', 'stream'],
  minify: true,
  metafile: true,
  define: { VERSION: JSON.stringify(version) },
  // Commander is CommonJS, and requires Node's own modules.
  banner: { js: 'const require = (name) => process.getBuiltinModule(name);' },
  // Its paths lead to the packages' sources.
  tsconfig: '../../tsconfig.json',
  logLevel: 'warning',
});
writeFileSync('dist/LICENSES.txt', licences(Object.keys(metafile.inputs)).join('\n\n'));
