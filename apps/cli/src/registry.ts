import type { Registry } from '@loworder/core';
import { standardRegistry } from '@loworder/toolbox';

/** Plugins add commands, so they are looked for before the command line is parsed. */
export function pluginsIn(args: readonly string[]): string[] {
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const given = options.flatMap((argument, i) => {
    if (argument === '--plugin') return options.slice(i + 1, i + 2);
    return argument.startsWith('--plugin=') ? [argument.slice('--plugin='.length)] : [];
  });
  return [...new Set(given)];
}

export async function loadRegistry(plugins: readonly string[]): Promise<Registry> {
  return plugins.length
    ? (await import('./load-plugins.js')).withPlugins(standardRegistry(), plugins)
    : standardRegistry();
}
