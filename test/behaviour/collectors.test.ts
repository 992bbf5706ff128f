import assert from 'node:assert/strict';
import {
  andThen,
  average,
  collector,
  combine,
  count,
  countDistinct,
  filtering,
  first,
  flatMapping,
  from,
  groupingBy,
  joining,
  last,
  mapping,
  max,
  maxBy,
  median,
  min,
  minBy,
  partitioningBy,
  quantile,
  reducing,
  stdDev,
  sum,
  sumBigInt,
  summarize,
  toArray,
  toMap,
  toSet,
} from 'quern';
import { describe } from 'vitest';
import { always, refuses, returns } from './modes.js';

const [a, b, c, d] = [
  { k: 'x', n: 3 },
  { k: 'y', n: null },
  { k: 'x', n: 1 },
  { k: 'z', n: 3 },
];
const ROWS = [a, b, c, d];
const add = (x, y) => x + y;

describe('terminals', () => {
  for (const [title, run, expected, ofNothing] of [
    ['toArray', (rows) => rows.toArray(), ROWS, []],
    ['toSet', (rows) => rows.map('n').toSet(), new Set([3, null, 1]), new Set()],
    [
      'toMap',
      (rows) => rows.skip(2).toMap('k'),
      new Map([
        ['x', c],
        ['z', d],
      ]),
      new Map(),
    ],
    [
      'toMap with a merge',
      (rows) => rows.toMap('k', 'n', add),
      new Map([
        ['x', 4],
        ['y', null],
        ['z', 3],
      ]),
      new Map(),
    ],
    ['reduce', (rows) => rows.map('k').reduce(add), 'xyxz', undefined],
    ['reduce from a value', (rows) => rows.map('k').reduce(add, '>'), '>xyxz', '>'],
    ['reduce from an object', (rows) => rows.reduce((all, row) => [row.k].concat(all), []), ['z', 'x', 'y', 'x'], []],
    ['count', (rows) => rows.count(), 4, 0],
    ['sum', (rows) => rows.sum('n'), 7, 0],
    ['sum of the rows', (rows) => rows.map('n').sum(), 7, 0],
    ['average', (rows) => rows.average((row) => row.n), 7 / 3, undefined],
    ['min', (rows) => rows.min('n'), 1, undefined],
    ['max', (rows) => rows.max('k'), 'z', undefined],
    ['minBy', (rows) => rows.minBy('n'), c, undefined],
    ['maxBy keeps the first of equals', (rows) => rows.maxBy('n'), a, undefined],
    ['maxBy with two keys', (rows) => rows.maxBy('n', 'k'), d, undefined],
    ['first', (rows) => rows.first(), a, undefined],
    ['last', (rows) => rows.last(), d, undefined],
    ['find', (rows) => rows.find((row) => row.n === 1), c, undefined],
    ['some', (rows) => rows.some((row) => row.n === 1), true, false],
    ['some, of a missing row', (rows) => rows.map('absent').some((value) => value === undefined), true, false],
    ['every', (rows) => rows.every((row) => row.n), false, true],
    ['none', (rows) => rows.none((row) => row.k === 'z'), false, true],
  ]) {
    always(title, async (set) => {
      assert.deepEqual(await run(set(from(ROWS))), expected);
      assert.deepEqual(await run(set(from([]))), ofNothing);
    });
  }

  always('forEach', async (set) => {
    const seen = [];
    assert.equal(await set(from(ROWS)).forEach((...given) => void seen.push(given)), undefined);
    assert.deepEqual(seen, [[a], [b], [c], [d]]);
  });

  always('toArray gives a new array', async (set) => assert.notEqual(await set(from(ROWS)).toArray(), ROWS));
  refuses('toMap names a repeated key', (set) => set(from(ROWS)).toMap('k'), 'DUPLICATE_KEY', /x/, /merge/);
  refuses('sum shows what is not a number', (set) => set(from([1, '22'])).sum(), 'NOT_A_NUMBER', /22/);
  returns('sum adds left to right', (set) => set(from([1e16, 1, 1, -1e16])).sum(), 0);
  returns('max passes over NaN', (set) => set(from([NaN, 1])).max(), 1);
  returns('max of NaN alone', (set) => set(from([NaN])).max(), NaN);
  returns('minBy takes a missing key when there is no other', (set) => set(from([b, { n: undefined }])).minBy('n'), b);
  returns("toSet uses Quern's equality", (set) => set(from([[1], [1], null, undefined])).toSet(), new Set([[1], null]));
});

describe('collectors', () => {
  const names = collector({
    create: () => [],
    add: (all, row) => [...all, row.k],
    merge: (x, y) => [...x, ...y],
    finish: (all) => all.join('+'),
  });
  const nothing = undefined;

  for (const [title, made, expected, ofNothing] of [
    ['toArray', toArray(), ROWS, []],
    ['toSet', mapping('k', toSet()), new Set('xyz'), new Set()],
    [
      'toMap',
      toMap('k', () => 1, add),
      new Map([
        ['x', 2],
        ['y', 1],
        ['z', 1],
      ]),
      new Map(),
    ],
    ['joining skips missing', mapping('n', joining()), '313', ''],
    ['joining with marks', mapping('k', joining(', ', '[', ']')), '[x, y, x, z]', '[]'],
    ['count of rows', count(), 4, 0],
    ['count of values', count('n'), 3, 0],
    ['countDistinct', countDistinct('n'), 2, 0],
    ['sum', sum('n'), 7, 0],
    ['sumBigInt', sumBigInt((row) => row.n && BigInt(row.n) << 64n), 7n << 64n, 0n],
    ['average', average('n'), 7 / 3, nothing],
    ['min', min('n'), 1, nothing],
    ['max', max('n'), 3, nothing],
    ['minBy', minBy('k', 'n'), c, nothing],
    ['maxBy', maxBy('k'), d, nothing],
    ['first takes a missing value', filtering((row) => row.k !== 'x', first('n')), null, nothing],
    ['last', last('k'), 'z', nothing],
    ['median', median('n'), 3, nothing],
    ['quantile interpolates', quantile(0.25, 'n'), 2, nothing],
    ["stdDev is the sample's", andThen(stdDev('n'), (value) => value?.toFixed(6)), '1.154701', nothing],
    [
      'summarize',
      summarize('n'),
      { count: 3, sum: 7, min: 1, max: 3, average: 7 / 3 },
      { count: 0, sum: 0, min: nothing, max: nothing, average: nothing },
    ],
    ['reducing', mapping('k', reducing(add)), 'xyxz', nothing],
    [
      'reducing from a made value',
      reducing(
        (all, row) => [...all, row.n],
        () => [],
      ),
      [3, null, 1, 3],
      [],
    ],
    [
      'groupingBy',
      groupingBy('n'),
      new Map([
        [3, [a, d]],
        [null, [b]],
        [1, [c]],
      ]),
      new Map(),
    ],
    ['partitioningBy', partitioningBy((row) => row.n > 2), { true: [a, d], false: [b, c] }, { true: [], false: [] }],
    ['flatMapping', flatMapping((row) => row.n && [row.n, 10], sum()), 37, 0],
    ['andThen', andThen(count(), (n) => -1 - n), -5, -1],
    ['combine', combine({ rows: count(), top: max('n') }), { rows: 4, top: 3 }, { rows: 0, top: nothing }],
    ["a user's own", names, 'x+y+x+z', ''],
    [
      'nested',
      partitioningBy((row) => row.k === 'x', groupingBy('n', names)),
      {
        true: new Map([
          [3, 'x'],
          [1, 'x'],
        ]),
        false: new Map([
          [null, 'y'],
          [3, 'z'],
        ]),
      },
      { true: new Map(), false: new Map() },
    ],
  ]) {
    always(`${title}, in collect, aggregate and window`, async (set) => {
      const rows = set(from(ROWS));
      assert.deepEqual(await rows.collect(made), expected);
      assert.deepEqual(await set(from([])).collect(made), ofNothing);
      assert.deepEqual(
        await rows
          .groupBy({ key: () => 0 })
          .aggregate({ made })
          .toArray(),
        [{ key: 0, made: expected }],
      );
      assert.deepEqual(await rows.window({}, { made }).map('made').last(), expected);
    });
  }

  returns('the median of an even number', (set) => set(from([10, 9, 1, 2])).collect(median()), 5.5);
  returns('the stdDev of one value', (set) => set(from([1])).collect(stdDev()), undefined);
  refuses('a quantile past 1', () => quantile(1.5), 'BAD_ARGUMENT', /1\.5/);
  refuses('reducing from an object that runs would share', () => reducing(add, []), 'BAD_ARGUMENT', /reducing/);
});
