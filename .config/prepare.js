import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { install, root } from './pnpm.js';

// npm runs this when it installs the repository from git, and it makes the command line. `pnpm install` runs it too,
// and then there is nothing to do.
if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm')) {
  install(process.stderr, ['--filter=loworder...', '--ignore-scripts']);
  const { status } = spawnSync(process.execPath, ['apps/cli/build.js'], { cwd: root, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
