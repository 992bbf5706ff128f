import {
  average,
  count,
  denseRank,
  desc,
  empty,
  from,
  lag,
  lead,
  max,
  min,
  of,
  rank,
  rowNumber,
  sum,
  toArray,
} from 'quern';
import { describe } from 'vitest';
import { gives, refuses } from './modes.js';

describe('joins', () => {
  const [ann, bob, cy] = [
    { name: 'ann', team: 1 },
    { name: 'bob', team: 2 },
    { name: 'cy', team: null },
  ];
  const [red, blue, pink, none] = [
    { id: 1, c: 'red' },
    { id: 3, c: 'blue' },
    { id: 1, c: 'pink' },
    { id: null, c: 'none' },
  ];
  const joined = (step) => of(ann, bob, cy)[step]([red, blue, pink, none], { on: { team: 'id' }, as: 't' });
  const matched = [
    { ...ann, t: red },
    { ...ann, t: pink },
  ];
  const unmatched = [
    { ...bob, t: undefined },
    { ...cy, t: undefined },
  ];
  const tested = (step) => of(ann, bob, cy)[step]([red, pink, none], { on: { team: 'id' } });

  gives('join', () => joined('join'), matched);
  gives('leftJoin', () => joined('leftJoin'), [...matched, ...unmatched]);
  gives('fullJoin', () => joined('fullJoin'), [...matched, ...unmatched, { t: blue }, { t: none }]);
  gives('groupJoin', () => joined('groupJoin'), [
    { ...ann, t: [red, pink] },
    { ...bob, t: [] },
    { ...cy, t: [] },
  ]);
  gives('semiJoin', () => tested('semiJoin'), [ann]);
  gives('antiJoin', () => tested('antiJoin'), [bob, cy]);
  gives(
    'crossJoin',
    () =>
      of({ a: 1 }, { a: 2 })
        .crossJoin('xy', { as: 'b' })
        .map((row) => row.a + row.b),
    ['1x', '1y', '2x', '2y'],
  );
  gives('as replaces a field', () => of(ann).join([red], { on: { team: 'id' }, as: 'team' }), [
    { name: 'ann', team: red },
  ]);
  gives('a filter on the left of a fullJoin', () => joined('fullJoin').where('name', '!=', 'ann').map(['t', 'c']), [
    undefined,
    undefined,
    'blue',
    'none',
  ]);
  gives('a filter on the right of a leftJoin', () => joined('leftJoin').where(['t', 'c'], '!=', 'red').map('name'), [
    'ann',
    'bob',
    'cy',
  ]);
  gives('one that rejects missing', () => joined('leftJoin').where(['t', 'c'], '=', 'pink'), [{ ...ann, t: pink }]);
  refuses(
    'a left row that is no object',
    (set) => set(of(1).crossJoin([2], { as: 'b' })).toArray(),
    'BAD_ROW',
    /crossJoin/,
  );

  const cells = [
    { x: 1, y: 1 },
    { x: 1, y: 2 },
    { x: 1, y: null },
  ];
  const keyOf = (cell) => [cell.x, cell.y];
  gives('two pairs of names', () => from(cells).semiJoin(cells.slice(1), { on: { x: 'x', y: 'y' } }), [cells[1]]);
  gives('a compound key from a function', () => from(cells).semiJoin(cells.slice(1), { on: [keyOf, keyOf] }), [
    cells[1],
  ]);
  gives(
    "keys use Quern's equality",
    () => of(NaN, 1, -0, new Date(5)).semiJoin([NaN, '1', 0, new Date(5)], { on: [(a) => a, (b) => b] }),
    [NaN, -0, new Date(5)],
  );
});

describe('groups', () => {
  const sales = () =>
    of({ shop: 'b', n: 1 }, { shop: null, n: 2 }, { shop: 'a', n: 4 }, { shop: 'b', n: 8 }, { n: 16 });

  gives(
    'come in first-seen order, with missing keys as one',
    () =>
      sales()
        .groupBy('shop')
        .aggregate({ rows: count(), n: sum('n') }),
    [
      { shop: 'b', rows: 2, n: 9 },
      { shop: null, rows: 2, n: 18 },
      { shop: 'a', rows: 1, n: 4 },
    ],
  );
  gives(
    'by computed keys',
    () =>
      sales()
        .groupBy({ big: (sale) => sale.n > 2, known: (sale) => Boolean(sale.shop) })
        .aggregate({ top: max('n') }),
    [
      { big: false, known: true, top: 1 },
      { big: false, known: false, top: 2 },
      { big: true, known: true, top: 8 },
      { big: true, known: false, top: 16 },
    ],
  );
  gives('keys come first', () => sales().limit(1).groupBy('shop').aggregate({ a: count() }).map(Object.keys), [
    ['shop', 'a'],
  ]);
  gives(
    'a filter on an aggregate',
    () =>
      sales()
        .groupBy('shop')
        .aggregate({ n: sum('n') })
        .where('n', '>', 8)
        .map('n'),
    [9, 18],
  );
  gives('no rows make no groups', () => empty().groupBy('shop').aggregate({ rows: count() }), []);
  gives(
    'aggregate alone gives one row, of nothing too',
    () =>
      sales()
        .limit(0)
        .aggregate({ rows: count(), top: max('n') }),
    [{ rows: 0, top: undefined }],
  );
});

describe('window', () => {
  const ROWS = [
    { g: 'a', t: 4, v: 1 },
    { g: 'b', t: 1, v: 2 },
    { g: 'a', t: 1, v: 4 },
    { g: 'a', t: 2, v: 8 },
    { g: 'a', t: 2, v: 16 },
  ];
  const column = (spec, fn) => from(ROWS).window(spec, { out: fn }).map('out');
  const byTime = { partitionBy: ['g'], orderBy: ['t'] };

  gives(
    "adds fields in the input's order",
    () => of({ v: 2 }, { v: 1 }).window({ orderBy: ['v'] }, { n: rowNumber(), v: sum('v') }),
    [
      { v: 3, n: 2 },
      { v: 3, n: 1 },
    ],
  );
  gives('rowNumber', () => column(byTime, rowNumber()), [4, 1, 1, 2, 3]);
  gives('rank', () => column(byTime, rank()), [4, 1, 1, 2, 2]);
  gives('denseRank', () => column(byTime, denseRank()), [3, 1, 1, 2, 2]);
  gives('lag', () => column(byTime, lag('v')), [16, undefined, undefined, 4, 8]);
  gives('lead by two', () => column(byTime, lead('v', 2)), [undefined, undefined, 16, 1, undefined]);
  gives('the frame is the whole partition', () => column(byTime, sum('v')), [29, 2, 29, 29, 29]);
  gives('a running total', () => column({ ...byTime, rows: [Infinity, 0] }, sum('v')), [29, 2, 4, 12, 28]);
  gives('a sliding minimum', () => column({ ...byTime, rows: [1, 1] }, min('v')), [1, 2, 4, 4, 1]);
  gives('a moving average without an order', () => column({ rows: [1, 0] }, average('v')), [1, 1.5, 3, 6, 12]);
  gives('a range takes in ties', () => column({ ...byTime, range: [1, 0] }, sum('v')), [1, 2, 4, 28, 28]);
  gives(
    "a range follows the key's direction",
    () => column({ orderBy: [desc('t')], range: [1, 0] }, sum('v')),
    [1, 30, 30, 24, 24],
  );
  gives(
    'a range of dates is in milliseconds',
    () => column({ orderBy: [(row) => new Date(row.t * 1000)], range: [0, 2000] }, count()),
    [1, 4, 4, 3, 3],
  );
  gives(
    "collectors see the window's order",
    () =>
      column({ orderBy: [desc('v')] }, toArray())
        .limit(1)
        .flatMap((row) => row ?? [])
        .map('v'),
    [16, 8, 4, 2, 1],
  );
  gives(
    'missing and NaN share a rank',
    () =>
      of({ v: null }, { v: NaN }, { v: 1 })
        .window({ orderBy: ['v'] }, { r: rank() })
        .map('r'),
    [2, 2, 1],
  );
  gives(
    'a later filter does not change a rank',
    () => from(ROWS).window(byTime, { r: rank() }).where('t', '>', 2).map('r'),
    [4],
  );
  gives(
    'a sliding sum recovers from Infinity',
    () =>
      from([Infinity, 1, 2].map((v) => ({ v })))
        .window({ rows: [1, 0] }, { s: sum('v') })
        .map('s'),
    [Infinity, Infinity, 3],
  );
});

describe('steps that add fields one after another', () => {
  const tags = [
    { id: 1, tag: 'x' },
    { id: 1, tag: 'y' },
  ];
  const doubled = () => of(Object.freeze({ id: 1 })).extend({ twice: (row) => row.id * 2 });
  gives(
    'give a row of its own for each match',
    () =>
      doubled()
        .join(tags, { on: { id: 'id' }, as: 't' })
        .extend({ id: ['t', 'tag'] }),
    tags.map((t) => ({ id: t.tag, twice: 2, t })),
  );
  gives('leave a row that a field holds as it was', () => doubled().extend({ before: (row) => row }), [
    { id: 1, twice: 2, before: { id: 1, twice: 2 } },
  ]);
  gives('read the input row', () => doubled().extend({ id: 'twice', twice: 'id' }), [{ id: 2, twice: 1 }]);
});
