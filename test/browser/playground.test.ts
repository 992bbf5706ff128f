import { describe, expect, test } from 'vitest';
import { airports, flights } from '../../examples/data.js';
import { PRESETS } from '../../examples/playground/page/presets.js';
import { openPlayground } from './open-playground.js';

const playground = openPlayground();
const { choose, drawn, rows, run, text, texts } = playground;

test('it opens on the first preset, with its rows, from its own files alone', async () => {
  const late = flights().filter((f) => f.delay > 300);
  expect(await rows()).toEqual(late.map((f) => [`${f.origin} → ${f.destination}`, String(f.delay), f.date]));
  expect(await texts('#rows th')).toEqual(['route', 'late', 'on']);
  expect(await texts('#presets [aria-pressed=true]')).toEqual(['Filter first']);
  expect(new Set(playground.requested)).toEqual(
    new Set(['/', '/icon.svg', '/page.css', '/page.js', '/worker.js', '/data.json']),
  );
});

describe('presets', () => {
  const rulesShown = {
    'Filter first': ['push-filter-below-map'],
    'Top five': ['fuse-top-k', 'defer-map'],
    Join: ['push-filter-into-join', 'defer-map'],
    Groups: ['push-where-below-keys', 'prune-fields'],
    Window: ['push-where-below-keys'],
    Blocked: [],
    Endless: ['push-slice-below-map'],
  };

  test.each(PRESETS)('$name gives rows, and the rewrites that its comment promises', async ({ name }) => {
    await choose(name);
    expect(await text('#problem')).toBe('');
    expect((await rows()).length).toBeGreaterThan(0);
    expect(await texts('.rewrite .rule')).toEqual(expect.arrayContaining(rulesShown[name]));
  });

  test('a blocked rewrite has its reason and fix, and the edit that the preset suggests frees it', async () => {
    await choose('Blocked');
    const before = await rows();
    expect(await text('.blocked .reason')).toContain('whole row in isHit(m)');
    expect(await text('.blocked .fix')).toContain('Read fields by name');

    const code = await playground.page.inputValue('#code');
    const [, suggestion] = /Try: (.*)/.exec(code) ?? [];
    await run(code.replace('.filter((m) => isHit(m))', String(suggestion)));
    expect(await texts('.blocked')).toEqual([]);
    expect(await texts('.rewrite .rule')).toEqual(['push-filter-below-map']);
    expect(await rows()).toEqual(before);
  });
});

describe('plans', () => {
  test('each has its own row counts on its edges', async () => {
    await choose('Top five');
    expect((await drawn('written')).join(' > ')).toBe(
      'from > 20,000 rows > map > 20,000 rows > orderBy > 5 rows > limit > 5 rows > toArray',
    );
    expect((await drawn('optimized')).join(' > ')).toBe('from > 20,000 rows > topK > 5 rows > map > 5 rows > toArray');
    expect(await texts('.step.new .op')).toEqual(['topK']);
  });

  test("a join's second input is a branch, with the condition that moved there", async () => {
    await choose('Join');
    const inCalifornia = airports().filter(({ state }) => state === 'CA').length;
    expect(await texts('#written .branch .count')).toEqual(['3,376 rows']);
    expect(await texts('#optimized .branch .count')).toEqual(['3,376 rows', `${inCalifornia} rows`]);
  });

  test('every input of a step is drawn, in order', async () => {
    await run('of(1).concat([2, 3], range(4, 7))');
    expect((await drawn('written')).join(' > ')).toBe(
      'of > 1 row > from > 2 rows > range > 3 rows > concat > 6 rows > toArray',
    );
  });

  test.each([1360, 800, 360])('they stand side by side on a page %i wide, which needs no more', async (width) => {
    const { page } = playground;
    await page.setViewportSize({ width, height: 900 });
    await choose('Join');
    const [left, right] = await page.$$eval('.plan', (plans) => plans.map((p) => p.getBoundingClientRect().toJSON()));
    expect(right.left).toBeGreaterThanOrEqual(left.right);
    expect(right.top).toBeLessThan(left.bottom);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  });
});

test('each time belongs to its side', async () => {
  // The script's own clock moves 1 ms a mapped row, so the figures do not depend on the machine.
  await run(`
    performance.now = () => globalThis.ticks ?? 0;
    const tick = () => { globalThis.ticks = performance.now() + 1; };
    range(0, 40).map(pure((n) => ({ n, cost: tick(n) }))).filter((row) => row.n < 4)`);
  expect(await texts('.bar')).toEqual(['Planner off40.0 ms', 'Planner on4.00 ms']);
  expect(await text('.verdict')).toMatch(/^10× faster\s+median of \d+ runs each$/);
  await playground.page.reload();
  await playground.finished();
});

describe('the editor', () => {
  test('runs what is typed, unasked, and keeps the indent', async () => {
    await playground.page.fill('#code', 'range(0, 9)\n  .skip(7)');
    await playground.page.keyboard.type('\n.map((n) => -n)');
    await expect.poll(rows).toEqual([['-7'], ['-8']]);
    expect(await texts('#coloured .line')).toEqual(['range(0, 9)', '  .skip(7)', '  .map((n) => -n)']);
    expect(await texts('#presets [aria-pressed=true]')).toEqual([]);
  });

  test.each([
    ["a name that is also Quern's", 'const count = 2; range(0, count) // the end', ['0', '1']],
    ['an async query', 'of(1, 2).mapAsync(async (n) => n * 2);', ['2', '4']],
    ['a source that can be read once', 'function* two() { yield 1; yield 2; }\nfrom(two())', ['1', '2']],
    ['a change to an array of data', 'flights.pop(); of(flights.length)', ['19999']],
  ])('takes %s', async (_, code, values) => {
    await run(code);
    expect(await text('#problem')).toBe('');
    expect((await rows()).flat()).toEqual(values);
  });
});

describe('rows', () => {
  test('a long result is cut, and says so', async () => {
    await run('from(movies)');
    expect(await rows()).toHaveLength(100);
    expect(await text('#rows-summary')).toBe('the first 100 of 3,201 rows');
  });

  test('an empty result says so', async () => {
    await run('empty()');
    expect(await text('#rows')).toBe('The query gives no rows.');
  });

  test('any value can be shown', async () => {
    await run(`const loop = {}; loop.me = loop;
      of({ a: null, b: 1n, c: new Date(0), d: new Map([['k', [1]]]) }, { a: 2 / 3, b: () => 1, loop })`);
    expect(await rows()).toEqual([
      ['null', '1n', '1970-01-01T00:00:00.000Z', 'Map { "k" => [1] }', ''],
      ['0.666667', 'function', '', '', '{ me: { me: { me: … } } }'],
    ]);
  });

  test('markup is text wherever it is shown', async () => {
    const markup = '<mark>x</mark>';
    await run(`const m = '${markup}'; of({ [m]: m }).orderBy(m).where(m, '=', m)`);
    for (const place of ['#coloured', '#rows th', '#rows td', '#written', '#optimized', '#notes']) {
      expect(await text(place)).toContain(markup);
    }
    expect(await texts('mark')).toEqual([]);

    await run(`of(1).map(() => { throw new Error('${markup}'); })`);
    expect(await text('#problem p')).toBe(markup);
    expect(await texts('mark')).toEqual([]);
  });
});
