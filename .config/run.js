import { install, pnpm } from './pnpm.js';

// Usage: node .config/run.js TASK SCRIPT [ARGS]. Installs, brings a turbo task up to date, and runs a package's script.
const [task, script, ...args] = process.argv.slice(2);

console.error('Installing and building. The first time, this takes a few minutes.');
install(process.stderr);
pnpm(['exec', 'turbo', 'run', task, '--output-logs=errors-only'], process.stderr);
pnpm(['--silent', '--recursive', '--workspace-concurrency=1', 'run', script, ...args]);
