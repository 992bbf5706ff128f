import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { run, runTool, USER_COMPILER_OPTIONS } from './commands.js';

const app = mkdtempSync(join(tmpdir(), 'quern-app-'));
let tarball = '';

const PROGRAM = `
  async function main() {
    await files.writeCsv(quern.range(0, 2000).map((n) => ({ n })), 'numbers.csv');
    const fromFile = await files.csv('numbers.csv', { columns: { n: 'number' } }).sum('n');
    const onThreads = await quern.range(0, 2000).parallel({ workers: 2 }).map((n) => n * 2).sum();
    const top = quern.range(0, 2000).orderBy(quern.desc((n) => n % 1000)).limit(2).toArray();
    const mixed = await lite.range(0, 2000).parallel({ workers: 2 }).concat(quern.of(1)).collect(quern.countDistinct());
    const held = tables.fromArrow(tables.toArrow([{ n: 2 }, { n: 3 }]), { shared: true });
    const onTable = await quern.from(held).parallel({ workers: 2 }).sum('n');
    console.log(JSON.stringify([fromFile, onThreads, top, mixed, onTable, typeof sql.toSql]));
  }
  main();`;
const OUTPUT = '[1999000,3998000,[999,1999],2000,5,"function"]\n';
const ENTRY_POINTS = Object.entries({
  quern: 'quern',
  lite: 'quern/lite',
  files: 'quern/node',
  sql: 'quern/sql',
  tables: 'quern/table',
});

beforeAll(async () => {
  // `npm test` has just built it, and building again would rewrite files that other tests are reading.
  const packed = await run('npm', ['pack', '--ignore-scripts', '--pack-destination', app]);
  tarball = join(app, packed.trim().split('\n').at(-1));
  writeFileSync(join(app, 'package.json'), '{ "name": "app", "private": true }');
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', tarball], app);
});

afterAll(() => rmSync(app, { recursive: true, force: true }));

it('works through import, with no driver installed', async () => {
  const imports = ENTRY_POINTS.map(([name, path]) => `import * as ${name} from '${path}';`);
  writeFileSync(join(app, 'main.mjs'), imports.join('\n') + PROGRAM);
  expect(await run(process.execPath, ['main.mjs'], app)).toBe(OUTPUT);
});

it('works through require', async () => {
  const requires = ENTRY_POINTS.map(([name, path]) => `const ${name} = require('${path}');`);
  writeFileSync(join(app, 'main.cjs'), requires.join('\n') + PROGRAM);
  expect(await run(process.execPath, ['main.cjs'], app)).toBe(OUTPUT);
});

it('gives the plugin to require', async () => {
  expect(await run(process.execPath, ['-p', "typeof require('quern/plugin').default.webpack"], app)).toBe('function\n');
});

it('has declarations that compile in a project with no other types', async () => {
  const source = `
    import { count, from, type Query } from 'quern';
    import plugin from 'quern/plugin';
    import { fromCommonJs } from './typed.cjs';
    import * as lite from 'quern/lite';
    export * as web from 'quern/files';
    export * from 'quern/node';
    export * from 'quern/sql';
    export * from 'quern/table';
    const rows = from([{ k: 'a' }]).groupBy('k').aggregate({ n: count() }).toArray();
    export const right: { k: string; n: number }[] = rows;
    export const same: typeof import('quern') = lite;
    export const groupedOnLite = lite.from(rows).groupBy('k');
    export const grouped = from(rows).groupBy('k');
    export const mixed: Query<{ n: number }> = fromCommonJs.join(from(rows), { on: { n: 'n' }, as: 'row' });
    export const plugins = [plugin.vite()];
    // @ts-expect-error
    export const wrong: { n: string }[] = rows;`;
  const commonJs = `
    import { of } from 'quern/lite';
    import plugin from 'quern/plugin';
    export * from 'quern/node';
    export * from 'quern/sql';
    export * from 'quern/table';
    export const fromCommonJs = of({ n: 1 });
    export const grouped = fromCommonJs.groupBy('n');
    export const plugins = [plugin.webpack()];`;
  // Under node16, a CommonJS module cannot import an ES module, nor its types.
  const compilerOptions = { ...USER_COMPILER_OPTIONS, module: 'node16', declaration: true };
  writeFileSync(join(app, 'typed.cts'), commonJs);
  writeFileSync(join(app, 'typed.mts'), source);
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['typed.mts'] }));
  expect(await runTool('tsc', ['--project', app])).toBe('');
});

it('is clean under publint and Are the Types Wrong', async () => {
  expect(await runTool('publint', ['run', tarball, '--strict'])).toContain('All good');
  // That entry point is only ever imported, by code that the plugin writes.
  await expect(runTool('attw', [tarball, '--exclude-entrypoints', 'internal/trimmed'])).resolves.toContain(
    'No problems found',
  );
});

it.each(['1.5.6-r.1', '2.0.0-r.1', '2.1.0-r.3'])('installs beside @duckdb/node-api %s', async (version) => {
  // The peer dependencies are all that matters here, so neither package has contents.
  const { name, peerDependencies, peerDependenciesMeta } = JSON.parse(
    readFileSync(join(app, 'node_modules/quern/package.json'), 'utf8'),
  );
  const folder = join(app, `beside-${version}`);
  const packages = {
    '.': { dependencies: { quern: 'file:quern', '@duckdb/node-api': 'file:duckdb' } },
    quern: { name, version: '1.0.0', peerDependencies, peerDependenciesMeta },
    duckdb: { name: '@duckdb/node-api', version },
  };
  for (const [path, manifest] of Object.entries(packages)) {
    mkdirSync(join(folder, path), { recursive: true });
    writeFileSync(join(folder, path, 'package.json'), JSON.stringify(manifest));
  }
  const printed = await run('npm', ['install', '--offline', '--install-links', '--no-audit', '--no-fund'], folder);
  expect(printed).toContain('added 2 packages');
});
