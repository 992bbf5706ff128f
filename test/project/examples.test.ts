import { expect, it } from 'vitest';
import { run, runTool } from './commands.js';

// The log report is run by the tests of quern/node.
it.each([
  ['flights', /1444\s+│ 1671.*topK\(5 by delay desc\).*Array methods: .* ms/s],
  ['sales-report', /'Pizza Place'\s+│ 2\s+│ 460/],
  ['data-table', /Schindler's List.*status: 400/s],
  ['moving-average', /'CA'\s+│ 1\s+│ 'LAX'\s+│ 'Los Angeles'\s+│ 777/],
  ['analysis', /Mon, Feb 19 +1 +27 +1301.53\nTue, Feb 20 +0 .*2003 +11.44 +54.43 {10,}85.05.*NY +all +579 /s],
  ['paged-api', /GET \/orders\?status=refunded&fields=id,total&size=3\n.*minTotal=350.*&after=.*Large refunds: 59500/s],
  ['csv-to-parquet', /59994 rows written, and 6 kept in .*rejected\.csv.*'Kiel'\s+│ 1\d+.*mended rows: 6\n/s],
  ['one-report', /'Canada goose'\s+│ 139.*The array, the file and DuckDB agree/s],
])('examples/%s.ts prints its answer', async (name, answer) => {
  expect(await runTool('tsx', [`examples/${name}.ts`])).toMatch(answer);
});

it('examples/plugin/report.ts gives one answer on an array, on threads and in DuckDB', async () => {
  const output = await run(process.execPath, [
    '--import',
    'tsx',
    '--import',
    'quern/register',
    'examples/plugin/report.ts',
  ]);
  expect(output).toMatch(/'Canada goose'.*The array, the threads and DuckDB agree/s);
});
