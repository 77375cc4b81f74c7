import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Package, publicPackages, ROOT } from './workspace.js';

export interface Packed extends Package {
  /** The absolute path of its tarball. */
  readonly tarball: string;
}

/** Packs the built packages into a folder, exactly as publishing would. */
export function packAll(destination: string): Packed[] {
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as { packageManager: string };
  const packages = publicPackages();
  const filters = packages.map(({ name }) => `--filter=${name}`);
  execFileSync('npx', ['--yes', packageManager, ...filters, 'pack', '--pack-destination', destination], {
    cwd: ROOT,
    stdio: 'pipe',
    shell: process.platform === 'win32',
  });
  return packages.map((one) => ({
    ...one,
    tarball: join(destination, `${one.name.replace('@', '').replace('/', '-')}-${one.version}.tgz`),
  }));
}
