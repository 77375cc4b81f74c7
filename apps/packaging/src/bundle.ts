import { join } from 'node:path';
import { build } from 'esbuild';
import { type Package, ROOT } from './workspace.js';

const entryOf = (folder: string): string => JSON.stringify(join(folder, 'dist', 'index.js'));

export const isOptimizer = ({ name }: Package): boolean => name.startsWith('@loworder/optimizer-');

/** A minified browser bundle of every export of a built library. An optimizer's also has the driver that runs it. */
export async function bundle(library: Package): Promise<Uint8Array> {
  const driver = isOptimizer(library) ? `export { minimize } from ${entryOf(join(ROOT, 'packages', 'core'))};` : '';
  const { outputFiles } = await build({
    stdin: { contents: `export * from ${entryOf(library.folder)};${driver}`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    // Without this, the workspace's paths would lead to the sources.
    tsconfigRaw: {},
    write: false,
  });
  return outputFiles[0].contents;
}
