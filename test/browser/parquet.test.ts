import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundle } from '../../examples/playground/server/bundle.js';
import { serveFiles } from '../../examples/playground/server/serve-files.js';
import { save } from '../node/files.js';
import { written } from '../parquet/duckdb.js';
import { launchChromium } from './chromium.js';

const HTML = `<!doctype html><title>Parquet</title><input type="file" multiple><output></output>
  <script type="module" src="/page.js"></script>`;

const SALES = "SELECT i AS id, 'Köln' AS shop, CAST(1.25 AS decimal(9, 2)) AS total FROM range(10000) AS numbers(i)";

let browser: Awaited<ReturnType<typeof launchChromium>>;
let site: Awaited<ReturnType<typeof serveFiles>>;

beforeAll(async () => {
  browser = await launchChromium();
  const files = new Map([
    ['/', { type: 'text/html', body: HTML, policy: "default-src 'self'" }],
    ['/page.js', { type: 'text/javascript', body: await bundle(new URL('parquet-page.ts', import.meta.url)) }],
  ]);
  site = await serveFiles(files, 0);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

async function choose(paths) {
  const page = await browser.newPage();
  await page.goto(site.url);
  await page.setInputFiles('input', paths);
  return JSON.parse(await page.innerText('output:not(:empty)'));
}

test('chosen files are read with every codec, under a policy that allows no generated code', async () => {
  const paths = [];
  for (const codec of ['snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw']) {
    paths.push(await written(SALES, `COMPRESSION ${codec}, ROW_GROUP_SIZE 2048`));
  }
  expect(await choose(paths)).toEqual([{ shop: 'Köln', total: 5 * 1250 }]);
});

test('a cut file and a CSV file are refused', async () => {
  const cut = readFileSync(await written(SALES)).subarray(0, -100);
  expect(await choose([save(cut)])).toEqual({ code: 'FILE_ENCODING', problem: expect.stringContaining('cut short') });
  expect((await choose([save('id,shop\n1,Kiel\n')])).problem).toContain('csv()');
});
