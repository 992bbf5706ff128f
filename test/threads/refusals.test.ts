import Decimal from 'decimal.js';
import { asc, bind, from, imported, impure, QuernError, range } from 'quern';
import { expect, it } from 'vitest';
import { errorOf, sharedCounter, TWO, untilError, work } from './support.js';

const numbers = range(1, 4).parallel(TWO);
const least = 2;
let calls = 0;

class Point {
  x = 1;
}

it.each([
  [
    'a captured variable',
    (q) => q.filter((n) => n > least),
    /^filter: .* captures `least`.*bind\(.*imported\(.*local\(\)/,
  ],
  ['a captured import', (q) => q.map((n) => sharedCounter(n)), /captures the import `sharedCounter`/],
  ['a step that the planner would drop', (q) => q.map((n) => n * least).limit(0), /captures `least`/],
  ['a capture in a second input', (q) => q.concat(from([1]).map((n) => n * least)), /captures `least`/],
  ['an outer assignment', (q) => q.map((n) => n + calls++), /impure, in `calls\+\+`/],
  ['a change to the row', (q) => q.map((row) => row.tags.push(1)), /impure, in `row.tags.push\(1\)`/],
  ['a sort in place', (q) => q.map(({ tags }) => tags.sort()), /impure, in `tags.sort\(\)`/],
  ['a change through a copied list', (q) => q.map((row) => row.items.slice()[0].n++), /impure/],
  ['a change in an inner callback', (q) => q.map((row) => row.items.map((item) => item.n++)), /impure/],
  ['a change to bound values', (q) => q.map(bind([], (n, seen) => seen.push(n))), /impure/],
  ['a bound regex that keeps its place', (q) => q.filter(bind(/1/g, (n, pattern) => pattern.test(n))), /impure/],
  ['a sticky pattern', (q) => q.map(bind(/1/y, (n, pattern) => String(n).replace(pattern, ''))), /impure/],
  ['Math.random', (q) => q.map((n) => n * Math.random()), /impure, in `Math.random`/],
  ['Date.now', (q) => q.map((n) => n + Date.now()), /impure, in `Date.now`/],
  ['new Date()', (q) => q.map((n) => [n, new Date()]), /impure, in `new Date\(\)`/],
  ['the console', (q) => q.map((n) => console.log(n)), /impure, in `console.log\(n\)`/],
  ['impure()', (q) => q.map(impure((n) => n)), /marked impure/],
  ['peek', (q) => q.peek((n) => n), /^peek: .*local\(\)/],
  ['mapAsync', (q) => q.mapAsync(async (n) => n), /^mapAsync: .*local\(\)/],
  ['a bound function', (q) => q.map(Math.max.bind(null, 2)), /native or bound.*imported/],
  ['a native function with state', (q) => q.map(Math.random), /native or bound/],
  ['a function in bind()', (q) => q.map(bind({ on: { f: Math.abs } }, (n) => n)), /holds a function at on\.f/],
  ['an instance in bind()', (q) => q.map(bind(new Point(), (n) => n)), /is an instance of Point/],
  [
    'a value object as an operand',
    (q) => q.where('at', '>', new Decimal(1)),
    /is a value object \(an instance of Decimal\)/,
  ],
  ['an operand compared by identity', (q) => q.where('at', '=', new Map()), /instance of Map/],
  ["a collator of one's own", (q) => q.orderBy(asc(String, { collator: { compare: () => 0 } })), /Intl\.Collator/],
])('refuses %s', async (_name, build, message) => {
  const error = await errorOf(build(numbers));
  expect(error).toBeInstanceOf(QuernError);
  expect(error).toMatchObject({ code: 'NOT_TRANSFERABLE', message: expect.stringMatching(message) });
  expect(() => build(numbers).explain()).toThrow(message);
});

function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

function busy(n) {
  const seen = new Map();
  const cells = Array.from({ length: 3 }, () => []);
  const grid = new Float64Array(3);
  for (let i = 0; i < 3; i++) {
    seen.set(i, Math.sqrt(i));
    cells[i].push(new Date(0));
    grid[i] += i;
  }
  let total = n;
  cells.forEach((cell) => {
    total += cell.length;
  });
  return [total, seen, grid, String(n).split('').reverse()];
}

function table(n) {
  const rows = Array.from({ length: n }, () => new Array(n).fill(0));
  let [previous, current] = [new Int32Array(n), new Int32Array(n)];
  for (const row of rows) {
    row[0] = n;
    rows[0][n - 1] += 1;
    current[0] = previous[0] + 1;
    [previous, current] = [current, previous];
  }
  const tally = [n, n].reduce((counts, item) => {
    counts[item] = (counts[item] ?? 0) + 1;
    return counts;
  }, {});
  return [rows, previous, tally, Object.keys(tally).sort()];
}

it.each([
  ['tables that it fills itself', table],
  ['standard globals and objects of its own', busy],
  ['a function that calls itself', fib],
  ['a standard function', Math.sqrt],
  ['a global function', String],
  ['a bound regex without state', bind({ pattern: /2/ }, (n, { pattern }) => pattern.test(n))],
  ['a global pattern', bind(/2/g, (n, pattern) => String(n).replace(pattern, ''))],
  ['a bound set', bind(new Set([2]), (n, wanted) => wanted.has(n))],
])('accepts %s', async (_name, callback) => {
  expect(await numbers.map(callback).toArray()).toEqual([1, 2, 3].map((n) => callback(n)));
});

it('accepts anything after local()', async () => {
  expect(
    await numbers
      .map((n) => n * 2)
      .local()
      .filter((n) => n > least)
      .toArray(),
  ).toEqual([4, 6]);
});

const nested = (depth) => range(0, depth).reduce((inner) => [inner], 0);

it.each(
  [
    [new Point(), 'is an instance of Point'],
    [{ at: [new Point()] }, 'holds an instance of Point at at.0'],
    [new Map([[1, Buffer.alloc(1)]]), 'an instance of Buffer'],
    [new (class Stack extends Array {})(), 'an instance of Stack'],
    [{ f() {} }, 'a function at f'],
    [Symbol('s'), 'is a symbol'],
    [{ [Symbol('s')]: 1 }, 'a symbol key'],
    [new Proxy({}, {}), 'a proxy'],
    [nested(5000), 'nested more than'],
  ].map(([row, message]) => ({ row, message })),
)('refuses a row that $message, once it is needed', async ({ row, message }) => {
  for (const source of [[1, 2, row], new Set([1, 2, row])]) {
    const { rows, error } = await untilError(
      from(source)
        .parallel(TWO)
        .map((value) => value),
    );
    expect(rows).toEqual([1, 2]);
    expect(error).toMatchObject({ code: 'NOT_TRANSFERABLE', message: expect.stringContaining(message) });
  }
});

it('refuses such a row on its way back, and in a join', async () => {
  const { rows, error } = await untilError(numbers.map((n) => (n < 3 ? n : { link: new URL('file:///') })));
  expect(rows).toEqual([1, 2]);
  expect(error).toBeInstanceOf(QuernError);
  expect(error.message).toContain('a row from map holds an instance of URL at link');

  const joined = from([{ x: 1 }])
    .parallel(TWO)
    .join([new Point()], { on: { x: 'x' }, as: 'point' });
  expect((await errorOf(joined)).message).toContain('the right side of join is an instance of Point');
});

it("keeps the class and code of Quern's errors", async () => {
  const error = await numbers
    .map(String)
    .sum()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(QuernError);
  expect(error).toMatchObject({ name: 'QuernError', code: 'NOT_A_NUMBER', message: expect.stringContaining('"1"') });
});

it.each([
  [work('absent'), '"absent" of file:'],
  [work('notAFunction'), 'is 3.'],
  [imported('./work.mjs', 'negate'), 'neither a URL nor an absolute path'],
  [imported(new URL('./absent.mjs', import.meta.url), 'negate'), 'Cannot find module'],
])('says what is wrong with an imported function (%#)', async (callback, message) => {
  expect(await errorOf(numbers.map(callback))).toMatchObject({
    code: 'BAD_ARGUMENT',
    message: expect.stringContaining(message),
  });
});

it.each([0, -1, 1.5, '2', 1e6])('refuses %o workers', (workers) => {
  expect(() => range(0, 1).parallel({ workers })).toThrow(/^parallel: workers is/);
});

it('refuses value objects in rows and in results, and compares them on a worker', async () => {
  const refusal = {
    code: 'NOT_TRANSFERABLE',
    message: expect.stringMatching(/a value object \(an instance of Decimal\)/),
  };
  const priced = numbers.map(work('priced'));
  await expect(
    from([{ price: new Decimal(1) }])
      .parallel(TWO)
      .map('price')
      .toArray(),
  ).rejects.toMatchObject(refusal);
  await expect(priced.sum('price')).rejects.toMatchObject(refusal);
  expect(await priced.where('price', '>', 0.1).count()).toBe(2);
});
