import Decimal from 'decimal.js';
import fc from 'fast-check';
import { asc, desc, from, impure, range } from 'quern';
import { fromArrow, table, toArrow } from 'quern/table';
import { describe, expect, it } from 'vitest';

const SIZE = 20_000;
const rows = range(0, SIZE)
  .map((n) => ({
    id: (n * 7919) % SIZE,
    team: n % 50,
    name: n % 97 === 0 ? null : `n${(n * 31) % 1000}`,
    created: new Date(((n * 13) % 5000) * 1000),
    note: n % 2 ? n : 'even',
  }))
  .toArray();
const indexed = from(table(rows, { indexes: ['id', 'name', 'created'] }));

const picks = [{ to: 0 }, { to: 7919 }, { to: null }, { to: -1 }, { to: 7919 }];

/** How many rows the table gave, once the result is seen to be an array's. */
function rowsRead(build) {
  const expected = build(from(rows)).toArray();
  for (const compile of [false, true]) expect(build(indexed).options({ compile }).toArray()).toEqual(expected);
  const reads = [];
  const visit = (node) => (node.detail.startsWith('table') ? reads.push(node.rowsOut) : node.inputs.forEach(visit));
  visit(build(indexed).analyze());
  return reads[0];
}

describe('the rows that are read', () => {
  it.each([
    ['an equality', (q) => q.where('id', '=', 77), 1],
    ['a list', (q) => q.where('id', 'in', [9, 3, 3, -1]), 2],
    ['a range in a callback', (q) => q.filter((r) => r.id >= 10 && r.id < 30), 20],
    ['an or', (q) => q.filter((r) => r.id < 2 || r.id === 9), 3],
    ['a prefix', (q) => q.where('name', 'startsWith', 'n999'), 20],
    ['missing values', (q) => q.where('name', '=', null), 207],
    ['the narrower of two indexes', (q) => q.where('id', '>', 5).where('created', '=', new Date(0)), 4],
    ['a condition behind one without an index', (q) => q.where('team', '=', 0).where('id', '<', 100), 100],
    ['a deep page', (q) => q.orderBy(desc('created')).skip(15_001).limit(20), 20],
    ['a top with ties for a second key', (q) => q.orderBy('created', desc('id')).limit(5), 8],
    ['a top after a value', (q) => q.where('id', '>', 9000).orderBy('id').limit(20), 20],
    [
      'a top of common rows',
      (q) =>
        q
          .where('team', '<', 25)
          .orderBy((r) => r.id)
          .limit(20),
      20,
    ],
    ['a top of rare rows', (q) => q.where('team', '=', 3).orderBy('id').limit(20), SIZE],
    ['a join of a few rows', (q) => from(picks).join(q, { on: { to: 'id' }, as: 'r' }), 2],
    [
      'a join with a filtered table',
      (q) => from(picks).join(q.where('team', '>', 0), { on: { to: 'id' }, as: 'r' }),
      2,
    ],
    [
      'a join that stops early',
      (q) =>
        from(rows)
          .leftJoin(q, { on: { team: 'id' }, as: 'r' })
          .limit(3),
      3,
    ],
    [
      'a semi-join after a top',
      (q) =>
        from(rows)
          .orderBy('id')
          .limit(2)
          .semiJoin(q, { on: { id: 'id' } }),
      2,
    ],
    [
      'a join that needs too many keys',
      (q) =>
        from(rows.values.bind(rows))
          .antiJoin(q, { on: { team: 'id' } })
          .limit(1),
      SIZE,
    ],
  ])('for %s', (_, build, count) => expect(rowsRead(build)).toBe(count));

  it.each([
    ['an effect', (q) => q.filter(impure(() => true)).where('id', '=', 1)],
    ['a callback that could throw', (q) => q.filter((r) => r.note.length !== 0).where('id', '=', 1)],
    ['a collator', (q) => q.orderBy(asc('name', { collator: new Intl.Collator('en') })).limit(1)],
    ['a wide range', (q) => q.where('id', '>', 100)],
    ['a column without an index', (q) => q.where('team', '=', 1)],
  ])('are all of them with %s', (_, build) => {
    expect(rowsRead(build)).toBe(SIZE);
    expect(build(indexed).explain()).not.toContain('index on');
  });
});

it("takes a page's total from a range, however wide", () => {
  const page = (query) => query.where('id', '>=', 100).orderBy(desc('created')).page({ offset: 3, limit: 5 });
  expect(page(indexed)).toEqual(page(from(rows)));
  expect(page(indexed).total).toBe(SIZE - 100);
});

it('shows the index in explain()', () => {
  const text = indexed.where('id', '=', 1).explain();
  expect(text).toContain('from(table, index on id)');
  expect(text).toContain('The rows for where(id = 1) are found by the index on id.');
});

it('raises the errors that a scan does, for rows that the index would leave out', () => {
  const priced = from(
    table(
      [
        { id: 1, price: new Decimal(1) },
        { id: 2, price: {} },
      ],
      { indexes: ['id'] },
    ),
  );
  expect(() => priced.where('price', '=', '1').where('id', '=', 2).count()).toThrow(/cannot compare/);
  expect(() => priced.orderBy('id', 'price').first()).toThrow(/order/);
  expect(() =>
    priced
      .filter((r) => r.id === 1 || r.price.a.b)
      .orderBy('id')
      .first(),
  ).toThrow(TypeError);
  expect(priced.where('id', '=', new Decimal(2)).map('id').toArray()).toEqual([2]);
});

it('gives what an array gives, for any conditions, order and page', () => {
  const POOLS = {
    n: [-1, 0, -0, 1, 2, 2.5, Infinity, Number.NaN, null, undefined],
    s: ['', 'a', 'ab', 'a\uffff', 'b', '\uffff', '😀', null],
    d: [new Date(0), new Date(1), new Date(-5), new Date(Number.NaN), undefined],
    b: [true, false, null],
    g: [0n, 1n, -(2n ** 60n), null],
  };
  const names = Object.keys(POOLS);
  const row = fc.record(Object.fromEntries(names.map((name) => [name, fc.constantFrom(...POOLS[name])])));
  const tables = [0, 1, 12, 60, 400].map((numRuns) => {
    const all = fc.sample(row, { seed: numRuns, numRuns }).map((each, at) => ({ ...each, at }));
    const held = table(all, { indexes: names });
    return [from(all), from(held)];
  });

  const testOf = (name) => {
    const own = fc.constantFrom(...POOLS[name].map((value) => value ?? null));
    const value = fc.oneof({ arbitrary: own, weight: 8 }, fc.constantFrom(1, 1n, 'a', true, new Date(1)));
    return fc.oneof(
      fc.tuple(fc.constant(name), fc.constantFrom('=', '!=', '<', '<=', '>', '>=', 'startsWith'), value),
      fc.tuple(fc.constant(name), fc.constant('in'), fc.array(value, { maxLength: 3 })),
      fc.tuple(fc.constant(name), fc.constant('between'), fc.tuple(value, value)),
    );
  };
  const name = fc.constantFrom(...names);
  const condition = name.chain((chosen) => {
    const test = testOf(chosen);
    return fc.oneof(
      test,
      test,
      fc.tuple(test, test, test).map(([a, b, c]) => ({ or: [a, { and: [b, c] }] })),
    );
  });
  const key = fc.tuple(fc.constantFrom(asc, desc), name, fc.constantFrom('first', 'last'));
  const count = fc.constantFrom(0, 1, 2, 5, 11, 50, 399);

  const property = fc.property(
    fc.constantFrom(...tables),
    fc.array(condition, { maxLength: 2 }),
    fc.array(key, { maxLength: 2 }),
    fc.tuple(count, count, fc.boolean()),
    (sources, conditions, keys, [offset, limit, compile]) => {
      const [expected, actual] = sources.map((source, position) => {
        const query = source
          .options({ optimize: position === 1, compile: compile && position === 1 })
          .where({ and: conditions })
          .orderBy(...keys.map(([direction, by, missing]) => direction(by, { missing })))
          .map('at');
        return [query.page({ offset, limit }), query.limit(limit).toArray()];
      });
      expect(actual).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('joins as an array does, whatever the keys', async () => {
  const KEYS = [
    0,
    -0,
    1,
    2,
    1n,
    '1',
    'a',
    true,
    Number.NaN,
    null,
    new Date(1),
    new Date(Number.NaN),
    new Decimal(2),
    [1],
  ];
  const columns = fc.constantFrom(
    [0, 1, 2, -0, null, Number.NaN],
    ['a', '1', 'b', null],
    [1n, 2n],
    [true, false],
    [new Date(1), new Date(2), new Date(Number.NaN), undefined],
  );
  const right = columns.chain((pool) => fc.array(fc.constantFrom(...pool), { minLength: 1, maxLength: 8 }));
  const kind = fc.constantFrom('join', 'leftJoin', 'groupJoin', 'semiJoin', 'antiJoin');
  const options = fc.record({
    compile: fc.boolean(),
    signal: fc.constantFrom(undefined, new AbortController().signal),
  });
  let probed = 0;

  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...KEYS), { maxLength: 7 }),
    right,
    fc.tuple(kind, options, fc.boolean()),
    async (leftKeys, rightKeys, [method, settings, isAsync]) => {
      const [lefts, rights] = [leftKeys, rightKeys].map((keys) => keys.map((key, at) => ({ key, at })));
      const on = { on: { key: 'key' }, ...(!/semi|anti/.test(method) && { as: 'right' }) };
      const left = from(lefts.slice(0, 2)).concat(lefts.slice(2));
      const joined = (other) => (isAsync ? left.toAsync() : left)[method](other, on).limit(99).options(settings);
      const outcomeOf = async (query) => query.toArray();
      const queries = [rights, table(rights, { indexes: ['key'] })].map(joined);
      if (queries[1].explain().includes('looks its keys up')) probed++;
      const [expected, actual] = await Promise.all(queries.map((query) => outcomeOf(query).catch(String)));
      expect(actual).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 600 });
  expect(probed).toBeGreaterThan(400);
});

it('gives one object for a right row that is matched twice', () => {
  for (const compile of [false, true]) {
    const query = from(picks)
      .join(indexed, { on: { to: 'id' }, as: 'r' })
      .limit(9)
      .options({ compile });
    const [, first, second] = query.toArray();
    expect(first.r).toBe(second.r);
  }
});

describe('the option', () => {
  it.each([
    ['id', /indexes is "id"/],
    [[['id', 'team']], /Each gets its own index/],
    [['di'], /cannot index di, since there is no such column. Use one of \["id"/],
    [['note'], /cannot index note, since its values are not all numbers/],
  ])('refuses %j', (indexes, message) => expect(() => table(rows.slice(0, 2), { indexes })).toThrow(message));

  it('takes no rows, and a column without a value', () => {
    expect(
      from(table([], { indexes: ['id'] }))
        .where('id', '=', 1)
        .count(),
    ).toBe(0);
    expect(
      from(table([{ id: null }], { indexes: ['id'] }))
        .where('id', '=', null)
        .count(),
    ).toBe(1);
  });

  it('works on Arrow data, and on threads', async () => {
    const bytes = await toArrow(from(rows).select('id', 'team'));
    const arrow = from(fromArrow(bytes, { indexes: ['id'], shared: true }));
    expect(arrow.where('id', '=', 7919).explain()).toContain('index on id');
    const page = (query) => query.orderBy('id').skip(7919).limit(1).map('team').toArray();
    expect([page(arrow), await page(arrow.parallel({ workers: 1 }))]).toEqual([[1], [1]]);
  });
});
