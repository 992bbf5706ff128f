import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkOrderable, compareValues, isUnordered } from '../../src/values/order.js';
import { codeOf, orderable, SEEDED, twinOf } from './arbitraries.js';

test('values rank by type, then by value', () => {
  const numbers = [-Infinity, -1n, 0.5, 2 ** 53, 2n ** 53n + 1n, Infinity];
  const texts = ['', '10', '9', 'Z', 'a', '😀', '\uffff'];
  const dates = [new Date(-1), runInNewContext('new Date(0)'), new Date(1)];
  const arrays = [[], [1], [1, 0], [1, null], [2], ['a'], [null]];
  const ascending = [false, true, ...numbers, ...texts, ...dates, ...arrays, null];
  ascending.forEach((a, i) => {
    expect(ascending.map((b) => compareValues(a, b))).toEqual(ascending.map((_, j) => Math.sign(i - j)));
  });
});

test('missing values, NaN and invalid dates tie', () => {
  const unordered = [null, undefined, NaN, new Date(NaN)];
  expect(unordered.map(isUnordered)).not.toContain(false);
  expect(unordered.flatMap((a) => unordered.map((b) => compareValues(a, b)))).toEqual(new Array(16).fill(0));
});

test('the order is consistent, and equal values tie', () => {
  fc.assert(
    fc.property(orderable, orderable, orderable, (a, b, c) => {
      expect(compareValues(a, twinOf(a))).toBe(0);
      expect(compareValues(a, b) + compareValues(b, a)).toBe(0);
      if (compareValues(a, b) <= 0 && compareValues(b, c) <= 0) expect(compareValues(a, c)).toBeLessThan(1);
    }),
    SEEDED,
  );
});

test('a collator orders text, inside arrays too', () => {
  const collator = new Intl.Collator('en', { numeric: true });
  expect(compareValues('a9', 'a10', collator)).toBeLessThan(0);
  expect(compareValues(['a9'], ['a10'], collator)).toBeLessThan(0);
});

test('what has no order is refused by name', () => {
  for (const value of [{}, new Map(), Symbol('s'), () => 1, [1, [{}]]]) {
    expect(codeOf(() => checkOrderable(value, 'orderBy'))).toBe('NOT_ORDERABLE');
  }
  expect(() => checkOrderable([1, { id: 7 }], 'maxBy')).toThrow('maxBy: { id: 7 } has no order');

  const cyclic = [];
  cyclic.push(cyclic, cyclic);
  expect(codeOf(() => checkOrderable(cyclic, 'orderBy'))).toBe('TOO_LARGE');
});
