import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout, from `src` and from `dist` alike. */
export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export interface Package {
  readonly name: string;
  readonly version: string;
  /** The absolute path of its folder. */
  readonly folder: string;
}

function readPackage(folder: string): Package {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Package;
  return { name, version, folder };
}

/** The packages that can be imported. */
export function libraries(): Package[] {
  return readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => readPackage(join(ROOT, 'packages', entry.name)));
}

/** Everything that is published: the libraries and the command line. */
export function publicPackages(): Package[] {
  return [...libraries(), readPackage(join(ROOT, 'apps', 'cli'))];
}
