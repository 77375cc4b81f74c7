import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { install, root } from './pnpm.js';

/**
 * In a global install from git, npm by mistake links the package to its temporary clone, which it is about to delete.
 * Where that link was, npm then unpacks the package, so an empty folder is put there.
 */
function unlinkClone() {
  const isNested = '_PACOTE_NO_PREPARE_' in process.env;
  if (isNested || !basename(root).startsWith('git-clone')) return;
  const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const lib = process.platform === 'win32' ? '' : 'lib';
  const place = join(process.env.npm_config_global_prefix ?? root, lib, 'node_modules', name);
  if (!existsSync(place) || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

// npm runs this when it installs the repository from git, and it makes the command line. `pnpm install` runs it too,
// and then there is nothing to do.
if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm')) {
  // npm hands its flags down, and pnpm would obey them.
  for (const flag of ['global', 'location', 'force']) delete process.env[`npm_config_${flag}`];
  install(process.stderr, ['--filter=loworder...', '--ignore-scripts']);
  const { status } = spawnSync(process.execPath, ['apps/cli/build.js'], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  unlinkClone();
}
