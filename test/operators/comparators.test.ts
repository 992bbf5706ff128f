import fc from 'fast-check';
import { comparing, from, rowNumber } from 'quern';
import { describe, expect, it } from 'vitest';
import { WHOLE_ROW } from '../../planner/expr/expr.js';
import { BLOCK_SIZE, MergingTopK } from '../../src/operators/sort/merging-top-k.js';
import { SEEDED } from '../values/arbitraries.js';

const MODES = [false, true].flatMap((optimize) => [false, true].map((compile) => ({ optimize, compile })));

/** The order that docs/semantics.md defines. */
function definedOrder(rows, comparator) {
  if (rows.length < 2) return rows;
  let split = 1;
  while (2 * split < rows.length) split *= 2;
  const left = definedOrder(rows.slice(0, split), comparator);
  const right = definedOrder(rows.slice(split), comparator);
  const merged = [];
  while (left.length > 0 && right.length > 0) {
    merged.push(answer(comparator, right[0], left[0]) < 0 ? right.shift() : left.shift());
  }
  return [...merged, ...left, ...right];
}

function answer(comparator, a, b) {
  const order = Number(comparator(a, b));
  if (!Number.isNaN(order)) return order;
  const isUnordered = (row) => Number.isNaN(Number(comparator(row, row)));
  if (isUnordered(a) === isUnordered(b)) return 0;
  return isUnordered(a) ? 1 : -1;
}

function scramble(a: number, b: number): number {
  const mixed = Math.imul(a ^ Math.imul(b + 1, 0x9e3779b1), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 8;
}

function rowsOf(size: number, seed: number) {
  const keyOf = (id: number, salt: number) => {
    const value = scramble(seed + salt, id) % 50;
    return value < 5 ? undefined : value;
  };
  return Array.from({ length: size }, (_, id) => ({
    id,
    group: scramble(seed, id) % 3,
    x: keyOf(id, 1),
    y: keyOf(id, 2),
  }));
}

const ids = (rows) => rows.map(({ id }) => id);

const COMPARATORS = [
  (a, b) => (a.x > b.x ? 1 : -1),
  (a, b) => (a.x < b.x ? -1 : a.x > b.x ? 1 : 0),
  (a, b) => a.x - b.x || a.y - b.y,
  (a, b) => (Math.abs(a.x - b.x) < 5 ? 0 : a.x - b.x),
  (a, b) => a.x > b.x,
  (a, b) => [-1, 0, 1, Number.NaN][scramble(a.id, b.id) % 4],
  // These are consistent, and so test the fast paths against the definition.
  (a, b) => a.x - b.x,
  (a, b) => -2 * (a.x - b.x),
  (a, b) => `${a.y}`.localeCompare(`${b.y}`) || b.x - a.x,
];

const SIZES = [
  0,
  1,
  2,
  3,
  13,
  200,
  ...[1, 2, 3, 4, 7].flatMap((blocks) => [-1, 0, 37].map((more) => blocks * BLOCK_SIZE + more)),
];
const table = fc.tuple(fc.constantFrom(...SIZES), fc.nat(1000));
const SETTINGS = { ...SEEDED, numRuns: 15 };

describe.each(COMPARATORS.map((comparator) => [String(comparator), comparator]))('%s', (_text, comparator) => {
  it('gives the defined order, whole and in pages', () => {
    const page = fc.tuple(fc.constantFrom(0, 0, 7, 190, BLOCK_SIZE - 3), fc.constantFrom(1, 10, BLOCK_SIZE + 5));
    const property = fc.property(table, page, ([size, seed], [skip, limit]) => {
      const rows = rowsOf(size, seed);
      const expected = ids(definedOrder(rows, comparator));
      for (const mode of MODES) {
        const sorted = from(rows).options(mode).sorted(comparator);
        expect(ids(sorted.toArray())).toEqual(expected);
        expect(ids(sorted.skip(skip).limit(limit).toArray())).toEqual(expected.slice(skip, skip + limit));
      }
    });
    fc.assert(property, SETTINGS);
  });

  it('gives the defined order after another key', () => {
    const rows = rowsOf(3 * BLOCK_SIZE + 37, 1);
    const expected = ids(definedOrder(rows, (a, b) => a.group - b.group || answer(comparator, a, b)));
    for (const mode of MODES) {
      const sorted = from(rows).options(mode).orderBy('group', comparing(comparator));
      expect(ids(sorted.toArray())).toEqual(expected);
      expect(ids(sorted.limit(20).toArray())).toEqual(expected.slice(0, 20));
    }
  });

  it('sorts each partition of a window by itself', () => {
    const rows = rowsOf(200, 2);
    const inGroup = (row) => row.group === 1;
    const expected = ids(definedOrder(rows.filter(inGroup), comparator));
    for (const mode of MODES) {
      const numbered = from(rows)
        .options(mode)
        .window({ partitionBy: ['group'], orderBy: [comparing(comparator)] }, { n: rowNumber() })
        .toArray();
      expect(ids(numbered.filter(inGroup).sort((a, b) => a.n - b.n))).toEqual(expected);
    }
  });
});

describe('comparators', () => {
  it('sorts as an array does by one that never ties', () => {
    const rows = rowsOf(200, 3).filter(({ x }) => x !== undefined);
    const byX = (a, b) => (a.x > b.x ? 1 : -1);
    expect(from(rows).sorted(byX).toArray()).toEqual([...rows].sort(byX));
  });

  it('lets a row with no key lose in minBy and maxBy alike', () => {
    const byX = comparing((a, b) => a.x - b.x);
    for (const mode of MODES) {
      const rows = from([{}, { x: 2 }, { x: 1 }, {}, { x: 3 }, {}]).options(mode);
      expect([rows.minBy(byX), rows.maxBy(byX)]).toEqual([{ x: 1 }, { x: 3 }]);
    }
  });

  it('finds the first rows by an inconsistent one in little more than one comparison a row', () => {
    let comparisons = 0;
    const rows = rowsOf(10 * BLOCK_SIZE, 4);
    const top = new MergingTopK(
      10,
      [{ by: WHOLE_ROW, comparator: { source: '', fn: { param: 0 } } }],
      [
        (a, b) => {
          comparisons++;
          return a.x > b.x ? 1 : -1;
        },
      ],
      'sorted',
    );
    for (const row of rows) top.offer(row, [row]);
    expect(top.rows()).toHaveLength(10);
    expect(comparisons).toBeLessThan(1.2 * rows.length);
  });
});

it('sorts by a difference as the merge sort does, where keys are both infinite and missing', () => {
  const scores = [3, -Infinity, undefined, 1, Infinity, Number.NaN, -Infinity, 2];
  const rows = Array.from({ length: 40 }, (_, id) => ({
    id,
    g: id % 3,
    score: scores[(id * id + id * 3 + (id >> 2)) % 8],
  }));
  const difference = (a, b) => a.score - b.score;
  // Nobody can read this one, so it is sorted by the definition.
  const unread = difference.bind(null);
  const numbered = (comparator) =>
    from(rows).window({ partitionBy: ['g'], orderBy: [comparing(comparator)] }, { n: rowNumber() });
  for (let size = 3; size <= rows.length; size++) {
    const some = from(rows.slice(0, size));
    expect(some.sorted(difference).toArray()).toEqual(some.sorted(unread).toArray());
  }
  expect(numbered(difference).toArray()).toEqual(numbered(unread).toArray());
});
