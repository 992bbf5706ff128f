import assert from 'node:assert/strict';
import { count, from, gatherer, of, range, rowNumber } from 'quern';
import { describe, it } from 'vitest';
import { assertRefusal, inOppositeModes, loopOver } from './modes.js';

function repeated(times, start, addStep) {
  let query = start;
  for (let at = 0; at < times; at++) query = addStep(query, at);
  return query;
}

/** Runs a query in each mode, and explains it in one. */
function handles(title, build, expected) {
  let query: unknown;
  inOppositeModes(title, async (set, mode) => {
    query ??= build();
    assert.deepEqual(await (mode.compile ? set(query).toArray() : loopOver(set(query), mode)), expected);
    if (mode.optimize) {
      assert.match(query.explain(), /\S/);
    }
  });
}

describe('5,000 chained steps', () => {
  const rows = [{ n: 1 }, { n: 2 }];
  const passOn = gatherer({ step: (_, row) => [row] });
  const UNCHANGING = {
    filter: (query) => query.filter((row) => row.n > 0),
    where: (query) => query.where('n', '!=', 7),
    copy: (query) => query.map((row) => ({ n: row.n })),
    limit: (query) => query.limit(9),
    flatMap: (query) => query.flatMap((row) => [row]),
    orderBy: (query) => query.orderBy('n'),
    extend: (query) => query.extend({ n: 'n' }),
    distinct: (query) => query.distinct('n'),
    semiJoin: (query) => query.semiJoin(rows, { on: { n: 'n' } }),
    skip: (query) => query.skip(0),
    peek: (query) => query.peek(() => {}),
    gather: (query) => query.gather(passOn),
    zip: (query) => query.zip(rows).map('0'),
    union: (query) => query.union(rows),
    groups: (query) => query.groupBy('n').aggregate({ size: count() }).omit('size'),
    window: (query) => query.window({}, { n: rowNumber() }),
  };
  const all = Object.values(UNCHANGING);

  handles('of map', () => repeated(5000, of(0, 1), (query) => query.map((n) => n + 1)), [5000, 5001]);
  for (const kind of ['filter', 'limit', 'flatMap', 'orderBy', 'zip']) {
    handles(`of ${kind}`, () => repeated(5000, from(rows), UNCHANGING[kind]), rows);
  }
  handles('of filters that could all move', () => repeated(5000, from(rows), (query, at) => all[at % 3](query)), rows);
  handles('of every kind in turn', () => repeated(5000, from(rows), (query, at) => all[at % all.length](query)), rows);
});

describe('60 maps that each read two fields of the one before', () => {
  const mixed = () => repeated(60, of({ a: 1, b: 0 }), (query) => query.map((r) => ({ a: r.a + r.b, b: r.a - r.b })));
  const expected = [{ a: 2 ** 30, b: 0 }];
  handles('and a filter', () => mixed().filter((row) => row.a > 0), expected);
  handles('and a top-k', () => mixed().orderBy('a').limit(1), expected);
});

describe('wide queries', () => {
  const upTo = (size) => Array.from({ length: size }, (_, at) => at);

  handles('20,000 concats onto the end', () => repeated(20_000, of(), (query, at) => query.concat([at])), upTo(20_000));
  handles(
    '20,000 concats onto the front',
    () => repeated(20_000, of(), (query, at) => of(at).concat(query)).reversed(),
    upTo(20_000),
  );
  handles('an or of 5,000', () => of({ n: 4999 }, { n: 5000 }).where({ or: upTo(5000).map((n) => ['n', '=', n]) }), [
    { n: 4999 },
  ]);
  handles('an and of 5,000', () => of({ n: 4999 }, { n: 5000 }).where({ and: upTo(5000).map((n) => ['n', '!=', n]) }), [
    { n: 5000 },
  ]);
  handles('a list of 300,000', () => of({ n: 299_999 }, { n: -1 }).where('n', 'in', upTo(300_000)), [{ n: 299_999 }]);
  handles(
    'an inner array of 300,000',
    () =>
      of(upTo(300_000))
        .flatMap((row) => row ?? [])
        .skip(299_999),
    [299_999],
  );

  it('draws a long chain', () => {
    assert.match(repeated(5000, of(1), (query) => query.indexed()).explain({ format: 'mermaid' }), /flowchart/);
  });

  inOppositeModes('counts 20,000 concats', async (set) => {
    assert.equal(await set(repeated(20_000, of(), (query) => query.concat([1]))).count(), 20_000);
  });

  inOppositeModes('holds 300,000 rows', async (set) => {
    assert.equal(
      await set(
        range(0, 300_000)
          .reversed()
          .chunk(300_000)
          .flatMap((row) => row ?? []),
      ).max(),
      299_999,
    );
  });
});

describe('past a limit, a query is refused as it is built', () => {
  it('too many steps', () =>
    assertRefusal(() => repeated(1e6, of(1), (query) => query.skip(0)), 'TOO_LARGE', /skip/, /limit is/));
  it('a query that doubles', () =>
    assertRefusal(() => repeated(64, of(1), (query) => query.concat(query)), 'TOO_LARGE', /concat/));
  it('second inputs nested too deep', () =>
    assertRefusal(() => repeated(5000, of(1), (query) => of(1).zip(query)), 'TOO_LARGE', /nest/));
  handles('but 150 deep is not', () => repeated(150, of(1), (query) => of(1, 2).intersect(query)), [1]);
});
