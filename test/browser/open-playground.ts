import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { buildFiles } from '../../examples/playground/server/files.js';
import { serveFiles } from '../../examples/playground/server/serve-files.js';
import { launchChromium } from './chromium.js';

/** How long anything may take, on a machine that is busy with other work. */
const PATIENCE_MS = 60_000;

/** Opens the playground for a file's tests. Any of them fails if the page logs an error or asks another origin. */
export function openPlayground() {
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  let site: Awaited<ReturnType<typeof serveFiles>>;
  const complaints: string[] = [];

  const playground = {
    page: undefined as unknown as Page,
    url: '',
    requested: [] as string[],
    /** For a test that makes the browser complain, as it does of a failed request. */
    takeComplaints: () => complaints.splice(0),
    finished: () => playground.page.waitForSelector('main[aria-busy=false]'),
    text: (selector: string) => playground.page.innerText(selector),
    texts: (selector: string) => playground.page.locator(selector).allTextContents(),

    /** CodeMirror draws only the lines in view, so this suits short scripts. */
    code: async () => (await playground.texts('.cm-line')).join('\n'),
    typesLoaded: () => playground.page.waitForSelector('#row-type:not(:has-text("Loading"))'),

    /** Pastes over all that the editor holds. */
    async paste(code: string) {
      await playground.page.focus('.cm-content');
      await playground.page.keyboard.press('Control+a');
      await playground.page.keyboard.press('Delete');
      await playground.page.$eval(
        '.cm-content',
        (content, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData('text/plain', text);
          content.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
        },
        code,
      );
    },
    async start(code: string) {
      await playground.paste(code);
      await playground.page.keyboard.press('Control+Enter');
    },
    async run(code: string) {
      await playground.start(code);
      await playground.finished();
    },
    async choose(name: string) {
      await playground.page.getByRole('button', { name, exact: true }).click();
      await playground.finished();
    },
    rows() {
      return playground.page.$$eval('#rows tbody tr', (rows) => {
        return rows.map((row) => [...row.children].map((cell) => cell.textContent));
      });
    },
    /** Each marked step of both plans, as in `moved where`. */
    marks() {
      return playground.page.$$eval('.step:has(.mark)', (steps) => {
        return steps.map((step) => [...step.querySelectorAll('.mark, .op')].map((part) => part.textContent).join(' '));
      });
    },
    /** A plan's steps and the counts on its edges, from top to bottom. */
    drawn: (plan: 'written' | 'optimized') => playground.texts(`#${plan} :is(.op, .count)`),
  };

  beforeAll(async () => {
    browser = await launchChromium();
    site = await serveFiles(await buildFiles(), 0);
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => complaints.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => {
      if (request.url().startsWith('blob:')) return;
      playground.requested.push(new URL(request.url()).pathname);
      if (!request.url().startsWith(site.url)) complaints.push(`It asked for ${request.url()}`);
    });
    playground.page = page;
    playground.url = site.url;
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
