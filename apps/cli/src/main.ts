import { run } from './program.js';
import { IS_WORKER } from './launch.js';

async function main(): Promise<void> {
  if (IS_WORKER) await (await import('./solving/worker.js')).work();
  else process.exitCode = await run(process.argv.slice(2));
}

void main();
