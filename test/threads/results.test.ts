import {
  asc,
  average,
  bind,
  collector,
  combine,
  count,
  countDistinct,
  desc,
  first,
  from,
  groupingBy,
  iterate,
  joining,
  last,
  maxBy,
  median,
  range,
  reducing,
  sum,
  toArray,
  toSet,
} from 'quern';
import { describe, expect, it } from 'vitest';
import { sharedCounter, TWO, work } from './support.js';

const sales = Array.from({ length: 4000 }, (_, id) => ({
  id,
  shop: (id * 7) % 13,
  total: id % 11 === 0 ? null : (id * 31) % 997,
  day: new Date(864e5 * (id % 5)),
}));
const shops = Array.from({ length: 10 }, (_, id) => ({ id, city: `city ${id % 3}` }));
const ON_SHOP = { on: { shop: 'id' }, as: 'at' };

const QUERIES = {
  'rows in order': (q) => q.filter((s) => s.total > 500).map((s) => ({ id: s.id, twice: 2 * s.total })),
  flatMap: (q) => q.flatMap((s) => (s.id % 100 === 0 ? [s.id, s.day] : undefined)),
  fields: (q) =>
    q
      .extend({ a: (s) => s.id + 1 })
      .rename({ a: 'b' })
      .omit('day')
      .where('shop', 'in', [1, 2]),
  groups: (q) =>
    q.groupBy('day', 'shop').aggregate({
      rows: count(),
      total: sum('total'),
      mean: average('total'),
      middle: median('total'),
      kinds: countDistinct('total'),
      best: maxBy('total'),
      ends: combine({ first: first('id'), last: last('id') }),
      byParity: groupingBy((s) => s.id % 2, count()),
    }),
  pivot: (q) => q.groupBy('day').pivot('shop', [1, 2, 99], combine({ middle: median('total'), last: last('id') })),
  rollup: (q) =>
    q
      .groupBy({ late: (s) => s.id > 3000 }, 'shop')
      .rollup({ total: sum('total'), first: first('id'), last: last('id') }),
  'a rollup of nothing': (q) => q.where('id', '<', 0).groupBy('shop').rollup({ rows: count() }),
  'a rollup that cannot merge': (q) =>
    q
      .extend({ n: (s) => s.id })
      .groupBy('shop')
      .rollup({ hash: reducing((hash, s) => (hash * 31 + s.n) % 1009, 0) }),
  unpivot: (q) => q.unpivot(['total', 'day'], { name: 'key', value: 'value' }),
  'asOfJoin with select': (q) => q.asOfJoin(shops, { at: { shop: 'id' }, tolerance: 1, select: ['city'] }),
  'a group whose name is __proto__': (q) => q.groupBy({ ['__proto__']: 'shop' }).aggregate({ constructor: count() }),
  'an aggregate of nothing': (q) => q.filter((s) => s.id < 0).aggregate({ rows: count(), mean: average('total') }),
  'a fold that cannot merge': (q) =>
    q.map((s) => s.id).aggregate({ hash: reducing((hash, id) => (hash * 31 + id) % 1009, 0) }),
  'a collector that changes its own state': (q) =>
    q.aggregate({
      counts: collector({
        create: () => new Map(),
        add(counts, s) {
          return counts.set(s.shop, (counts.get(s.shop) ?? 0) + 1);
        },
        merge(counts, later) {
          for (const [shop, n] of later) counts.set(shop, (counts.get(shop) ?? 0) + n);
          return counts;
        },
        finish: (counts) => [...counts],
      }),
    }),
  'top-k with ties and a skip': (q) => q.orderBy(desc('total')).skip(15).limit(30),
  'top-k with a collator': (q) =>
    q
      .map((s) => `n${s.total}`)
      .orderBy(asc((text) => text, { collator: new Intl.Collator('en', { numeric: true }) }))
      .limit(60),
  distinct: (q) => q.distinct('shop', 'day'),
  join: (q) =>
    q
      .join(shops, ON_SHOP)
      .groupBy({ city: ['at', 'city'] })
      .aggregate({ total: sum('total') }),
  'other joins': (q) =>
    q
      .antiJoin(shops.slice(3), { on: { shop: 'id' } })
      .leftJoin(shops, ON_SHOP)
      .limit(900),
  fullJoin: (q) => q.filter((s) => s.shop > 5).fullJoin(shops, ON_SHOP),
  'steps between stages': (q) =>
    q
      .map((s) => s.total)
      .indexed()
      .map(([at, total]) => at * total)
      .chunk(7)
      .map((c) => c.join()),
  concat: (q) => q.concat(sales).filter((s) => s.total === 5),
};

describe.each(Object.entries(QUERIES))('%s', (_name, build) => {
  it('is the same on workers, from an array and from an iterator', async () => {
    const expected = build(from(sales)).toArray();
    expect(expected.length).toBeGreaterThan(0);
    for (const source of [sales, () => sales.values()]) {
      const query = build(from(source).parallel(TWO));
      expect(query.explain()).toContain('2 workers');
      expect(await query.toArray()).toEqual(expected);
    }
  });
});

it('answers every kind of terminal', async () => {
  const terminals = (q) => [
    q.count(),
    q.sum(),
    q.max(),
    q.first(),
    q.last(),
    q.find((n) => n > 9000),
    q.every((n) => n < 9000),
    q.toSet(),
    q.toMap((n) => n),
    q.reduce((a, b) => a - b),
    q.collect(joining(',', '[', ']')),
    q.collect(groupingBy((n) => n % 3, combine({ all: toArray(), set: toSet() }))),
  ];
  const squares = range(100, 0, -1).map((n) => n * n);
  expect(await Promise.all(terminals(squares.parallel(TWO)))).toEqual(terminals(squares));
  await expect(range(0, 5).parallel(TWO).count()).resolves.toBe(5);
});

it('runs a terminal here when its callback cannot travel', async () => {
  const seen = [];
  const least = 6;
  const query = range(0, 5)
    .parallel(TWO)
    .map((n) => n * 2);
  await query.forEach((n) => {
    seen.push(n);
  });
  expect(seen).toEqual([0, 2, 4, 6, 8]);
  expect(await query.find((n) => n >= least)).toBe(6);
});

it('runs two threads at once', async () => {
  const meet = bind({ arrived: sharedCounter() }, work('meet'));
  const threads = await range(0, 2).parallel(TWO).map(meet).toSet();
  expect(threads.size).toBe(2);
  expect(threads.has(0)).toBe(false);
});

it('keeps every kind of plain value in both directions', async () => {
  const values = [undefined, null, -0, Number.NaN, 2n ** 70n, new Date(5), '', [undefined], { a: undefined }];
  const cycle = { name: 'cycle' };
  cycle.self = cycle;
  values.push(new Map([[1, new Set([2])]]), new Float32Array([1.5]), JSON.parse('{"__proto__": 1}'), cycle);
  const copies = await from(values)
    .parallel(TWO)
    .map((value) => value)
    .toArray();
  expect(copies).toStrictEqual(values);
});

it('divides ranges with the same rounding as one thread', async () => {
  const tenths = range(0.1, 500, 0.1)
    .skip(7)
    .filter((n) => n > 0);
  expect(await tenths.parallel(TWO).toArray()).toEqual(tenths.toArray());
});

it('reads typed arrays, shared or not, from their own offset', async () => {
  for (const Memory of [SharedArrayBuffer, ArrayBuffer]) {
    const view = new Int32Array(new Memory(4000), 40, 900);
    for (let at = 0; at < view.length; at++) view[at] = at;
    const query = from(view)
      .skip(5)
      .parallel(TWO)
      .filter((n) => n % 2 === 0);
    expect(query.explain().includes('shared memory')).toBe(Memory === SharedArrayBuffer);
    expect(await query.toArray()).toEqual([...view].slice(5).filter((n) => n % 2 === 0));
  }
  expect(
    await from(Buffer.from([1, 2, 3]))
      .parallel(TWO)
      .sum(),
  ).toBe(6);
});

it('sends the row that an iterator gave, though it reuses the object', async () => {
  function* cursor() {
    const row = { at: { n: 0 } };
    for (; row.at.n < 500; row.at.n++) yield row;
  }
  const numbers = range(0, 500).toArray();
  const onNumber = { on: [(n) => n, (row) => row.at.n] };
  expect(await range(0, 600).parallel(TWO).semiJoin(cursor, onNumber).toArray()).toEqual(numbers);
  expect(
    await from(cursor)
      .parallel(TWO)
      .map((row) => row.at.n)
      .toArray(),
  ).toEqual(numbers);
  expect(
    await from([0])
      .parallel(TWO)
      .flatMap(cursor)
      .local()
      .map((row) => row.at.n)
      .toArray(),
  ).toEqual(numbers);
});

it('gives the same last digits on every run of a sum', async () => {
  const query = range(1, 300_000)
    .parallel(TWO)
    .map((n) => 1 / n);
  const sums = await Promise.all(Array.from({ length: 8 }, () => query.sum()));
  expect(new Set(sums).size).toBe(1);
});

it('runs many queries at once, and one inside the loop of another', async () => {
  const multiples = (factor) =>
    range(0, 3000)
      .parallel(TWO)
      .map(bind({ factor }, (n, { factor }) => n * factor));
  const factors = range(0, 12).toArray();
  expect(await Promise.all(factors.map((factor) => multiples(factor).max()))).toEqual(factors.map((f) => 2999 * f));

  const maxima = [];
  for await (const n of multiples(1)) if (n % 1000 === 1) maxima.push(await multiples(n).max());
  expect(maxima).toEqual([2999, 2999 * 1001, 2999 * 2001]);
});

it('rechecks a filter that was copied to several inputs and threw on one', async () => {
  const query = from([{ name: 'a' }])
    .concat([{ name: null }])
    .orderBy('id')
    .filter((row) => row.name.length > 0);
  expect(() => query.toArray()).toThrow(TypeError);
  await expect(query.parallel(TWO).toArray()).rejects.toThrow(TypeError);
});

describe('imported', () => {
  it('runs on workers, with bound values too', async () => {
    const query = range(0, 20)
      .parallel(TWO)
      .filter(work('isSmallPrime'))
      .map(bind({ factor: 10 }, work('times')));
    expect(await query.toArray()).toEqual([20, 30, 50, 70, 110, 130]);
  });

  it('is loaded here for steps that run after the merge', async () => {
    const numbers = range(0, 4).parallel(TWO);
    expect(await numbers.orderBy(work('negate')).toArray()).toEqual([3, 2, 1, 0]);
    expect(await numbers.orderBy(work('negate')).limit(2).toArray()).toEqual([3, 2]);
    expect(await numbers.collect(collector({ create: work('emptyList'), add: (all, n) => [...all, n] }))).toEqual([
      0, 1, 2, 3,
    ]);
  });
});

it('shows what runs on the workers and what runs after', () => {
  const query = iterate(0, (n) => n + 1)
    .limit(100)
    .parallel(TWO)
    .map((n) => ({ shop: n % 5 }))
    .join(shops, ON_SHOP)
    .groupBy('shop')
    .aggregate({ rows: count() })
    .orderBy('rows');
  expect(query.explain().split('As it runs\n')[1].split('\n\n')[0]).toMatchInlineSnapshot(`
    "  iterate(…)
      limit(100)
      ╭─ parallel(2 workers, copied in batches, results merged)
      │  batch(of the rows above)
      │  map(n => ({ shop: n % 5 }))
      │  join(on shop = id, as at)
      │    └─ from(array)
      │       copy(read once in this thread, sent to each worker)
      │  aggregate(by shop: rows = partial(count()))
      ╰─ the rest runs here
      orderBy(rows)
      toArray()"
  `);
});

describe('an object without a prototype gains none', () => {
  const dictionary = (fields) => Object.assign(Object.create(null), fields);
  const words = ['the', 'constructor', 'toString', 'the', 'constructor'];

  it('as a bound value', async () => {
    const isKept = bind({ stop: dictionary({ the: true }) }, (word, { stop }) => !(word in stop));
    expect(await from(words).parallel(TWO).filter(isKept).toArray()).toEqual([
      'constructor',
      'toString',
      'constructor',
    ]);
  });

  it.each([
    ['an array', (rows) => from(rows)],
    ['an iterator', (rows) => from(() => rows.values())],
  ])('in a row of %s, on either side of a join, and on the way back', async (_, source) => {
    const rows = [1, 2, 3].map((id) => ({ id, tags: dictionary({ a: id }) }));
    const joined = await source(rows)
      .parallel(TWO)
      .join(source(rows), { on: { id: 'id' }, as: 'other' })
      .flatMap((row) => [{ tags: row.tags, inherits: 'toString' in row.tags || 'toString' in row.other.tags }])
      .toArray();
    expect(joined.map(({ tags, inherits }) => [tags.a, 'toString' in tags, inherits])).toEqual([
      [1, false, false],
      [2, false, false],
      [3, false, false],
    ]);
  });

  it('as the state of a collector', async () => {
    const counting = collector({
      create: () => Object.create(null),
      add(counts, word) {
        counts[word] = (counts[word] ?? 0) + 1;
        return counts;
      },
      merge(earlier, later) {
        for (const word in earlier) later[word] = (later[word] ?? 0) + earlier[word];
        return later;
      },
    });
    const counts = await from(words).parallel(TWO).collect(counting);
    expect(new Map(Object.entries(counts))).toEqual(new Map(Object.entries({ the: 2, constructor: 2, toString: 1 })));
  });
});

it('draws every step in analyze(), with figures only for those that were measured', async () => {
  const analysis = await range(0, 100)
    .parallel(TWO)
    .map((n) => -n)
    .sorted()
    .filter((n) => n % 2 === 0)
    .map((n) => n + 1)
    .reversed()
    .analyze();
  const withoutTimes = String(analysis).replace(/ +(\d+\.\d\d|ms) /g, ' ');
  expect(withoutTimes.split('\n').map((line) => line.trim().replace(/ +/g, ' '))).toMatchInlineSnapshot(`
    [
      "rows in rows out step",
      "╭─ parallel(2 workers, split by bounds)",
      "│ range(0, 100)",
      "│ map(n => -n)",
      "│ filter(n => n % 2 === 0) · leaves errors to recheck",
      "╰─ the rest runs here",
      "sorted()",
      "50 ╭─ parallel(2 workers, copied in batches)",
      "│ batch(of the rows above)",
      "│ recheck(n => n % 2 === 0) · only if the moved filter threw",
      "│ map(n => n + 1)",
      "╰─ the rest runs here",
      "50 50 reversed()",
      "50 1 toArray()",
    ]
  `);
});

it("raises the error of a join's right key even if there are no left rows", async () => {
  const joined = from([]).semiJoin([{ code: null }], { on: ['id', (r) => r.code.length] });
  await expect(joined.parallel(TWO).toArray()).rejects.toThrow(TypeError);
});
