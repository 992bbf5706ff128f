import { describe, expect, test } from 'vitest';
import { airports, flights } from '../../examples/data.js';
import { PRESETS } from '../../examples/playground/page/presets.js';
import { verdictOf } from '../../examples/playground/page/views/timing.js';
import { openPlayground } from './open-playground.js';

const playground = openPlayground();
const { choose, drawn, marks, rows, run, text, texts } = playground;

test('it opens on the first preset, with its rows, from its own files alone', async () => {
  const late = flights().filter((f) => f.delay > 300);
  expect(await rows()).toEqual(late.map((f) => [`${f.origin} → ${f.destination}`, String(f.delay), f.date]));
  expect(await texts('#rows th')).toEqual(['route', 'late', 'on']);
  expect(await texts('#presets [aria-pressed=true]')).toEqual(['Filter first']);
  await playground.typesLoaded();
  expect(new Set(playground.requested)).toEqual(
    new Set(['/', '/icon.svg', '/page.css', '/page.js', '/worker.js', '/data.json', '/language.js', '/types.json']),
  );
});

describe('presets', () => {
  const rulesShown = {
    'Filter first': ['push-filter-below-map'],
    'Top five': ['fuse-top-k', 'defer-map'],
    Join: ['push-filter-into-join', 'defer-map'],
    Groups: ['push-where-below-keys', 'prune-fields'],
    Window: ['push-where-below-keys'],
    'By hour': [],
    Blocked: [],
    Endless: ['push-slice-below-map'],
  };

  test.each(PRESETS)('$name gives rows, and the rewrites that its comment promises', async ({ name }) => {
    await choose(name);
    expect(await texts('.problem')).toEqual([]);
    expect((await rows()).length).toBeGreaterThan(0);
    expect(await texts('.rewrite .rule')).toEqual(expect.arrayContaining(rulesShown[name]));
  });

  test('a blocked rewrite has its reason and fix, and the edit that the preset suggests frees it', async () => {
    await choose('Blocked');
    const before = await rows();
    expect(await text('.blocked .reason')).toContain('whole row in isHit(m)');
    expect(await text('.blocked .fix')).toContain('instead of the row');

    const code = await playground.code();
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
  });

  test.each([
    ['Filter first', ['moved filter']],
    ['Top five', ['gone orderBy', 'gone limit', 'new topK', 'moved map']],
    ['Groups', ['moved where', 'changed aggregate']],
    ['Endless', ['gone skip', 'gone limit', 'moved slice']],
  ])('%s marks what the planner did, and the legend explains those marks', async (name, expected) => {
    await choose(name);
    expect(await marks()).toEqual(expected);
    expect(new Set(await texts('#legend .mark'))).toEqual(new Set(expected.map((mark) => mark.split(' ')[0])));
  });

  test('a step is marked even if it moved without a change of its words', async () => {
    await run("from(flights).orderBy('delay').where('delay', '>', 400)");
    expect(await marks()).toEqual(['moved where']);
  });

  test('the two uses of a cached query are each followed', async () => {
    await run("const late = from(flights).where('delay', '>', 300).cache(); late.concat(late).limit(3)");
    expect(await marks()).toEqual(['moved limit', 'moved limit']);
  });

  test('sources have the names of their data sets and variables', async () => {
    await run("const hubs = [{ code: 'SFO' }]; from(flights).semiJoin(hubs, { on: { origin: 'code' } }).concat([])");
    expect(await texts('#written .step:has(.op:text-is("from")) .detail')).toEqual(['flights', 'hubs', 'array']);
  });

  test('identical plans say so, and are not compared', async () => {
    await run("from(flights).where('delay', '>', 400)");
    expect(await text('.verdict strong')).toBe('The same plan');
    expect(await text('#legend')).toBe('The two plans are identical.');
    expect(await texts('.bar')).toHaveLength(1);
  });

  test.each([
    ['a callback', 'range(0, 9).filter(() => Math.random() < 2)'],
    ['the script', 'globalThis.runs = (globalThis.runs ?? 0) + 1; range(0, globalThis.runs)'],
  ])('the counts say that they come from separate runs if %s may vary', async (_, code) => {
    await run(code);
    expect(await text('#legend .caution')).toContain('separate runs');
  });

  test("a join's second input is a branch, with the condition that moved there", async () => {
    await choose('Join');
    const inCalifornia = airports().filter(({ state }) => state === 'CA').length;
    expect(await marks()).toEqual(expect.arrayContaining(['moved where', 'moved map']));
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
  expect(await text('.verdict')).toMatch(/^10× faster\s+best of \d+ runs each$/);
  await choose('Endless');
  await playground.page.reload();
  await playground.finished();
});

test.each([
  ['2× slower', [8, 9], [4, 5]],
  ['About the same', [4, 4], [4.4, 4.4]],
  ['No clear difference', [2, 7], [6, 7]],
  ['Over 10× faster', [0, 0], [4, 4]],
  ['Too quick to compare', [0, 0], [0.3, 0.3]],
])('the headline "%s" claims no more than the runs show', (words, on, off) => {
  const timesOf = ([fastest, median]) => ({ fastest, median });
  expect(verdictOf(timesOf(on), timesOf(off), { runs: 9, shortestMs: 0.4 }).words).toBe(words);
});

describe('the editor', () => {
  test('runs what is typed, unasked, and keeps the indent', async () => {
    await playground.paste('range(0, 9)\n  .skip(7)');
    await playground.page.keyboard.type('\n.map((n) => -n)');
    await expect.poll(rows).toEqual([['-7'], ['-8']]);
    expect(await texts('.cm-line')).toEqual(['range(0, 9)', '  .skip(7)', '  .map((n) => -n)']);
    expect(await texts('#presets [aria-pressed=true]')).toEqual([]);
  });

  test.each([
    ["a name that is also Quern's", 'const count = 2; range(0, count) // the end', ['0', '1']],
    ['an async query', 'of(1, 2).mapAsync(async (n) => n * 2);', ['2', '4']],
    ['a source that can be read once', 'function* two() { yield 1; yield 2; }\nfrom(two())', ['1', '2']],
    ['a query in the last variable', 'export const few = range(0, 2);', ['0', '1']],
    ['the last toArray()', 'of(1).toArray(); const n = of(2, 3).toArray().length; console.log(n)', ['2', '3']],
    ['a toArray() that uses its source up', 'console.log(from([4, 5].values()).toArray())', ['4', '5']],
    [
      'an import under another name',
      "import { of as rows } from 'quern/lite'; import * as t from 'quern/table'; from(t.table([{ n: 1 }])).map('n').concat(rows(2))",
      ['1', '2'],
    ],
    ['types and await', 'enum E { A = 7 }\nconst n: number = await Promise.resolve(E.A);\nof<number>(n!)', ['7']],
    ['a change to an array of data', 'flights.pop(); of(flights.length)', ['19999']],
  ])('takes %s', async (_, code, values) => {
    await run(code);
    expect(await texts('.problem')).toEqual([]);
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
      ['≈0.666667', 'function', '', '', '{ me: { me: { me: … } } }'],
    ]);
  });

  test('a rounded number is marked, and has its digits at hand', async () => {
    await run('of(99.99996, 99.5, [1 / 3])');
    expect(await rows()).toEqual([['≈100'], ['99.5'], ['[≈0.333333]']]);
    expect(await playground.page.getAttribute('#rows td', 'title')).toBe('99.99996');
  });

  test('markup is text wherever it is shown', async () => {
    const markup = '<mark>x</mark>';
    await run(`const m = '${markup}'; of({ [m]: m }).orderBy(m).where(m, '=', m)`);
    for (const place of ['#editor', '#rows th', '#rows td', '#written', '#optimized', '#notes', '#sql']) {
      expect(await text(place)).toContain(markup);
    }
    expect(await texts('mark')).toEqual([]);

    await run(`of(1).map(() => { throw new Error('${markup}'); })`);
    expect(await text('.problem p')).toBe(markup);
    expect(await texts('mark')).toEqual([]);
  });
});

describe('the console', () => {
  test('shows what a callback prints once, though the query runs many times', async () => {
    await run("console.log('%s!', 'start'); of(1, 2).peek((n) => console.warn({ n }))");
    expect(await texts('#console pre')).toEqual(['start!', '{ n: 1 }', '{ n: 2 }']);
  });

  test('shows a last value that is no query, and then no plan', async () => {
    await run('range(0, 5).toAsync().sum()');
    expect(await texts('.printed-result')).toEqual(['10']);
    expect(await playground.page.isVisible('#written')).toBe(false);
  });

  test('keeps what was printed before an error, and cuts a flood', async () => {
    await run('range(0, 9999).peek((n) => console.log(n)).map((n) => (n < 600 ? n : n.a.b))');
    const printed = await texts('#console pre');
    expect(printed.slice(-2)).toEqual(['499', 'Only the first 500 entries are shown.']);
    expect(await text('.problem strong')).toBe('TypeError, line 1');
  });
});

describe('SQL', () => {
  test('is shown for each dialect', async () => {
    await choose('Join');
    const statements = new Set();
    for (const dialect of ['Trino', 'SQLite', 'PostgreSQL', 'DuckDB']) {
      await choose(dialect);
      expect(await text('#sql pre')).toMatch(/FROM "flights" AS t1\s+JOIN "airports" AS t2.*LIMIT 15$/s);
      statements.add(await text('#sql pre'));
    }
    expect(statements.size).toBe(4);
    expect(await text('#sql .footer')).toMatch(/^As if flights and airports were tables. Parameters: .*60, "CA"/);
  });

  test.each([
    ['const least = 9; from(flights).filter((f) => f.delay > least)', 'captures the variable least'],
    ['from(airports).chunk(2)', 'chunk: cannot run in DuckDB'],
    ['range(0, 3)', 'starts at range()'],
  ])('%s says why it has none', async (code, reason) => {
    await run(code);
    expect(await text('#sql .refusal')).toContain(reason);
  });
});

describe('charts', () => {
  test('a few named rows are bars from zero, of the number that is chosen', async () => {
    await run("of({ name: 'a', x: 1, y: 30 }, { name: 'b', x: 2, y: -10 })");
    const bars = () => playground.page.$$eval('#chart .fill', (fills) => fills.map((fill) => fill.style.cssText));
    expect(await texts('#chart .label')).toEqual(['a', 'b']);
    expect(await bars()).toEqual(['--start: 0.25; --share: 0.75;', '--start: 0; --share: 0.25;']);
    await choose('x');
    expect(await bars()).toEqual(['--start: 0; --share: 0.5;', '--start: 0; --share: 1;']);
  });

  test('rising dates are a line, to scale, with a gap for a missing value', async () => {
    await run(
      'of([1, 0], [2, 4], [3, null], [5, 2]).map(([day, n]) => ({ day: new Date(Date.UTC(2024, 0, day)), n }))',
    );
    expect(await playground.page.getAttribute('#chart path', 'd')).toBe('M0 1h0L0.25 0M1 0.5h0');
    expect(await texts('#chart span')).toEqual(['4', '0', '2024-01-01', '2024-01-05']);
  });

  test('a result that suits neither has none', async () => {
    await run('from(flights).limit(500)');
    expect(await playground.page.isVisible('#chart')).toBe(false);
  });
});
