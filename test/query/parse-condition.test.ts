import fc from 'fast-check';
import { from, parseCondition, QuernError } from 'quern';
import { expect, test } from 'vitest';

const columns = { name: 'string', age: 'number?', id: 'bigint', active: 'boolean', born: 'date' };
const parse = (input) => parseCondition(input, columns);

test.each([
  [['age', '>=', '18'], 18],
  [['age', '<', '-1.5e2'], -150],
  [['age', '=', null], null],
  [
    ['age', 'not in', ['1', 2, null]],
    [1, 2, null],
  ],
  [['id', '=', '9007199254740993'], 9007199254740993n],
  [
    ['id', 'between', [1, '2']],
    [1n, 2n],
  ],
  [['active', '!=', 'false'], false],
  [['born', '<', '2024-03-10 12:30'], new Date('2024-03-10T12:30:00Z')],
  [['name', 'includes', '007'], '007'],
])('%j is converted, as a value and as text', (input, value) => {
  expect(parse(input)).toEqual([input[0], input[1], value]);
  expect(parse(JSON.stringify(input))).toEqual([input[0], input[1], value]);
});

test('its result filters rows', () => {
  const rows = [{ name: 'Ada', age: 36 }, { name: 'Al' }, { name: 'Bo', age: 40 }];
  const text = '{"and":[["name","startsWith","A"],{"not":{"or":[["age","=",null],["age","<","18"]]}}]}';
  expect(from(rows).where(parse(text)).toArray()).toEqual([rows[0]]);
});

const cyclic = { not: {} };
cyclic.not = cyclic;

test.each([
  ['at $, "{" is not JSON', '{'],
  ['at $, null is not a condition', null],
  ['at $, { and: 1 } is not a condition', { and: 1 }],
  ['at $, { __proto__: [] } is not a condition', '{"__proto__":[]}'],
  [
    'at $.or[1].not[0], "salary" is not a column. Use one of name, age',
    { or: [{ and: [] }, { not: ['salary', '>', 1] }] },
  ],
  ['"constructor" is not a column', ['constructor', '=', 1]],
  ['["name", "length"] is not a column', [['name', 'length'], '=', 1]],
  ['a function is not a column', [() => 1, '=', 1]],
  ['at $[1], "like" is not an operator for name', ['name', 'like', 'a']],
  ['"startsWith" is not an operator for age', ['age', 'startsWith', '1']],
  ['at $[2], the value for age is ""', ['age', '=', '']],
  ['the value for age is "0x10"', ['age', '=', '0x10']],
  ['the value for age is "1e999"', ['age', '=', '1e999']],
  ['the value for age is null', ['age', '>', null]],
  ['at $[2][1], the value for age is true', ['age', 'in', [1, true]]],
  ['Write an array', ['age', 'in', 1]],
  ['Write [low, high]', ['age', 'between', [1, 2, 3]]],
  ['the value for id is 9007199254740992', '["id","=",9007199254740993]'],
  ['the value for name is 7', ['name', '=', 7]],
  ['the value for active is "yes"', ['active', '=', 'yes']],
  ['the value for born is "2023-02-29"', ['born', '=', '2023-02-29']],
  ['nests more than 20 deep', `${'{"not":'.repeat(50_000)}1${'}'.repeat(50_000)}`],
  ['nests more than 20 deep', cyclic],
  ['more than 1000 parts', { or: Array(1_000).fill(['age', '=', 1]) }],
  ['more than 10000 values', { or: Array(2).fill(['age', 'in', Array(5_001).fill(1)]) }],
  ['longer than 1000000 characters', ' '.repeat(1_000_001)],
])('refuses: %s', (message, input) => {
  expect(() => parse(input)).toThrow(
    expect.objectContaining({ code: 'BAD_CONDITION', message: expect.stringContaining(message) }),
  );
});

test('any JSON is either refused or runs', () => {
  const name = fc.constantFrom(...Object.keys(columns));
  const operator = fc.constantFrom('=', '<', 'in', 'between', 'includes');
  const rows = from([{ name: 'a', age: 1, id: 1n, active: true, born: new Date(0) }, {}]);
  const outcomes = new Set();
  for (const input of fc.sample(fc.oneof(fc.jsonValue(), fc.tuple(name, operator, fc.jsonValue())), {
    seed: 1,
    numRuns: 1_000,
  })) {
    let condition: unknown;
    try {
      condition = parse(input);
    } catch (error) {
      expect(error).toBeInstanceOf(QuernError);
    }
    outcomes.add(condition === undefined ? 'refused' : typeof rows.where(condition).count());
  }
  expect(outcomes).toEqual(new Set(['refused', 'number']));
});
