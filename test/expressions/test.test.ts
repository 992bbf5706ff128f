import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTest } from '../../src/expressions/test.js';
import { equals } from '../../src/values/equality.js';
import { compareValues, isOrderable, isUnordered } from '../../src/values/order.js';
import { anyValue, orderable, SEEDED, twinOf } from '../values/arbitraries.js';

const typeOf = (value) => (typeof value === 'bigint' ? 'number' : Array.isArray(value) ? 'array' : typeof value);
const comparable = (a, b) => [a, b].every((side) => isOrderable(side) && !isUnordered(side)) && typeOf(a) === typeOf(b);
const bothText = (a, b) => typeof a === 'string' && typeof b === 'string';

const DEFINITIONS = {
  '=': equals,
  '!=': (value, operand) => !equals(value, operand),
  '<': (value, operand) => comparable(value, operand) && compareValues(value, operand) < 0,
  '<=': (value, operand) => comparable(value, operand) && compareValues(value, operand) <= 0,
  '>': (value, operand) => comparable(value, operand) && compareValues(value, operand) > 0,
  '>=': (value, operand) => comparable(value, operand) && compareValues(value, operand) >= 0,
  in: (value, list) => list.some((item) => equals(value, item)),
  'not in': (value, list) => !DEFINITIONS.in(value, list),
  between: (value, [low, high]) => DEFINITIONS['>='](value, low) && DEFINITIONS['<='](value, high),
  startsWith: (value, operand) => bothText(value, operand) && value.startsWith(operand),
  endsWith: (value, operand) => bothText(value, operand) && value.endsWith(operand),
  includes: (value, operand) =>
    Array.isArray(value) ? DEFINITIONS.in(operand, value) : bothText(value, operand) && value.includes(operand),
};

test.each(Object.keys(DEFINITIONS))('%s means its definition, and the same for equal values', (operator) => {
  const single = fc.oneof(orderable, anyValue);
  const operands = ['in', 'not in', 'between'].includes(operator) ? fc.tuple(single, single) : single;
  fc.assert(
    fc.property(operands, fc.array(single, { minLength: 10 }), (operand, others) => {
      const passes = createTest(operator, operand);
      return [...others, operand, [operand], ...[operand].flat()].every((value) => {
        const expected = DEFINITIONS[operator](value, operand);
        return passes(value) === expected && passes(twinOf(value)) === expected;
      });
    }),
    SEEDED,
  );
});

test.each([
  [null, '<', 1, false],
  ['1', '<', 2, false],
  [NaN, '>=', NaN, false],
  [1n, '<=', 1, true],
  [1n, '=', 1, false],
  [new Date(1), '>', 0, false],
  [undefined, 'in', [null], true],
  [undefined, '!=', 1, true],
  [new Array(1), 'includes', null, true],
  ['a1', 'includes', 1, false],
])('%o %s %o is %s', (value, operator, operand, expected) => {
  expect(createTest(operator, operand)(value)).toBe(expected);
});
