// A bundle has the readings of its marks only if some query may lack the parser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { afterAll, describe, expect, it } from 'vitest';
import { Application } from '../../bench/suite/bundles.js';
import { readHelper } from '../../planner/read/read-callback.js';
import { STANDARD_GLOBALS } from '../../planner/standard-library.js';
import { chooseFunctions } from '../../src/plugin/choose.js';
import quern from '../../src/plugin/index.js';
import { withReadingsInSites } from '../../src/plugin/site-text.js';
import { mayHoldHelpers } from '../../src/plugin/skim.js';
import { parseFile } from '../../src/plugin/syntax.js';
import { Variables } from '../../src/plugin/variables.js';
import { project } from '../project/commands.js';
import { write } from './app.js';
import { markText } from './mark-text.js';

const app = new Application();
afterAll(() => app.remove());
write(
  app.folder,
  'rules.js',
  "export const rules = { min: 1, isLarge(row) { return row.n > this.min && row.n !== '`'; } };",
);

const program = (entryPoint, more = '') => `
  import { from } from '${entryPoint}';
  import { rules } from './rules.js';
  ${more}
  const query = from([{ n: 2 }, { n: 1 }]).orderBy('n').filter((row) => rules.isLarge(row));
  globalThis.result = JSON.stringify([query.toArray(), query.plan().rewrites.length]);`;

const BUNDLERS = {
  Vite: (code, external?) => app.bundle('Vite', code, { plugin: true, external }),
  async Rollup(code, external?) {
    const input = join(app.folder, write(app.folder, 'main.js', code));
    const bundle = await rollup({ input, external, plugins: [nodeResolve(), quern.rollup()], logLevel: 'silent' });
    return (await bundle.generate({ inlineDynamicImports: true })).output[0].code;
  },
};

const hasReadings = (code) => /readable\\?":true/.test(code);

describe.each(Object.entries(BUNDLERS))('with %s', (_, bundle) => {
  it.each([
    ['quern', program('quern'), false],
    ['quern/lite', program('quern/lite'), true],
    ['both', program('quern/lite', "import { sum } from 'quern'; globalThis.total = sum('n');"), true],
  ])('the helper is proven on %s', async (_, code, needsReadings) => {
    const built = await bundle(code);
    const context = { result: undefined };
    runInNewContext(built.replaceAll('import.meta', '({})'), context);
    expect([context.result, hasReadings(built)]).toEqual(['[[{"n":2}],1]', needsReadings]);
  });

  it('a library has them unless it is sure to bring the parser', async () => {
    const external = ['quern', 'quern/lite'];
    expect(hasReadings(await bundle(program('quern'), external))).toBe(false);
    expect(hasReadings(await bundle(program('quern', "import 'quern/lite';"), external))).toBe(true);
    expect(hasReadings(await bundle("import { rules } from './rules.js'; globalThis.rules = rules;"))).toBe(true);
  });
});

it('leaves marks that are inside a string, as those of an inlined worker are', () => {
  const worker = markText('use((row) => row.n > min)', { putsOffReadings: true });
  const chunk = `start(${JSON.stringify(worker)})`;
  expect(withReadingsInSites(chunk, () => true).toString()).toBe(chunk);
  expect(withReadingsInSites(worker, () => true).toString()).toBe(markText('use((row) => row.n > min)'));
});

it.each([
  ['node_modules/acorn/dist/acorn.mjs', 'js'],
  ['node_modules/lazy.js/lazy.js', 'js'],
  ['node_modules/luxon/src/datetime.js', 'js'],
  ['src/plugin/variables.ts', 'ts'],
  ['planner/read/body.ts', 'ts'],
] as const)('gives a getter each name that the reader finds, in %s', (path, language) => {
  const file = parseFile(readFileSync(join(project, path), 'utf8'), language);
  const chosen = chooseFunctions(file, new Variables(file), true);
  expect(chosen.length).toBeGreaterThan(10);
  for (const { site } of chosen) {
    const reading = site.reading ?? readHelper(site.source);
    if (!reading.readable) continue;
    const isGiven = (name) =>
      STANDARD_GLOBALS.has(name) || name === site.self || (name === 'this' && reading.hasOwnThis);
    expect(site.names ?? [], site.source).toEqual(
      expect.arrayContaining(reading.captures.filter((name) => !isGiven(name))),
    );
  }
});

describe('a file that does not import Quern', () => {
  const component = 'export function List({ rows }) {\n\tconst f = (x) => x;\n\n\treturn _jsx("ul", {});\n}\n';
  const hook = 'export const useRows = (page) => {\n  useEffect(() => load(page));\n};\n';

  it('is not parsed if it has only components, hooks and data', () => {
    expect(mayHoldHelpers(`import { a } from 'a';\nconst SIZE = size(2);\n${component}${hook}`)).toBe(false);
  });

  it.each([
    'const isOpen = (row) => row.open;\n',
    'function isOpen(row) {\n\treturn row.open;\n}\n',
    'function Rule(row) {\n\treturn row.open;\n}\n',
    'function useful(row) {\n\treturn useless(row);\n}\n',
    'const rules = { isOpen(row) { return row.open } };\n',
    'class Rules {\n\tisOpen(row) // why\n\t{\n\t\treturn row.open;\n\t}\n}\n',
  ])('has its helper marked between them: %s', (helper) => {
    expect(markText(component + helper + hook, { marksCallbacks: false })).toContain('"source"');
  });
});
