import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from '@tsd/typescript';
import { describe, expect, it } from 'vitest';
import { project } from './commands.js';
import { BUILD_TOOLS, checker, ENTRY_POINTS, exportsOf, resolved, statementsOf, withMentioned } from './public-api.js';

const printer = ts.createPrinter({ removeComments: true });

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

describe('docs/api.md lists all of these, and no others:', () => {
  const page = readFileSync(join(project, 'docs/api.md'), 'utf8');
  const tables = page.match(/^(\|.*\n)+/gm).map((table) => {
    const lines = table.trim().split('\n');
    const [[heading], , ...rows] = lines.map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
    return { heading, rows };
  });
  const rowsUnder = (...headings) =>
    tables.filter(({ heading }) => headings.includes(heading)).flatMap(({ rows }) => rows);

  const sorted = (names) => [...new Set(names)].sort();
  const codeIn = (cell) => Array.from(cell.matchAll(/`([^`]+)`/g), ([, code]) => code);
  /** The names that start the code in the first column: `limit` for `limit(n)`. */
  const listedUnder = (...headings) =>
    sorted(rowsUnder(...headings).flatMap(([cell]) => codeIn(cell).map((code) => code.split(/[(<]/)[0])));

  const files = { ...ENTRY_POINTS, ...BUILD_TOOLS };
  const exportNames = (entry) => sorted(exportsOf(files[entry.replace('quern/', '')]).map(({ name }) => name));

  function methodsOf(file, typeName) {
    const type = checker.getDeclaredTypeOfSymbol(resolved(exportsOf(file).find(({ name }) => name === typeName)));
    const methods = type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Method);
    // TypeScript names a method whose key is a symbol like `__@asyncIterator`.
    return sorted(methods.map(({ name }) => name).filter((name) => !name.startsWith('__@')));
  }

  it('the exports of quern', () => {
    expect(listedUnder('Function', 'Collector', 'Type')).toEqual(exportNames('quern'));
  });

  it('the methods of a query, of groups and of a database', () => {
    expect(listedUnder('Step', 'Terminal')).toEqual(methodsOf(ENTRY_POINTS.quern, 'Query'));
    expect(listedUnder('After `groupBy`')).toEqual(methodsOf(ENTRY_POINTS.quern, 'Grouped'));
    expect(listedUnder('Method of a database')).toEqual(methodsOf(ENTRY_POINTS.sql, 'DuckDBDatabase'));
  });

  it('the other entry points, with their exports', () => {
    const { exports } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
    const entries = Object.keys(exports).filter((path) => /^\.\/\w+$/.test(path));
    expect(listedUnder('Import from')).toEqual(sorted(entries.map((path) => path.replace('.', 'quern'))));

    for (const [entry, cell] of rowsUnder('Import from')) {
      // An entry point's name stands for everything in it.
      const listed = codeIn(cell).flatMap((code) => (code.startsWith('quern') ? exportNames(code) : code));
      expect(sorted(listed), entry).toEqual(exportNames(codeIn(entry)[0]));
    }
  });
});
