import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { count, desc, QuernError } from 'quern';
import { csv, FileError, jsonLines, lines } from 'quern/node';
import { expect, test } from 'vitest';
import { freshPath, save } from './files.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

test('a real file gives the same answer with the planner on and off', async () => {
  const columns = { name: 'string', state: 'string', latitude: 'number' };
  const query = csv(inProject('node_modules/vega-datasets/data/airports.csv'), { columns })
    .filter((airport) => airport.latitude > 30)
    .groupBy('state')
    .aggregate({ airports: count() })
    .orderBy(desc('airports'))
    .limit(2);
  const expected = [
    { state: 'AK', airports: 263 },
    { state: 'CA', airports: 205 },
  ];
  expect(await query.toArray()).toEqual(expected);
  expect(await query.options({ optimize: false }).toArray()).toEqual(expected);
});

test('the plan tells csv which columns it reads', async () => {
  const query = csv(save('a,b\n1,x\n'), { columns: { a: 'number', b: 'number' } });
  expect(await query.sum('a')).toBe(1);
  const error = await query.toArray().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FileError);
  expect(error).toBeInstanceOf(QuernError);
});

test('a bad row that is never needed is neither thrown nor reported', async () => {
  const path = save('1\n2\nbad\n3\n');
  const reported = [];
  const skipping = jsonLines(path, { onError: (error) => reported.push(error.line) });
  expect(await jsonLines(path).limit(2).toArray()).toEqual([1, 2]);
  expect([await skipping.limit(2).toArray(), reported]).toEqual([[1, 2], []]);
  expect([await skipping.limit(3).toArray(), reported]).toEqual([[1, 2, 3], [3]]);
});

test('building and explaining leave the file alone', () => {
  expect(lines('absent.log').limit(1).explain()).toContain('lines "absent.log"');
});

test('an abort stops the reading', async () => {
  const controller = new AbortController();
  const reason = new Error('enough');
  let reads = 0;
  const onProgress = () => ++reads === 2 && controller.abort(reason);
  const query = lines(save('a\n'.repeat(500_000)), { onProgress }).options({ signal: controller.signal });
  await expect(query.count()).rejects.toBe(reason);
  expect(reads).toBe(2);
});

/** Bundles a program with the package's source, and runs it in a Node that may not generate code. */
async function run(entry, ...flags) {
  const outfile = freshPath('program.mjs');
  const alias = { quern: inProject('src/index.ts'), 'quern/node': inProject('src/node/index.ts') };
  const banner = { js: "const require = (await import('node:module')).createRequire(import.meta.url);" };
  await build({ entryPoints: [entry], bundle: true, platform: 'node', format: 'esm', outfile, alias, banner });
  return promisify(execFile)(process.execPath, ['--disallow-code-generation-from-strings', ...flags, outfile]);
}

test('the log report example runs', async () => {
  const { stdout, stderr } = await run(inProject('examples/log-report.ts'));
  expect(stdout).toMatch(/'\/checkout'\D+20000\D+1000\D/);
  expect(stderr).toMatch(/#\] 100%\n$/);
});

test('holding a line or a cell from each chunk does not hold the file', async () => {
  const stretch = `kept,${'k'.repeat(20)}\n${`dropped,${'d'.repeat(990)}\n`.repeat(64)}`;
  const path = save(`kind,text\n${stretch.repeat(300)}`);
  const program = `
    import { csv, lines } from 'quern/node';
    const path = ${JSON.stringify(path)};
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const before = heap();
    const held = [
      await lines(path).filter((line) => line.startsWith('kept')).toArray(),
      await csv(path).where('kind', '=', 'kept').toArray(),
    ];
    console.log(JSON.stringify({ growth: heap() - before, rows: held.flat().length }));`;
  const { growth, rows } = JSON.parse((await run(save(program, 'held.mjs'), '--expose-gc')).stdout);
  expect(rows).toBe(600);
  expect(growth).toBeLessThan(5e6); // The file has 19 MB.
});

test('a filter after a sort sees all that onError has counted', async () => {
  const path = save('1\n2\n{\n3\n{\n');
  for (const optimize of [false, true]) {
    let bad = 0;
    const query = jsonLines(path, { onError: () => bad++ })
      .sorted()
      .filter((n) => n > bad);
    expect(await query.options({ optimize }).toArray()).toEqual([3]);
  }
});
