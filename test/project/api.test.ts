import { join } from 'node:path';
// TypeScript 7 has no stable API for this, and tsd brings 5.9.
import ts from '@tsd/typescript';
import { expect, it } from 'vitest';
import { project } from './commands.js';

const ENTRY_POINTS = {
  quern: 'index.d.ts',
  lite: 'lite.d.ts',
  files: 'files/index.d.ts',
  node: 'node/index.d.ts',
  sql: 'sql/index.d.ts',
  table: 'table/index.d.ts',
};
const pathOf = (file) => join(project, 'dist/types/src', file);

const program = ts.createProgram(Object.values(ENTRY_POINTS).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const exportsOf = (file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))));

/** The statements of the package that declare a symbol. */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && !parent.fileName.includes('/node_modules/'));
}

/** The symbols, and every type of the package that their signatures mention: a change to any of them can be a break. */
function withMentioned(symbols) {
  const found = new Set(symbols.map(resolved));
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(resolved(symbol)).length > 0) found.add(resolved(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of found) statementsOf(symbol).forEach(visit);
  return found;
}

it.each(Object.entries(ENTRY_POINTS))('%s exports what is recorded (npm run record:api)', async (name, file) => {
  const exported = exportsOf(file);
  const recordedInCore = name === 'quern' ? new Set() : withMentioned(exportsOf(ENTRY_POINTS.quern));
  const signatures = [...withMentioned(exported)]
    .filter((symbol) => !recordedInCore.has(symbol))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .flatMap(statementsOf)
    .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile()))
    .map((text) => text.replace(/^(export )?(declare )?/, ''));

  const names = exported.map((symbol) => symbol.name).sort();
  const record = `# Exports\n${names.join('\n')}\n\n# Signatures\n${signatures.join('\n')}\n`;
  await expect(record).toMatchFileSnapshot(`api/${name}.txt`);
  expect(record).not.toMatch(/[:<|] ?any\b/);
});
