import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundle } from '../../examples/playground/server/bundle.js';
import { serveFiles } from '../../examples/playground/server/serve-files.js';
import { launchChromium } from './chromium.js';

const HTML = '<!doctype html><title>No eval</title><script type="module" src="/page.js"></script>';

const RIGHT_RESULTS = {
  filtered: [
    { label: '#5998', amount: 11_996 },
    { label: '#5999', amount: 11_998 },
  ],
  grouped: [
    { name: 'west', orders: 2000, mean: 6001 },
    { name: 'south', orders: 2000, mean: 5999 },
  ],
  ranked: [5994, 5995, 5996],
  awaited: 5999 * 6000,
};

let browser: Awaited<ReturnType<typeof launchChromium>>;
let site: Awaited<ReturnType<typeof serveFiles>>;

beforeAll(async () => {
  browser = await launchChromium();
  const files = new Map([
    ['/', { type: 'text/html', body: HTML, policy: "default-src 'self'" }],
    ['/page.js', { type: 'text/javascript', body: await bundle(new URL('strict-page.ts', import.meta.url)) }],
  ]);
  site = await serveFiles(files, 0);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

async function outcomeOf(search: string) {
  const page = await browser.newPage();
  const failure = new Promise<never>((_, reject) => page.on('pageerror', reject));
  const output = page.goto(site.url + search).then(() => page.innerText('output'));
  return JSON.parse(await Promise.race([output, failure]));
}

test('after configure({ compile: false }), a page that forbids eval gets the right rows and no violation', async () => {
  expect(await outcomeOf('?compile=false')).toEqual({ results: RIGHT_RESULTS, violations: [] });
});

test('without it, the rows are still right, and one violation is reported for all the queries', async () => {
  expect(await outcomeOf('')).toEqual({ results: RIGHT_RESULTS, violations: ['script-src eval'] });
});
