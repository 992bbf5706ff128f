// The user's work: it is kept, it can be shared, and their own files can be queried.

import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { of } from 'quern';
import { writeParquet } from 'quern/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PRESETS } from '../../examples/playground/page/presets.js';
import { openPlayground } from './open-playground.js';

const playground = openPlayground();
const { choose, code, finished, paste, rows, run, text, texts } = playground;

/** Longer than the pause in typing after which a query runs. */
const TIME_TO_RUN_MS = 1500;

const linkTo = (script: string) => `${playground.url}#code=${Buffer.from(script).toString('base64url')}`;

async function reload() {
  await playground.page.reload();
  await finished();
}

async function expectHeld(script: string) {
  await expect.poll(code).toBe(script);
  await playground.page.waitForTimeout(TIME_TO_RUN_MS);
  await finished();
  expect(await text('#held')).toContain('press Run');
  expect([await rows(), await texts('#console pre')]).toEqual([[], []]);
}

describe("the user's own query", () => {
  test('is in the URL, and survives a reload straight after an edit', async () => {
    await run("of('é → 1')");
    await expect.poll(() => playground.page.url()).toBe(linkTo("of('é → 1')"));
    await paste('of(2)');
    await reload();
    expect([await code(), await rows()]).toEqual(['of(2)', [['2']]]);
  });

  test('survives a visit to another page', async () => {
    await paste('of(3)');
    await playground.page.goto('about:blank');
    await playground.page.goBack();
    await finished();
    expect([await code(), await rows()]).toEqual(['of(3)', [['3']]]);
  });

  test.each([
    ['the Undo button', () => playground.page.click('#undo')],
    ['Back', () => playground.page.goBack()],
    ['Ctrl+Z', () => playground.page.press('.cm-content', 'Control+z')],
  ])('comes back after a preset, with %s', async (_, undo) => {
    await paste('of(4)');
    await choose('Join');
    expect(await code()).toBe(PRESETS.find(({ name }) => name === 'Join')?.code);
    await undo();
    await expect.poll(rows).toEqual([['4']]);
    expect(await code()).toBe('of(4)');
  });

  test('is not run again if the page ended without warning while it ran', async () => {
    await playground.start('for (;;) {}');
    await expect.poll(() => playground.page.evaluate(() => sessionStorage.getItem('quern-running'))).toBe('true');
    // A tab that crashes has no pagehide, so what the page does then is undone.
    await playground.page.evaluate(() =>
      addEventListener('pagehide', () => sessionStorage.setItem('quern-running', 'true')),
    );
    await reload();
    await expectHeld('for (;;) {}');
    expect(await text('#held')).toContain('ended while this was running');
  });
});

describe('code from a link', () => {
  const script = "console.log('ran'); of(5)";

  test('waits through an edit and a reload, and runs when asked', async () => {
    const { page } = playground;
    await page.goto('about:blank');
    await page.goto(linkTo(script));
    await expectHeld(script);
    await paste(`${script};`);
    await expectHeld(`${script};`);
    await reload();
    await expectHeld(`${script};`);

    await choose('Run');
    expect([await rows(), await texts('#console pre')]).toEqual([[['5']], ['ran']]);
    expect(await page.isVisible('#held')).toBe(false);
  });

  test('waits in a page that is open already, and after a preset is undone', async () => {
    const { page } = playground;
    await run('of(6)');
    await page.goto(linkTo(script));
    await expectHeld(script);

    await choose('Endless');
    await page.press('.cm-content', 'Control+z');
    expect(await code()).toContain('fibonacci');
    await page.click('#undo');
    await expectHeld(script);

    await page.goBack();
    await expect.poll(rows).toEqual([['6']]);
  });

  test('is what Copy link gives', async () => {
    await playground.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await paste('of(7)');
    await playground.page.click('#share');
    await expect.poll(() => playground.page.evaluate(() => navigator.clipboard.readText())).toBe(linkTo('of(7)'));
  });

  test('says so if it is damaged', async () => {
    await playground.page.goto(`${playground.url}#code=%%%`);
    await expect.poll(() => text('#notice')).toContain('damaged');
  });
});

describe('a dropped file', () => {
  async function drop(name: string, content: string) {
    const dataTransfer = await playground.page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      },
      [name, content],
    );
    await playground.page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
  }
  const sales = 'shop;Unit Price\nKiel;1.204,50\nBonn;\n';

  test('of CSV gets a typed query, with its rows and its SQL', async () => {
    await drop("May's sales.csv", sales);
    await expect.poll(rows).toEqual([
      ['Kiel', '1204.5'],
      ['Bonn', 'undefined'],
    ]);
    await expect.poll(() => text('#row-type')).toBe("After limit() { shop: string; 'Unit Price': number | undefined }");
    expect(await text('#sql pre')).toContain(`FROM "May's sales"`);
  });

  test('is asked for after a reload, and then leaves the query as it is', async () => {
    const query = "csv(files['sales.csv']).map('shop')";
    await paste(query);
    await reload();
    expect(await text('.problem p')).toContain('Drop sales.csv on the page');
    await drop('sales.csv', sales);
    await expect.poll(rows).toEqual([['Kiel'], ['Bonn']]);
    expect(await code()).toBe(query);
  });

  test('of Parquet is known by its content, and can be chosen with the button', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'quern-playground-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const path = join(folder, 'days.parquet');
    await writeParquet(of({ day: new Date(0), total: 2.5 }), path);

    const choosing = playground.page.waitForEvent('filechooser');
    await playground.page.click('#open');
    await (await choosing).setFiles({ name: 'days', mimeType: 'text/plain', buffer: await readFile(path) });
    await expect.poll(rows).toEqual([['1970-01-01T00:00:00.000Z', '2.5']]);
    await expect.poll(() => text('#row-type')).toBe('After limit() { day: Date; total: number }');
  });

  test('that cannot be read says why', async () => {
    await drop('broken.parquet', 'PAR1 and no more');
    await expect.poll(() => texts('.problem p')).toEqual([expect.stringContaining('broken.parquet')]);
  });
});

test('a failed load is tried again, with a sign meanwhile', async () => {
  const { page } = playground;
  await choose('Top five');
  let isDown = true;
  await page.route('**/data.json', (route) => (isDown ? route.fulfill({ status: 503 }) : route.continue()));
  await page.reload();
  await expect.poll(() => text('#loading')).toBe('The data could not be loaded. Trying again…');

  isDown = false;
  await finished();
  expect(await rows()).toHaveLength(5);
  expect(await page.isVisible('#loading')).toBe(false);
  for (const complaint of playground.takeComplaints()) expect(complaint).toContain('503');
});
