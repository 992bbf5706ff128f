// The built declarations, as a user's compiler sees them.
import { join } from 'node:path';
// TypeScript 7 has no stable API for this, and tsd brings 5.9.
import ts from '@tsd/typescript';
import { project } from './commands.js';

export const ENTRY_POINTS = {
  quern: 'index.d.ts',
  lite: 'lite.d.ts',
  files: 'files/index.d.ts',
  node: 'node/index.d.ts',
  sql: 'sql/index.d.ts',
  table: 'table/index.d.ts',
};
/** Their types come from bundlers, so their signatures are not recorded. */
export const BUILD_TOOLS = { plugin: 'plugin/index.d.ts', register: 'plugin/register.d.ts' };

const pathOf = (file) => join(project, 'dist/types/src', file);

const program = ts.createProgram(Object.values({ ...ENTRY_POINTS, ...BUILD_TOOLS }).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
export const checker = program.getTypeChecker();

export const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
export const exportsOf = (file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))));

/** The statements of the package that declare a symbol. */
export function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && !parent.fileName.includes('/node_modules/'));
}

/** The symbols, and every type of the package that their signatures mention: a change to any of them can be a break. */
export function withMentioned(symbols) {
  const found = new Set(symbols.map(resolved));
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(resolved(symbol)).length > 0) found.add(resolved(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of found) statementsOf(symbol).forEach(visit);
  return found;
}
