import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WHOLE_ROW } from '../../planner/expr/expr.js';
import { sortedIndexes } from '../../src/operators/sort/sort-rows.js';
import { TopK } from '../../src/operators/sort/top-k.js';
import { createArguments } from '../expressions/arguments.js';
import { codeOf, date, edgeNumber, missing, orderable, SEEDED, smallInteger, text } from '../values/arbitraries.js';
import { compareByKey } from './naive-order.js';

const { args, param, callback } = createArguments();
const ascending = { by: WHOLE_ROW };
const byLength = callback((a, b) => String(a).length - String(b).length);
const ignoringCase = param(new Intl.Collator('en', { sensitivity: 'base' }));

const VALUE_KINDS = [
  smallInteger,
  edgeNumber,
  fc.double(),
  fc.integer(),
  fc.constantFrom(0, 1, 2 ** 32 - 4, 2 ** 32 - 3),
  fc.constantFrom(0, 2 ** 32 - 2),
  fc.integer({ min: 0, max: 9 }).map((n) => 2 ** 60 + n * 256),
  fc.constant(Infinity),
  fc.boolean(),
  date,
  fc.date(),
  text,
  fc.string({ unit: 'binary', maxLength: 3 }),
  fc.oneof(smallInteger, smallInteger.map(BigInt), text),
  fc.string({ unit: fc.constantFrom('\0', 'a', '\xff'), maxLength: 12 }).map((tail) => `id-${tail}`),
  fc.string({ unit: fc.constantFrom('\xff', '\xff', '\xff', '\u0100', '\uffff'), maxLength: 10 }),
  missing,
  orderable,
];

const GAPS = [undefined, missing, fc.constantFrom(null, NaN, new Date(NaN))];

const flag = fc.constantFrom(undefined, true);
const sortKey = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      descending: flag,
      missingFirst: flag,
      collator: fc.constantFrom(undefined, undefined, ignoringCase),
    }),
  },
  { weight: 1, arbitrary: fc.constant({ comparator: byLength }) },
);

function columnOf(size) {
  return fc.tuple(fc.constantFrom(...VALUE_KINDS), fc.constantFrom(...GAPS)).chain(([kind, gap]) => {
    const value = gap ? fc.oneof(kind, kind, gap) : kind;
    return fc.array(value, { minLength: size, maxLength: size });
  });
}

const table = fc
  .constantFrom(0, 1, 7, 30, 100, 150, 150)
  .chain((size) => fc.array(fc.tuple(columnOf(size), sortKey), { minLength: 1, maxLength: 3 }))
  .map((pairs) => ({ columns: pairs.map(([column]) => column), keys: pairs.map(([, key]) => key) }));

function naiveSort(columns, keys) {
  const compare = (a, b) =>
    keys.reduce((order, key, k) => order || compareByKey(columns[k][a], columns[k][b], key, args), 0);
  return [...columns[0].keys()].sort(compare);
}

const sort = (columns, keys) => Array.from(sortedIndexes(columns, keys, args, 'orderBy'));

describe('sortedIndexes', () => {
  test('is a stable sort by the one order', () => {
    fc.assert(
      fc.property(table, ({ columns, keys }) => {
        const expected = naiveSort(columns, keys);
        expect(sort(columns, keys)).toEqual(expected);
        const inOrder = columns.map((column) => expected.map((row) => column[row]));
        expect(sort(inOrder, keys)).toEqual([...expected.keys()]);
        const regrouped = [
          [columns[0], ...inOrder],
          [keys[0], ...keys],
        ];
        expect(sort(...regrouped)).toEqual(naiveSort(...regrouped));
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });

  test('sorts a large input', () => {
    const columns = [(n) => n % 3, (n) => `k${(n * 7) % 11}`, (n) => Math.sin(n % 5000) * 1e6].map((valueAt) =>
      Array.from({ length: 20_000 }, (_, n) => valueAt(n)),
    );
    const keys = [ascending, ascending, { descending: true }];
    expect(sort(columns, keys)).toEqual(naiveSort(columns, keys));
  });

  test('refuses a key without an order, even where it would decide nothing', () => {
    expect(codeOf(() => sort([[1], [{}]], [ascending, ascending]))).toBe('NOT_ORDERABLE');
    expect(sort([[{}]], [{ comparator: byLength }])).toEqual([0]);
  });

  test('calls a later comparator only on ties, and coerces its result', () => {
    const column = Array.from({ length: 100 }, (_, n) => n);
    const comparator = callback((a, b, ...more) => {
      expect([a % 2, more]).toEqual([b % 2, []]);
      return a > b ? '-1' : '1';
    });
    const parities = column.map((n) => n % 2);
    expect(sort([parities, column], [ascending, { comparator }]).slice(0, 2)).toEqual([98, 96]);
    expect(
      sort(
        [
          [1, 1],
          [2, 1],
        ],
        [{ comparator: callback(() => undefined) }, ascending],
      ),
    ).toEqual([1, 0]);
  });
});

describe('TopK', () => {
  function topOf({ columns, keys }, count, skips) {
    const top = new TopK(count, keys, args, 'orderBy');
    const reused = [];
    columns[0].forEach((first, row) => {
      const isWorse = typeof first === 'number' && (keys[0].descending ? first < top.threshold : first > top.threshold);
      if (!(skips && isWorse))
        top.offer(
          row,
          Object.assign(
            reused,
            columns.map((column) => column[row]),
          ),
        );
    });
    return top;
  }

  test('gives the start of the full sort, whether or not rows past its threshold are offered', () => {
    fc.assert(
      fc.property(table, fc.constantFrom(1, 2, 10, 40, 149, 2 ** 40, Infinity), fc.boolean(), (input, count, skips) => {
        expect(topOf(input, count, skips).rows()).toEqual(naiveSort(input.columns, input.keys).slice(0, count));
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });

  test('has a threshold once it has dropped rows', () => {
    const rising = Array.from({ length: 100 }, (_, n) => n);
    expect(topOf({ columns: [rising], keys: [ascending] }, 3).threshold).toBe(2);
    expect(topOf({ columns: [rising], keys: [ascending] }, 101).threshold).toBeNaN();
    expect(topOf({ columns: [rising], keys: [{ comparator: byLength }] }, 3).threshold).toBeNaN();
  });

  test('refuses a key without an order in a row that it would drop', () => {
    const top = topOf({ columns: [new Array(100).fill(0)], keys: [ascending] }, 1);
    top.offer('row', [{}]);
    expect(codeOf(() => top.rows())).toBe('NOT_ORDERABLE');
  });
});
