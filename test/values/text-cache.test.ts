import { expect, test } from 'vitest';
import { KeyedMap } from '../../src/values/keyed-tables.js';
import { TextCache } from '../../src/values/text-cache.js';
import { Dice } from '../differential/generate/dice.js';

const numbered = (count, keyOf) => Array.from({ length: count }, (_, n) => keyOf(n));
const CODES = numbered(60, (n) => `c${n}`);
// These differ in none of the characters that choose a slot.
const CLASHING = numbered(60, (n) => `a${String(n).padStart(2, '0')}----------`);
const MANY = numbered(9000, (n) => `user-${n}`);
const AWKWARD = ['', 'a', '__proto__', '\ud83d', '😀', 12, '12', Number.NaN, true];

test.each([
  ['few', [CODES]],
  ['few and awkward', [[...CODES, ...AWKWARD]]],
  ['some clashing', [[...CODES, ...CLASHING.slice(0, 3)]]],
  ['all clashing', [CLASHING]],
  ['changing', [CODES, MANY, CODES, CLASHING]],
])('a keyed map answers as a Map does, however often it is asked: %s keys', (_name, phases) => {
  const dice = new Dice(7);
  const [keyed, plain] = [new KeyedMap(), new Map()];
  const wrong = [];
  for (const keys of phases) {
    for (let turn = 0; turn < 20_000; turn++) {
      const key = dice.pick(keys);
      if (keyed.get(key) !== plain.get(key)) wrong.push(key);
      if (!dice.chance(3)) continue;
      const value = dice.pick([turn, turn, turn, 0, '', null, undefined]);
      keyed.set(key, value);
      plain.set(key, value);
    }
  }
  expect(wrong).toEqual([]);
  expect([...keyed.map]).toEqual([...plain]);
});

test.each([
  ['keeps its credit on', CODES, true],
  ['runs out of credit on clashing', CLASHING, false],
  ['runs out of credit on too many', MANY, false],
])('a cache %s keys', (_name, keys, pays) => {
  const dice = new Dice(7);
  const cache = new TextCache(new Map(keys.map((key) => [key, 1])));
  for (let turn = 0; turn < 20_000; turn++) cache.get(dice.pick(keys));
  expect(cache.credit >= 0).toBe(pays);
});
