import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Application, Converter, ReflectionKind, TSConfigReader, type TypeDocOptions } from 'typedoc';
import type { PluginOptions } from 'typedoc-plugin-markdown';
import { REFERENCE, ROOT } from './locations.js';

const options: TypeDocOptions & PluginOptions = {
  entryPoints: [join(ROOT, 'packages/*/src/index.ts').replaceAll('\\', '/')],
  tsconfig: join(ROOT, 'docs', 'tsconfig.reference.json'),
  plugin: ['typedoc-plugin-markdown'],
  out: REFERENCE,
  name: 'Packages',
  readme: 'none',
  logLevel: 'Warn',
  // The packages' own builds have checked the types.
  skipErrorChecking: true,
  disableSources: true,
  excludeExternals: true,
  validation: { notExported: true, notDocumented: true, invalidLink: true },
  router: 'module',
  entryFileName: 'index',
  groupOrder: ['Functions', 'Variables', 'Classes', 'Interfaces', 'Type Aliases'],
  sort: ['required-first', 'alphabetical'],
  hidePageHeader: true,
  hideBreadcrumbs: true,
  hidePageTitle: true,
  // The site would number repeated headings otherwise than typedoc does, so each heading names its own anchor.
  useCustomAnchors: true,
  anchorPrefix: 'api-',
  useCodeBlocks: true,
  expandParameters: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideDefaults: true, hideInherited: true, hideModifiers: true, hideOverrides: true },
};

const app = await Application.bootstrapWithPlugins(options, [new TSConfigReader()]);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const module of project.children ?? []) {
    module.name = module.name.replace(/\/src$/, '');
    // The README opens the page instead.
    delete module.comment;
  }
});

app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
  // A constructor has no anchor for an "Inherited from" to lead to.
  for (const signature of project.getReflectionsByKind(ReflectionKind.ConstructorSignature)) {
    if (signature.isSignature()) signature.inheritedFrom = signature.overwrites = undefined;
  }
});

const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateOutputs(project);
}
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) {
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

Each is published as \`@loworder/NAME\`. Start with [toolbox](toolbox.md), which brings every solver and optimizer.
[Architecture](../architecture.md) shows how they fit together.

| Package | Its job |
| --- | --- |
${rows.join('\n')}
`,
);
