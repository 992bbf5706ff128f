// Code that nobody wrote for the plugin: libraries with every function marked must do what they did before.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, expect, it } from 'vitest';
import quern from '../../src/plugin/index.js';
import { project, run } from '../project/commands.js';

const folder = mkdtempSync(join(tmpdir(), 'quern-libraries-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PROGRAM = `
  import * as acorn from 'acorn';
  import Lazy from 'lazy.js';
  import MagicString from 'magic-string';
  import Papa from 'papaparse';
  import * as R from 'remeda';
  import { match, P } from 'ts-pattern';

  const shapeOf = (library) => Object.entries(library).map(([key, value]) => [key, value?.name, value?.length]);
  const rows = Papa.parse('k,n\\na,1\\n"b,",2\\na,3', { header: true, dynamicTyping: true }).data;
  console.log(JSON.stringify([
    [acorn, Lazy, MagicString.prototype, Papa, R, P].map(shapeOf),
    acorn.parse('async function* f({ a = /b+/u }) { yield \`\${await a?.c}\` }', { ecmaVersion: 2022 }),
    Papa.unparse(rows),
    Lazy(rows).sortBy('n').reverse().pluck('k').uniq().toArray(),
    R.pipe(rows, R.filter((row) => row.n > 1), R.groupBy(R.prop('k')), R.mapValues(R.sumBy(R.prop('n')))),
    rows.map((row) => match(row).with({ n: P.number.gt(1), k: P.select() }, (k) => k).otherwise(() => null)),
    new MagicString('a b c').overwrite(2, 3, 'x').move(0, 1, 5).generateMap({ hires: true }),
  ]));
  console.log(globalThis.__quern1?.early.has(R.pipe) && globalThis.__quern1.early.has(MagicString.prototype.move));
`;

async function outputWith(name, plugins) {
  const outfile = join(folder, `${name}.cjs`);
  const stdin = { contents: PROGRAM, resolveDir: project };
  await build({ stdin, outfile, plugins, bundle: true, keepNames: true, platform: 'node', logLevel: 'error' });
  return (await run(process.execPath, [outfile])).trim().split('\n');
}

it('changes no result, name or length in six libraries', async () => {
  const [results, isMarked] = await outputWith('marked', [quern.esbuild({ include: /node_modules/ })]);
  expect(isMarked).toBe('true');
  expect([results, 'undefined']).toEqual(await outputWith('plain', []));
});
