import { Console } from 'node:console';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, type Plugin, type Registry } from '@loworder/core';
import { resolve as resolveModule } from 'import-meta-resolve';
import { toFailure } from './failure.js';
import { importOutside } from './launch.js';

const OWN_COMMANDS = ['export', 'examples', 'plugins', 'schema', 'help'];

/** The module that a folder stands for. */
function entryOf(folder: string): string {
  const manifest = join(folder, 'package.json');
  const fields = existsSync(manifest)
    ? (JSON.parse(readFileSync(manifest, 'utf8')) as Partial<Record<string, string>>)
    : {};
  if (fields.exports && fields.name) return resolveModule(fields.name, pathToFileURL(manifest).href);
  return pathToFileURL(join(folder, fields.main ?? 'index.js')).href;
}

function locate(specifier: string): string {
  const path = resolve(specifier);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isFile()) return pathToFileURL(path).href;
  if (found) return entryOf(path);
  if (/^(?:@[\w.-]+\/)?\w[\w.-]*(?:\/|$)/.test(specifier)) {
    try {
      return resolveModule(specifier, pathToFileURL(resolve('index.js')).href);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    }
  }
  throw new InputError('bad-plugin', 'There is no such file, and no such package is installed here.', {
    mend: 'Give a path from the working directory, or install the package in it.',
  });
}

async function addPlugin(registry: Registry, specifier: string): Promise<Registry> {
  const module = (await importOutside(locate(specifier))) as {
    plugin?: Plugin;
    default?: Plugin & { plugin?: Plugin };
  };
  const plugin = module.plugin ?? module.default?.plugin ?? module.default;
  if (!plugin) {
    throw new InputError('bad-plugin', 'It exports no plugin.', { mend: 'Export one as `plugin`, or as the default.' });
  }
  const extended = registry.with(plugin);
  const clash = plugin.solvers?.find(({ name }) => OWN_COMMANDS.includes(name) || !/^\w[\w.-]*$/.test(name));
  if (!clash) return extended;
  throw new InputError('bad-plugin', `Its solver "${clash.name}" cannot be a command.`, {
    mend: `Name it with one word other than: ${OWN_COMMANDS.join(', ')}.`,
  });
}

/** Adds plugins that are named by a path or a package, either from the working directory. */
export async function withPlugins(standard: Registry, specifiers: readonly string[]): Promise<Registry> {
  // Whatever a plugin logs must stay out of a result on stdout.
  globalThis.console = new Console(process.stderr);
  let registry = standard;
  for (const specifier of specifiers) {
    try {
      registry = await addPlugin(registry, specifier);
    } catch (error) {
      const { name, reason, mend } = toFailure(error);
      const cause = name === 'InputError' ? reason : `It could not be loaded. ${name}: ${reason.split('\n', 1)[0]}`;
      throw new InputError('bad-plugin', `--plugin ${specifier}: ${cause}`, {
        mend: mend ?? 'Run it with node to see where it fails.',
      });
    }
  }
  return registry;
}
