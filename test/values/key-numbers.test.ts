import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DistinctValues } from '../../src/values/distinct-values.js';
import { equals } from '../../src/values/equality.js';
import { CompoundNumbers, KeyNumbers } from '../../src/values/key-numbers.js';
import { anyValue, SEEDED, twinOf } from './arbitraries.js';

const valueObject = fc.constantFrom(new Decimal(1), new Decimal(-2), new Decimal('0.5'), dayjs(0), dayjs(1.7e12));
const key = fc.oneof({ arbitrary: anyValue, weight: 4 }, valueObject, fc.integer({ min: -3, max: 3 }));

/** Numbers keys by the definition of equality alone. */
function naiveNumbers() {
  const seen = [];
  const find = (value) => seen.findIndex((known) => equals(known, value));
  return { seen, find, add: (value) => (find(value) < 0 ? seen.push(value) - 1 : find(value)) };
}

function expectSameNumbers(table, added, sought) {
  const naive = naiveNumbers();
  expect(added.map((value) => table.add(value))).toEqual(added.map(naive.add));
  expect(sought.map((value) => table.find(value))).toEqual(sought.map(naive.find));
  expect(table.size).toBe(naive.seen.length);
}

test('keys are numbered by the one equality', () => {
  fc.assert(
    fc.property(fc.array(key, { maxLength: 40 }), fc.array(key), (added, others) => {
      expectSameNumbers(new KeyNumbers(), added, [...added, ...others]);
    }),
    SEEDED,
  );
});

test.each([0, 1, 2, 3])('so are keys of %i parts', (width) => {
  const keys = fc.array(fc.array(key, { minLength: width, maxLength: width }), { maxLength: 40 });
  fc.assert(
    fc.property(keys, keys, (added, others) => {
      expectSameNumbers(new CompoundNumbers(width), [...added, ...added], [...added, ...others]);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test('distinct values are the first of their equals', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(key, fc.nat(30)), { maxLength: 60, size: 'max' }), (values) => {
      const [distinct, naive] = [new DistinctValues(), naiveNumbers()];
      for (const value of values) {
        distinct.add(value);
        naive.add(value);
      }
      expect(distinct.values).toEqual(naive.seen);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test('integers keep their numbers while the table moves between hashing and indexing', () => {
  const run = fc.record({
    start: fc.oneof(fc.integer({ min: -3000, max: 3000 }), fc.constantFrom(-(2 ** 31), 2 ** 31 - 300), fc.integer()),
    stride: fc.constantFrom(1, -1, 7, -13, 1024, 65_536),
    length: fc.nat(600),
  });
  fc.assert(
    fc.property(fc.array(run, { maxLength: 5 }), (runs) => {
      const keys = runs.flatMap(({ start, stride, length }) => Array.from({ length }, (_, n) => start + n * stride));
      const [table, map] = [new KeyNumbers(), new Map()];
      for (const value of keys) if (!map.has(value)) map.set(value, map.size);
      const sought = keys.flatMap((value) => [value, value + 1, -value]);
      return (
        keys.every((value) => table.add(value) === map.get(value)) &&
        sought.every((value) => table.find(value) === (map.get(value) ?? -1))
      );
    }),
    SEEDED,
  );
});

test('many times and pairs keep their numbers as the table grows', () => {
  const [times, pairs] = [new KeyNumbers(), new CompoundNumbers(2)];
  const numbers = Array.from({ length: 5000 }, (_, n) => n);
  for (let round = 0; round < 2; round++) {
    expect(numbers.map((n) => times.add(new Date((n - 2500) * 2 ** 31)))).toEqual(numbers);
    expect(numbers.map((n) => pairs.add([n % 70, `k${Math.floor(n / 70)}`]))).toEqual(numbers);
  }
});

test('a large key that many rows share is read once', () => {
  let reads = 0;
  const customer = () => ({
    orders: Array.from({ length: 200 }, (_, n) => n),
    get name() {
      reads++;
      return 'Ada';
    },
  });
  const [table, first, equal] = [new KeyNumbers(), customer(), customer()];
  for (let row = 0; row < 1000; row++) expect(table.add(row % 2 ? equal : first)).toBe(0);
  expect(reads).toBeLessThan(10);
  expect(table.find(twinOf(first))).toBe(0);
});
