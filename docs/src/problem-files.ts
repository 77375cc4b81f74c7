import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFileForms } from '@loworder/io';
import { standardRegistry } from '@loworder/toolbox';
import { format, resolveConfig } from 'prettier';
import { DOCS } from './locations.js';
import { type Schema, SchemaTables } from './schema-tables.js';

export const PAGE = join(DOCS, 'problem-files.md');

const MARKER = "<!-- `npm run generate` writes the rest of this page from the solvers' schemas. -->";

const ABOUT_SYSTEMS =
  'A system is an expression such as `exp(-2s)/(5s + 1)`, a number, the name of a file, or one of these.';

/** The page on problem files, with its tables brought up to date. */
export async function problemFilesPage(): Promise<string> {
  const registry = standardRegistry();
  const schemaOf = (solver: string): Schema => withFileForms(registry.get('solvers', solver).schema());
  const tables = new SchemaTables();
  const blocks = [
    readFileSync(PAGE, 'utf8').split(MARKER)[0] + MARKER,
    ...tables.section('Systems', 'system', { ...schemaOf('analyze').properties?.plant, description: ABOUT_SYSTEMS }, 2),
    ...registry
      .list('solvers')
      .flatMap(({ name, description }) => tables.section(name, name, { ...schemaOf(name), description }, 2)),
  ];
  return format(blocks.join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE });
}
