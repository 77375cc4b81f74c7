import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import type { Field } from './benchmark.js';

function npmVersion(name: string): string {
  const path = new URL(`../../node_modules/${name}/package.json`, import.meta.url);
  return `\`${name}\` ${(JSON.parse(readFileSync(path, 'utf8')) as { version: string }).version}`;
}

/** The command, hardware and versions of a run, and the load average that it began under. */
export function conditions({ scipy, octave }: Field, args: readonly string[], load: number): string {
  const hardware = `${cpus().at(0)?.model.trim() ?? 'unknown processor'}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const versions = [
    `Node ${process.versions.node}`,
    ...[scipy, octave].flatMap((peer) => peer?.version ?? []),
    ...['ml-levenberg-marquardt', 'fmin'].map(npmVersion),
  ];
  const busy = load > availableParallelism() / 2 ? ' **The machine was busy, so these times are too long.**' : '';
  return [
    `- Command: \`${['npm run bench', ...(args.length ? ['--', ...args] : [])].join(' ')}\``,
    `- Machine: ${hardware}, ${type()} ${machine()}, load average ${load.toFixed(1)} at the start.${busy}`,
    `- Versions: ${versions.join('; ')}`,
  ].join('\n');
}
