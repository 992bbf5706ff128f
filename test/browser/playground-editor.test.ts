import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../examples/playground/entry-points.js';
import { PRESETS } from '../../examples/playground/page/presets.js';
import { openPlayground } from './open-playground.js';

const playground = openPlayground();
const { code, paste, run, text, texts } = playground;

beforeAll(() => playground.typesLoaded());

/** Adds one known error. Once that is the only one shown, the checker has seen the code and found it right. */
async function expectNoTypeErrors(script: string) {
  const name = `unknown${Math.random().toString(36).slice(2)}`;
  await paste(`${script}\n;${name}`);
  await expect.poll(() => texts('.cm-lintRange-error')).toContain(name);
  expect(await text('#type-errors')).toBe('1 type error');
}

describe("the manual's samples", () => {
  const SAMPLE = /^```ts\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?/gms;
  const isInMemory = ({ script }) => {
    const imported = Array.from(script.matchAll(/\bfrom '(.+)';$/gm), ([, name]) => name);
    return (
      imported.every((name) => name in ENTRY_POINTS && name !== 'quern/sql') && !/^declare |\bfetch\(/m.test(script)
    );
  };
  const pages = ['README.md', 'docs/guide.md'];
  const samples = pages
    .flatMap((page) => {
      const markdown = readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');
      return Array.from(markdown.matchAll(SAMPLE), ([, script, output], at) => ({ page, at: at + 1, script, output }));
    })
    .filter(isInMemory);

  test('are found on both pages', () => {
    expect(new Set(samples.map(({ page }) => page))).toEqual(new Set(pages));
  });

  test.each(samples)('$page, sample $at runs as it stands, and prints what Node does', async ({ script, output }) => {
    await run(script);
    expect(await texts('.problem')).toEqual([]);
    if (output) expect(`${(await texts('.printed-log')).join('\n')}\n`).toBe(output);
    await expectNoTypeErrors(script);
  });
});

test.each(PRESETS)('the preset $name has no type errors', ({ code }) => expectNoTypeErrors(code));

test('every entry point has its types', async () => {
  await paste(`import { range as lite } from 'quern/lite';
    import { table } from 'quern/table';
    import { lines } from 'quern/files';
    import type { Database } from 'quern/sql';
    declare const db: Database;
    from(table([{ a: true }])).map('a').concat(lite(0, 1), lines(new Blob()), db.table('t', { d: 'date' }).map('d'))`);
  await expect.poll(() => text('#row-type')).toBe('After concat() string | number | boolean | Date');
});

describe('completion', () => {
  test.each([
    ['a step', 'from(flights)', '.groupB', 'groupBy', 'from(flights).groupBy'],
    ['an export', '', 'countDis', 'countDistinct', 'countDistinct'],
    ["a field's name", 'from(flights)', ".where('dest", 'destination', "from(flights).where('destination')"],
    [
      'a field that a step made',
      'of({ a: 1 }).extend({ twice: () => 2 })',
      '.map((r) => r.tw',
      'twice',
      '(r) => r.twice)',
    ],
    ['a field with a space', 'from(movies)', '.map((m) => m.US', 'US Gross', "from(movies).map((m) => m['US Gross'])"],
  ])('offers %s', async (_, start, typed, offered, result) => {
    await paste(start);
    await playground.page.keyboard.type(typed);
    await playground.page.click(
      `.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) li:has-text("${offered}")`,
    );
    expect(await code()).toContain(result);
  });
});

test("hovering over a step shows its row's type, and so does the cursor", async () => {
  const { page } = playground;
  await run("from(airports)\n  .select('iata', 'state')\n  .groupBy('state')\n  .aggregate({ airports: count() })");
  await expect.poll(() => text('#row-type')).toMatch(/^After aggregate\(\) {.* airports: number/);

  await page.hover('.cm-line .token-call:text-is("select")');
  expect(await text('.description strong')).toBe('Each row after select()');
  expect(await text('.description .type')).toBe('{\n  iata: string;\n  state: string;\n}');

  await page.click('.cm-line .token-call:text-is("from")');
  await expect
    .poll(() => text('#row-type'))
    .toBe('After from() { iata: string; name: string; city: string; state: string }');
});

test('a type error is underlined and listed, and the query still runs', async () => {
  await run('from(flights).limit(1).map((f) => f.dealy)');
  await expect.poll(() => texts('.cm-lintRange-error')).toEqual(['dealy']);
  expect(await playground.rows()).toEqual([['undefined']]);
  await playground.page.click('#type-errors');
  expect(await text('.cm-panel-lint li')).toContain("Did you mean 'delay'?");
});
