import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { install, pnpm, root } from './pnpm.js';

const cli = join(root, 'apps', 'cli');

/** Runs the command line where npm was called, so that the user's relative paths hold. */
function loworder(args) {
  const options = { cwd: process.env.INIT_CWD ?? process.cwd(), stdio: 'inherit' };
  const { status } = spawnSync(process.execPath, [join(cli, 'dist', 'loworder.js'), ...args], options);
  if (status !== 0) process.exit(status ?? 130);
}

if (!existsSync(join(cli, 'dist'))) console.error('Installing and building. The first time, this takes a minute.');
process.env.npm_config_loglevel = 'error';
// What the tools print goes to stderr, so that stdout holds only the result.
install(process.stderr, ['--filter=.', '--filter=loworder...']);
pnpm(['exec', 'turbo', 'run', 'build', '--filter=loworder', '--output-logs=errors-only'], process.stderr);

// Ctrl-C reaches the command line too, which then prints its best result. Wait for that.
process.on('SIGINT', () => {});

const args = process.argv.slice(2);
if (args.length) {
  loworder(args);
} else {
  for (const [command, example] of [
    ['fit', 'aircraft.yaml'],
    ['shape', 'beam.yaml'],
  ]) {
    console.log(`\n$ loworder ${command} apps/cli/examples/${example}\n`);
    loworder([command, join(cli, 'examples', example)]);
  }
}
