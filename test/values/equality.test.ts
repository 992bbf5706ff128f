import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { equals } from '../../src/values/equality.js';
import { hashOf } from '../../src/values/hash.js';
import { KeyedMap, KeyedSet } from '../../src/values/keyed-tables.js';
import { isMatchable, Keys } from '../../src/values/keys.js';
import { anyValue, SEEDED, twinOf } from './arbitraries.js';

class Point {
  x = 1;
}

function nested(depth, core) {
  let value = core;
  for (let level = 0; level < depth; level++) value = level % 2 ? [value] : { value };
  return value;
}

function ring(...labels) {
  const nodes = labels.map((label) => ({ label }));
  nodes.forEach((node, index) => {
    node.next = nodes[(index + 1) % nodes.length];
    node.again = node.next;
  });
  return nodes[0];
}

function doubled(depth, core) {
  let value = core;
  for (let level = 0; level < depth; level++) value = [value, value];
  return value;
}

const pair = { x: [1] };

describe.each(
  [
    ['NaN', NaN, NaN, true],
    ['the two zeros', [0], [-0], true],
    ['null and undefined', null, undefined, true],
    ['a number and its text', 1, '1', false],
    ['a number and a bigint', [1], [1n], false],
    ['missing and NaN', undefined, NaN, false],
    ['dates of one time', new Date(5), new Date(5), true],
    ['a date and its time', new Date(5), 5, false],
    ['invalid dates', new Date(NaN), new Date('x'), true],
    ['fields in another order', { a: 1, b: 2 }, { b: 2, a: 1 }, true],
    ['a null field and none', { a: null }, {}, true],
    ['fields of other names', { a: null }, { b: 1 }, false],
    ['an inherited name', { constructor: Object }, {}, false],
    ['a hole and null', new Array(1), [null], true],
    ['a missing item and none', [undefined], [], false],
    ['an array and an object', [], {}, false],
    ['instances', new Point(), new Point(), false],
    ['an instance and its fields', new Point(), { x: 1 }, false],
    ['another realm', runInNewContext('({ a: [new Date(1)] })'), { a: [new Date(1)] }, true],
    ['shared and copied parts', [pair, pair], [{ x: [1] }, { x: [1] }], true],
    ['deep values', nested(50_000, 1), nested(50_000, 1), true],
    ['deep values with other cores', nested(50_000, 1), nested(50_000, 2), false],
    ['cycles that unfold alike', ring('a'), ring('a', 'a', 'a'), true],
    ['cycles that differ', ring('a'), ring('a', 'a', 'b'), false],
    ['heavily shared values', doubled(60, 1), doubled(60, 1), true],
  ].map(([name, a, b, expected]) => [name, () => [a, b], expected]),
)('%s', (_name, values, expected) => {
  const [a, b] = values();

  test(expected ? 'are equal' : 'differ', () => {
    expect([equals(a, b), equals(b, a)]).toEqual([expected, expected]);
    const seen = new KeyedSet();
    seen.add(a);
    expect(seen.has(b)).toBe(expected);
  });
});

describe('Keys', () => {
  const withTwins = fc.array(anyValue, { maxLength: 25 }).map((values) => [...values, ...values.map(twinOf)]);

  test('gives the first value seen that is equal', () => {
    fc.assert(
      fc.property(withTwins, (values) => {
        const keys = new Keys(new Set());
        const canonical = values.map((value) => keys.canonical(value));
        const expected = values.map((value) => values.find((other) => equals(other, value)));
        return canonical.every((key, index) => key === expected[index] || Object.is(key, expected[index]));
      }),
      SEEDED,
    );
  });

  test('finds without remembering', () => {
    const keys = new Keys(new Set());
    for (const [looked, kept] of [
      [[1], [1]],
      [new Date(0), new Date(0)],
      [null, undefined],
    ]) {
      expect(keys.find(looked)).toBe(looked);
      expect(keys.canonical(kept)).toBe(kept);
      expect(keys.find(looked)).toBe(kept);
    }
  });

  test.each([
    ['fractions', (n) => [n / 1e9]],
    ['a grid', (n) => [n % 100, Math.floor(n / 100)]],
    ['swapped fields', (n) => ({ a: n % 100, b: Math.floor(n / 100) })],
    ['a deep field', (n) => nested(30, n)],
    ['large bigints', (n) => [2n ** 70n + BigInt(n)]],
    ['text', (n) => [`customer-${n}`]],
    ['dates', (n) => [new Date(n * 86_400_000)]],
    ['instances', () => [new Point()]],
  ])('hashes keys that differ only in %s apart', (_name, keyOf) => {
    const hashes = new Set(Array.from({ length: 10_000 }, (_, n) => hashOf(keyOf(n))));
    expect(hashes.size).toBeGreaterThan(9_990);
  });
});

describe('keyed tables', () => {
  test('a map keeps the first of equal keys', () => {
    const key = { a: 1 };
    const table = new KeyedMap();
    table.set(key, 'old');
    table.set({ a: 1, b: null }, 'new');
    expect([table.size, table.map.get(key), table.get({ a: 1 }), table.get({ a: 2 })]).toEqual([
      1,
      'new',
      'new',
      undefined,
    ]);
  });

  test('a set says what was new and what was there', () => {
    const seen = new KeyedSet();
    const answers = [seen.add([1]), seen.add([1]), seen.delete([1]), seen.delete([1]), seen.has([1]), seen.add([1])];
    expect(answers).toEqual([true, false, true, false, false, true]);
  });

  test('a join key matches unless it or a part is missing', () => {
    expect([0, '', NaN, [], [0, ''], { a: null }].map(isMatchable)).not.toContain(false);
    expect([null, undefined, [1, null], new Array(1)].map(isMatchable)).not.toContain(true);
  });
});
