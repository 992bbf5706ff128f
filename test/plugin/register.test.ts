// quern/register: the same application with no bundler.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { run, runTool } from '../project/commands.js';
import { createApp, FACTS, THROWN_AT, write } from './app.js';

const app = createApp(['tsx']);
afterAll(() => rmSync(dirname(app), { recursive: true }));

const REGISTER = ['--import', 'quern/register'];
const TSX = ['--import', 'tsx'];
const node = (...args) => run(process.execPath, ['--enable-source-maps', '--require', './globals.cjs', ...args], app);

beforeAll(async () => {
  write(app, 'globals.cjs', "globalThis.LIMIT = 10; process.env.TIER = 'gold';");
  for (const [type, module] of Object.entries({ module: 'es2022', commonjs: 'commonjs' })) {
    const flags = ['--noCheck', '--sourceMap', '--target', 'es2022', '--module', module, '--outDir', type];
    await runTool('tsc', [...flags, '--rootDir', '..', 'print.ts'], app);
    write(app, `${type}/package.json`, JSON.stringify({ type }));
  }
});

it.each([
  ["tsc's ES modules", [...REGISTER, 'module/app/print.js']],
  ["tsc's CommonJS", [...REGISTER, 'commonjs/app/print.js']],
  ['CommonJS, through --require', ['--require', 'quern/register', 'commonjs/app/print.js']],
  ['tsx, registered first', [...TSX, ...REGISTER, 'print.ts']],
  ['tsx, registered last', [...REGISTER, ...TSX, 'print.ts']],
  ["tsx's own command", ['node_modules/tsx/dist/cli.mjs', '--require', './globals.cjs', ...REGISTER, 'print.ts']],
])('works with %s', async (_, args) => {
  const { facts, stack } = JSON.parse(await node(...args));
  expect(facts).toEqual(FACTS);
  expect(stack.split('\n')[1]).toContain(THROWN_AT);
});

it('is what makes the difference', async () => {
  const { facts } = JSON.parse(await node('module/app/print.js'));
  expect([facts.variable, facts.moves]).toEqual(['NOT_TRANSLATABLE', [false, false]]);
});

it('works with CommonJS under tsx', async () => {
  write(app, 'commonjs/odd.ts', 'export function isOdd(n: number) { return n % 2 === 1; }');
  const main = `
    import { range } from 'quern';
    import { isOdd } from './odd';
    console.log(range(0, 10).reversed().filter((n) => isOdd(n)).plan().rewrites.length > 0);`;
  expect(await node(...TSX, ...REGISTER, write(app, 'commonjs/odd-ones.ts', main))).toBe('true\n');
});

it('takes a helper and a variable to threads', async () => {
  const main = `
    import { range } from 'quern';
    const isOdd = (n) => n % 2 === 1, min = 4;
    console.log(await range(0, 10).parallel({ workers: 2 }).filter((n) => isOdd(n) && n > min).sum());`;
  expect(await node(...REGISTER, write(app, 'threads.js', main))).toBe('21\n');
});

it("keeps a CommonJS file's named exports, and a plain file's stack", async () => {
  write(app, 'plain.cjs', 'const a = () => 1; module.exports = { a, b() { return new Error().stack } }');
  const main = `import 'quern';
    import { a, b } from './plain.cjs';
    console.log(a.name, globalThis.__quern1.siteOf(b) !== undefined, /plain.cjs:\\d+:\\d+/.exec(b())[0]);`;
  expect(await node(...REGISTER, write(app, 'plain.mjs', main))).toBe('a true plain.cjs:1:55\n');
});
