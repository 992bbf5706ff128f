import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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
    console.log(JSON.stringify([fromFile, onThreads, top, mixed, typeof sql.toSql]));
  }
  main();`;
const OUTPUT = '[1999000,3998000,[999,1999],2000,"function"]\n';
const ENTRY_POINTS = Object.entries({ quern: 'quern', lite: 'quern/lite', files: 'quern/node', sql: 'quern/sql' });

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

it('has declarations that compile in a project with no other types', async () => {
  const source = `
    import { count, from } from 'quern';
    import * as lite from 'quern/lite';
    export * from 'quern/node';
    export * from 'quern/sql';
    const rows = from([{ k: 'a' }]).groupBy('k').aggregate({ n: count() }).toArray();
    export const right: { k: string; n: number }[] = rows;
    export const same: typeof import('quern') = lite;
    export const groupedOnLite = lite.from(rows).groupBy('k');
    export const grouped = from(rows).groupBy('k');
    // @ts-expect-error
    export const wrong: { n: string }[] = rows;`;
  const compilerOptions = { ...USER_COMPILER_OPTIONS, declaration: true };
  writeFileSync(join(app, 'typed.mts'), source);
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(await runTool('tsc', ['--project', app])).toBe('');
});

it('is clean under publint and Are the Types Wrong', async () => {
  expect(await runTool('publint', ['run', tarball, '--strict'])).toContain('All good');
  await expect(runTool('attw', [tarball, '--profile', 'esm-only'])).resolves.toContain('quern/sql');
});
