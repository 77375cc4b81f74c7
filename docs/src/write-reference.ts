import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REFERENCE, ROOT } from './locations.js';
import { runTypedoc } from './typedoc.js';

if (!(await runTypedoc(ROOT, REFERENCE))) {
  console.error('The reference must build with no warning.');
  process.exit(1);
}

/** A README's links start from its package's folder, and are made to start from the reference's. */
function readmeOf(name: string): string {
  const text = readFileSync(join(ROOT, 'packages', name, 'README.md'), 'utf8');
  return text.replace(/\]\((?!\w+:|#)/g, `](../../packages/${name}/`);
}

const rows = readdirSync(REFERENCE)
  .filter((page) => page !== 'index.md')
  .map((page) => {
    const name = page.replace(/\.md$/, '');
    const exports = readFileSync(join(REFERENCE, page), 'utf8').replace(/\{(#api-\S+)\}$/gm, '{:$1:}');
    writeFileSync(join(REFERENCE, page), `${readmeOf(name)}\n${exports}`);
    const manifest = readFileSync(join(ROOT, 'packages', name, 'package.json'), 'utf8');
    return `| [${name}](${page}) | ${(JSON.parse(manifest) as { description: string }).description} |`;
  });

writeFileSync(
  join(REFERENCE, 'index.md'),
  `# Packages

Each is named \`@loworder/NAME\`. Start with [toolbox](toolbox.md), which brings every solver and optimizer.
[Architecture](../architecture.md) shows how they fit together.

| Package | Its job |
| --- | --- |
${rows.join('\n')}
`,
);
