import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { libraries } from './workspace.js';

export interface ApiReport {
  readonly name: string;
  readonly file: string;
  readonly text: string;
}

/** The declarations of one export, without comments, so that rewording the docs is no change of the API. */
function signature(exported: ts.Symbol, checker: ts.TypeChecker): string {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const printer = ts.createPrinter({ removeComments: true });
  const lines = (symbol.declarations ?? []).map((declaration) => {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, '');
  });
  return [...(symbol.name === exported.name ? [] : [`// Exported as ${exported.name}.`]), ...lines].join('\n');
}

/** Each library's exports with their signatures, read off its built declarations. */
export function apiReports(): Promise<ApiReport[]> {
  const entry = (folder: string): string => join(folder, 'dist', 'index.d.ts');
  const packages = libraries();
  const program = ts.createProgram(
    packages.map(({ folder }) => entry(folder)),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  return Promise.all(
    packages.map(async ({ name, folder }) => {
      const source = program.getSourceFile(entry(folder));
      const module = source && checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`${name} is not built.`);
      const exports = checker.getExportsOfModule(module).sort((a, b) => a.name.localeCompare(b.name, 'en'));
      const file = join(folder, 'api.md');
      const text = [
        `# Exports of ${name}`,
        '`npm run generate` writes this file, so that a change of the API shows in review.',
        `\`\`\`ts\n${exports.map((symbol) => signature(symbol, checker)).join('\n\n')}\n\`\`\``,
      ].join('\n\n');
      return { name, file, text: await format(text, { ...(await resolveConfig(file)), filepath: file }) };
    }),
  );
}
