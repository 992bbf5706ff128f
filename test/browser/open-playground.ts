import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { buildFiles } from '../../examples/playground/server/files.js';
import { serveFiles } from '../../examples/playground/server/serve-files.js';
import { launchChromium } from './chromium.js';

/** Opens the playground for a file's tests. Any of them fails if the page logs an error or asks another origin. */
export function openPlayground() {
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  let site: Awaited<ReturnType<typeof serveFiles>>;
  const complaints: string[] = [];

  const playground = {
    page: undefined as unknown as Page,
    requested: [] as string[],
    finished: () => playground.page.waitForSelector('main[aria-busy=false]'),
    text: (selector: string) => playground.page.innerText(selector),
    texts: (selector: string) => playground.page.locator(selector).allTextContents(),

    async start(code: string) {
      await playground.page.fill('#code', code);
      await playground.page.keyboard.press('Control+Enter');
    },
    async run(code: string) {
      await playground.start(code);
      await playground.finished();
    },
    async choose(name: string) {
      await playground.page.getByRole('button', { name }).click();
      await playground.finished();
    },
    rows() {
      return playground.page.$$eval('#rows tbody tr', (rows) => {
        return rows.map((row) => [...row.children].map((cell) => cell.textContent));
      });
    },
    /** A plan's steps and the counts on its edges, from top to bottom. */
    drawn: (plan: 'written' | 'optimized') => playground.texts(`#${plan} :is(.op, .count)`),
  };

  beforeAll(async () => {
    browser = await launchChromium();
    site = await serveFiles(await buildFiles(), 0);
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
    page.on('pageerror', (error) => complaints.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => {
      playground.requested.push(new URL(request.url()).pathname);
      if (!request.url().startsWith(site.url)) complaints.push(`It asked for ${request.url()}`);
    });
    playground.page = page;
    await page.goto(site.url);
    await playground.finished();
  });

  afterEach(() => expect(complaints.splice(0)).toEqual([]));

  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  return playground;
}
