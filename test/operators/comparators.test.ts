import fc from 'fast-check';
import { comparing, desc, from, rank, rowNumber, top } from 'quern';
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

describe.each(MODES)('a difference of keys that are both infinite and missing, with %o', (mode) => {
  // No losses make the ratio infinite, and no games make it NaN.
  const teams = Array.from({ length: 3 * BLOCK_SIZE }, (_, id) => ({
    id,
    league: id % 3,
    wins: scramble(1, id) % 4,
    losses: scramble(2, id) % 4,
  })).map((team) => ({ ...team, ratio: team.wins / team.losses }));
  const ratio = (team) => team.wins / team.losses;
  const isOdd = (team) => team.id % 2 === 1;
  const query = from(teams).options(mode);

  function expectEveryStepToFollow(comparator, sorted) {
    const order = comparing(comparator);
    const first = sorted.slice(0, 20);
    expect(query.sorted(comparator).toArray()).toEqual(sorted);
    expect(query.sorted(comparator).limit(20).toArray()).toEqual(first);
    expect(query.collect(top(20, order))).toEqual(first);
    expect(query.sorted(comparator).filter(isOdd).toArray()).toEqual(sorted.filter(isOdd));
    expect(query.sorted(comparator).where('league', '=', 1).limit(20).toArray()).toEqual(
      sorted.filter(({ league }) => league === 1).slice(0, 20),
    );
  }

  it('sorts as orderBy does, with missing keys last', () => {
    const byRatio = (a, b) => b.wins / b.losses - a.wins / a.losses;
    const sorted = query.orderBy(desc(ratio)).toArray();
    expect([ratio(sorted[0]), ratio(sorted.at(-1))]).toEqual([Infinity, Number.NaN]);
    expectEveryStepToFollow(byRatio, sorted);
    expect(
      from([sorted.at(-1), sorted[0]])
        .options(mode)
        .minBy(comparing(byRatio)),
    ).toBe(sorted[0]);

    const numbered = (order) => query.window({ partitionBy: ['league'], orderBy: [order] }, { n: rank() }).toArray();
    expect(numbered(comparing(byRatio))).toEqual(numbered(desc(ratio)));
  });

  it.each([1, -1])('does so in the direction of a captured %i', (direction) => {
    const sorted = query.orderBy(direction > 0 ? ratio : desc(ratio)).toArray();
    expectEveryStepToFollow((a, b) => direction * (a.wins / a.losses - b.wins / b.losses), sorted);
    const column = 'ratio';
    expectEveryStepToFollow((a, b) => direction * (a[column] - b[column]), sorted);
  });

  it('keeps to the merge sort where the key needs its closure', () => {
    const ratios = teams.map(ratio);
    const byRatio = (a, b) => ratios[b.id] - ratios[a.id];
    expectEveryStepToFollow(byRatio, definedOrder(teams, byRatio));
  });
});
