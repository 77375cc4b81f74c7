import { join } from 'node:path';
import {
  Application,
  Converter,
  type ProjectReflection,
  ReflectionKind,
  TSConfigReader,
  type TypeDocOptions,
} from 'typedoc';
import type { PluginOptions } from 'typedoc-plugin-markdown';

const OPTIONS: TypeDocOptions & PluginOptions = {
  plugin: ['typedoc-plugin-markdown'],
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

function tidy(project: ProjectReflection): void {
  for (const module of project.children ?? []) {
    module.name = module.name.replace(/\/src$/, '');
    // The README opens the page instead.
    delete module.comment;
  }
  // A constructor has no anchor for an "Inherited from" to lead to.
  for (const signature of project.getReflectionsByKind(ReflectionKind.ConstructorSignature)) {
    if (signature.isSignature()) signature.inheritedFrom = signature.overwrites = undefined;
  }
}

/** Writes a page for each package under `root`, and returns whether there was no warning. */
export async function runTypedoc(root: string, out: string): Promise<boolean> {
  const entryPoints = [join(root, 'packages/*/src/index.ts').replaceAll('\\', '/')];
  const tsconfig = join(root, 'tsconfig.json');
  const app = await Application.bootstrapWithPlugins({ ...OPTIONS, entryPoints, tsconfig, out }, [
    new TSConfigReader(),
  ]);
  app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => tidy(project));
  const project = await app.convert();
  if (!project) return false;
  // Typedoc takes any package but the project's own for a third party's, and does not check it.
  for (const { name } of project.children ?? []) {
    project.packageName = `@loworder/${name}`;
    app.validate(project);
  }
  await app.generateOutputs(project);
  return !app.logger.hasErrors() && !app.logger.hasWarnings();
}
