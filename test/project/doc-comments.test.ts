// The examples in the doc comments of the public surface. Each is type-checked against the built package, with the
// names in sample-data.ts in scope. A line that ends in `// value` is also run, and must give that value. Where the
// value depends on the user's data, the line ends in `// such as value`.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from '@tsd/typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { project, runTool, USER_COMPILER_OPTIONS } from './commands.js';
import { BUILD_TOOLS, checker, ENTRY_POINTS, exportsOf, resolved } from './public-api.js';

/** The types whose methods users call. Other interfaces describe what users pass in. */
const TYPES_WITH_METHODS = ['Query', 'Grouped', 'Database', 'DuckDBDatabase', 'Table', 'default'];

const STATED_RESULT = /^(?!const |type |\s)(.+?);? \/\/ (?!such as )(.+)$/gm;

const entryPoints = Object.entries({ ...ENTRY_POINTS, ...BUILD_TOOLS })
  // It has the declarations of `quern`.
  .filter(([name]) => name !== 'lite')
  .map(([name, file]) => ({ specifier: name === 'quern' ? name : `quern/${name}`, exported: exportsOf(file) }));

/** What an editor shows for a symbol, with the comments of all its overloads. */
function documentationOf(symbol) {
  const tags = symbol.declarations.flatMap((declaration) => ts.getJSDocTags(declaration));
  return {
    text: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
    examples: tags.filter(({ tagName }) => tagName.text === 'example').map(({ comment }) => comment),
  };
}

function membersOf(symbol) {
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  return checker.getPropertiesOfType(type).filter((member) => member.flags & ts.SymbolFlags.Method);
}

/** Each export and public method, with the first entry point that has it. */
const surface = new Map();
for (const { specifier, exported } of entryPoints) {
  for (const entry of exported) {
    const symbol = resolved(entry);
    const methods = TYPES_WITH_METHODS.includes(entry.name) ? membersOf(symbol) : [];
    // A method under a symbol, such as the iterator, is not called by name.
    for (const each of [symbol, ...methods.filter(({ name }) => !name.startsWith('__@'))]) {
      const name = each === symbol ? entry.name : `${entry.name}.${each.name}`;
      if (!surface.has(each)) surface.set(each, { name, specifier, ...documentationOf(each) });
    }
  }
}

/** Imports the exports that the code mentions, from its own entry point where several have one of that name. */
function importsFor(code, ownSpecifier) {
  // A method that has the name of an export adds an import that does no harm.
  const words = new Set(code.match(/\w+/g));
  const ownFirst = entryPoints.toSorted((a, b) => (b.specifier === ownSpecifier) - (a.specifier === ownSpecifier));
  return ownFirst.flatMap(({ specifier, exported }) =>
    exported.filter(({ name }) => words.delete(name)).map(({ name }) => `import { ${name} } from '${specifier}';`),
  );
}

function moduleOf(code, specifier) {
  if (/^import /m.test(code)) return code;
  const checked = code.replace(STATED_RESULT, 'deepStrictEqual($1, $2);');
  // In a block, the example may declare a name that is also an export.
  return ["import { deepStrictEqual } from 'node:assert';", ...importsFor(code, specifier), '{', checked, '}'].join(
    '\n',
  );
}

const examples = [...surface.values()].flatMap(({ name, specifier, examples }) =>
  examples.map((code, position) => ({
    file: `${specifier.replace('/', '-')}-${name}-${position + 1}`,
    code,
    module: moduleOf(code, specifier),
  })),
);

it('gives every export and public method a doc comment with an example', () => {
  expect(surface.size).toBeGreaterThan(150);
  const lacking = [...surface.values()].filter(({ text, examples }) => text === '' || examples.length === 0);
  expect(lacking.map(({ specifier, name }) => `${specifier}: ${name}`)).toEqual([]);
});

it('has no other example in the source, since nothing would check it', () => {
  const firstLines = new Set(examples.map(({ code }) => code.split('\n')[0]));
  const unchecked = ['src', 'planner']
    .flatMap((folder) => readdirSync(join(project, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) =>
      Array.from(readFileSync(join(project, path), 'utf8').matchAll(/@example(?:\n\s*\*)? (.*)/g))
        .filter(([, line]) => !firstLines.has(line))
        .map(([, line]) => `${path}: ${line}`),
    );
  expect(unchecked).toEqual([]);
});

describe('the examples', () => {
  // Inside the project, so that they find the built package by its name.
  const folder = join(project, '.cache/doc-comments');
  // Two names may differ only in case, as `table` and `Table` do, which some file systems cannot tell apart.
  const pathOf = (example) => join(folder, `${examples.indexOf(example)}-${example.file}.ts`);

  beforeAll(() => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    for (const example of examples) writeFileSync(pathOf(example), example.module);
    const compilerOptions = { ...USER_COMPILER_OPTIONS, types: ['node'], skipLibCheck: true };
    const include = ['*.ts', '../../test/project/sample-data.ts'];
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include }));
  });

  it('type-check', async () => {
    expect(await runTool('tsc', ['--project', folder])).toBe('');
  });

  it.each(examples.filter(({ code }) => code.match(STATED_RESULT)))('$file gives what it says', async (example) => {
    await expect(import(pathOf(example))).resolves.toBeDefined();
  });
});
