import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beamTable } from './beam.js';
import { countsSections } from './counts.js';
import { fillIn } from './markdown.js';
import { multiplierSections, optimaTable } from './optima.js';
import { TABLES } from './printed.js';

const PARTS = {
  optima: optimaTable,
  counts: () => countsSections(TABLES),
  multipliers: multiplierSections,
  beam: beamTable,
};

const path = fileURLToPath(new URL('../../../../docs/papers.md', import.meta.url));
let page = readFileSync(path, 'utf8');
for (const [name, generate] of Object.entries(PARTS)) {
  console.error(`Computing: ${name}`);
  page = fillIn(page, name, generate());
}
writeFileSync(path, page);
console.error(`Wrote ${path}`);
