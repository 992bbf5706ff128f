import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundle } from '../../examples/playground/server/bundle.js';
import { serveFiles } from '../../examples/playground/server/serve-files.js';
import { save } from '../node/files.js';
import { launchChromium } from './chromium.js';

const HTML = `<!doctype html><title>Files</title><input type="file" multiple><a download="totals.csv">Save</a>
  <output></output><script type="module" src="/page.js"></script>`;

let browser: Awaited<ReturnType<typeof launchChromium>>;
let site: Awaited<ReturnType<typeof serveFiles>>;

beforeAll(async () => {
  browser = await launchChromium();
  const files = new Map([
    ['/', { type: 'text/html', body: HTML, policy: "default-src 'self'" }],
    ['/page.js', { type: 'text/javascript', body: await bundle(new URL('files-page.ts', import.meta.url)) }],
    ['/app.log', { type: 'text/plain', body: 'a line\n'.repeat(100_000) }],
  ]);
  site = await serveFiles(files, 0);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

async function choose(paths, search = '') {
  const page = await browser.newPage();
  await page.goto(site.url + search);
  await page.setInputFiles('input', paths);
  const shown = JSON.parse(await page.innerText('output:not(:empty)'));
  const download = async () => {
    const [saved] = await Promise.all([page.waitForEvent('download'), page.click('a')]);
    return readFileSync(await saved.path(), 'utf8');
  };
  return { shown, download };
}

test('chosen files, large, gzipped or in UTF-16, become a download', async () => {
  const rows = Array.from({ length: 200_000 }, (_, index) => `Köln,${index}\n`).join('');
  const paths = [
    save(`shop,total\n${rows}`, 'large.csv'),
    save(gzipSync(`shop,total\n${rows}`), 'packed.csv.gz'),
    save(Buffer.from('\uFEFFshop\ttotal\r\n東京\t1,5\r\n', 'utf16le'), 'excel.txt'),
  ];
  const [large, packed, excel] = paths.map((path) => basename(path));
  const { shown, download } = await choose(paths);
  expect(shown).toEqual({ shop: 'string', total: 'number' });
  expect(await download()).toBe(
    `\uFEFFfile,shop,"total"\n${large},Köln,19999900000\n${packed},Köln,19999900000\n${excel},東京,1.5\n`,
  );
});

test('a file in Windows-1252 is refused until its encoding is named', async () => {
  const path = save(Buffer.from('shop;total\nK\xf6ln;12,50 \x80\n', 'latin1'), 'bank.csv');
  expect((await choose([path])).shown).toEqual({ code: 'FILE_ENCODING', file: basename(path), line: 2 });
  expect(await (await choose([path], '?encoding=windows-1252')).download()).toContain('Köln,12.5\n');
});

test.each([
  ['cut short', gzipSync('shop,total\nKiel,1\n').subarray(0, -4)],
  ['joined to another', Buffer.concat([gzipSync('shop,total\nKiel,1\n'), gzipSync('Kiel,2\n')])],
])('a gzip file that is %s is refused, and not read in part', async (_, bytes) => {
  expect((await choose([save(bytes)])).shown).toMatchObject({ code: 'FILE_ENCODING' });
});

test('a response is read, unless it has failed', async () => {
  const page = await browser.newPage();
  await page.goto(site.url);
  expect(await page.evaluate("countLines('/app.log')")).toBe(100_000);
  expect(await page.evaluate("countLines('/absent.log')")).toMatchObject({ code: 'FILE_ACCESS' });
});
