import { runInNewContext } from 'node:vm';
import { of } from 'quern';
import { expect, test } from 'vitest';
import { needsView, readField, readSpreadField, setField } from '../../src/values/fields.js';
import { innerIterable } from '../../src/values/iterables.js';
import { codeOf } from './arbitraries.js';

class Data {
  id = 1;
}
class Account extends Data {
  get label() {
    return `#${this.id}`;
  }
}
class Savings extends Account {}

test('a name reads getters, but not what every object inherits', () => {
  expect(readField(new Account(), 'label')).toBe('#1');
  expect(readField('abc', 'length')).toBe(3);
  expect(readField({ valueOf: 5 }, 'valueOf')).toBe(5);
  for (const row of [null, undefined, {}, new Account(), 7]) {
    expect([readField(row, 'constructor'), readField(row, '__proto__')]).toEqual([undefined, undefined]);
  }
});

test('a spread field is what a spread would copy', () => {
  for (const row of [null, undefined, 'ab', [5], new Account(), JSON.parse('{"__proto__":1}')]) {
    const copied = new Map(Object.entries({ ...row }));
    for (const name of ['0', 'length', 'id', 'label', '__proto__']) {
      expect(readSpreadField(row, name)).toBe(copied.get(name));
    }
  }
});

test('setting __proto__ makes a field', () => {
  const row = {};
  setField(row, '__proto__', { admin: true });
  expect(Object.entries(row)).toEqual([['__proto__', { admin: true }]]);
  expect(row.admin).toBeUndefined();
});

test('a row needs a view if a copy would lose something, and is refused if it has no fields', () => {
  const twice = (rows) => [...rows, ...rows];
  for (const row of twice([{}, Object.create(null), new Data(), runInNewContext('({ a: 1 })')])) {
    expect(needsView(row, 'extend')).toBe(false);
  }
  for (const row of twice([new Savings(), Object.create({ a: 1 })])) expect(needsView(row, 'extend')).toBe(true);
  for (const row of twice([null, 1, 'a', [], () => 1, new Date(), new Map(), Promise.resolve({})])) {
    expect(codeOf(() => needsView(row, 'extend'))).toBe('BAD_ROW');
  }
  expect(() => needsView(5, 'omit')).toThrow(/^omit: .* 5 .*map\(row => \(\{ row \}\)\)/);
});

test('an inner iterable is empty if missing, and refused if it is none', () => {
  expect([null, undefined, new Set([1]), 'ab'].map((value) => [...innerIterable(value, 'flatMap')])).toEqual([
    [],
    [],
    [1],
    ['a', 'b'],
  ]);
  expect(codeOf(() => innerIterable(0, 'flatMap'))).toBe('NOT_ITERABLE');
  expect(() => innerIterable(Promise.resolve([]), 'flatMap')).toThrow('toAsync()');
});

test("another realm's map, set or promise is refused as a row, and its error keeps the message", () => {
  for (const row of runInNewContext('[new Map(), new Set(), Promise.resolve()]')) {
    expect(
      codeOf(() =>
        of(row)
          .extend({ one: () => 1 })
          .toArray(),
      ),
    ).toBe('BAD_ROW');
  }
  const error = runInNewContext('Object.assign(new Error("lost"), { code: 1 })');
  expect(
    of(error)
      .describe()
      .map(({ field }) => field),
  ).toEqual(['code', 'message']);
});
