// Runs both sides of each row in the tables of docs/lodash.md, as they are written there.
import { readFileSync } from 'node:fs';
import _ from 'lodash';
import * as quern from 'quern';
import { expect, it } from 'vitest';

const page = readFileSync(new URL('../../docs/lodash.md', import.meta.url), 'utf8');
const PAIR = /^\| `(_[.(].+?)` +\| `(.+?)` +\|(.*)\|$/gm;
const pairs = Array.from(page.matchAll(PAIR), ([, lodash, twin, note]) => ({ lodash, twin, note }));

const ada = { id: 1, name: 'Ada', team: 'red', age: 36, active: true, tags: ['a', 'b'], address: { city: 'Oslo' } };
const bo = { id: 2, name: 'Bo', team: 'blue', age: 17, active: false, tags: [], address: { city: 'Lima' } };
const cy = { id: 3, name: 'Cy', team: 'red', age: 52, active: true, tags: ['b'], address: undefined };
const di = { id: 4, name: 'Di', team: 'blue', age: 17, active: true, tags: ['c'], address: { city: 'Rome' } };
const fn = (user) => user.age > 18;

// Repeats and ties tell near misses apart, such as `except` for `difference`.
const INPUTS = [
  { users: [ada, bo, cy, di], others: [{ ...cy }, { ...bo, id: 9 }], xs: [3, 0, 10, 3, 2, 10], ys: [2, 7, 3, 7, 1, 5] },
  { users: [di, bo], others: [], xs: [1], ys: [1] },
];

function evaluate(code, input) {
  const scope = { ...quern, _, fn, ...input };
  return new Function(...Object.keys(scope), `return ${code};`)(...Object.values(scope));
}

it('finds every row that starts with a call of lodash', () => {
  expect(pairs.length).toBeGreaterThan(50);
  expect(pairs).toHaveLength(page.match(/^\| `_/gm).length);
});

it.each(pairs)('$lodash is $twin', ({ lodash, twin, note }) => {
  for (const input of INPUTS) {
    const result = evaluate(twin, input);
    expect(result instanceof Map).toBe(/Returns \[?a `Map`/.test(note));
    const plain = result instanceof Map ? Object.fromEntries(result) : (result?.toArray?.() ?? result);
    expect(plain).toStrictEqual(evaluate(lodash, input));
  }
});

it('differs from lodash as the notes say', () => {
  const { from, of, range } = quern;
  expect([from([{}]).select('id').first(), _.pick({}, 'id')]).toStrictEqual([{ id: undefined }, {}]);
  expect([from(['ab']).flatMap(String).toArray(), _.flatMap(['ab'], String)]).toEqual([['a', 'b'], ['ab']]);
  expect([of(1, 2).zip([3]).count(), _.zip([1, 2], [3]).length]).toEqual([1, 2]);
  expect([range(2, 0).toArray(), _.range(2, 0)]).toEqual([[], [2, 1]]);
  expect([of(1, 1).except([2]).toArray(), _.difference([1, 1], [2])]).toEqual([[1], [1, 1]]);
  expect([from([{}]).antiJoin([{}], { on: 'id' }).count(), _.differenceBy([{}], [{}], 'id').length]).toEqual([1, 0]);
  expect([from([{ id: 1 }, { id: 2 }]).minBy('age'), _.minBy([{ id: 1 }], 'age')]).toEqual([{ id: 1 }, undefined]);
  expect(() => from([ada, cy]).toMap('team')).toThrow('is repeated');
});

it('names only functions that lodash has, among those to keep', () => {
  const [section] = page.match(/^### Keep lodash for these\n\n.+?\n\n/ms);
  const names = Array.from(section.matchAll(/`(\w+)`/g), ([, name]) => name);
  expect(names).toContain('shuffle');
  expect(names.filter((name) => typeof _[name] !== 'function')).toEqual([]);
});
