import type { BinaryOperator, UnaryOperator } from '../../../planner/expr/term.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { SQL } from '../tree/sql.js';
import { all, any, asBoolean, cases, holds, not, type Truth } from '../values/condition.js';
import { hasJsonType, jsonAs } from '../values/json.js';
import { choose } from '../values/merge.js';
import {
  booleanOf,
  constant,
  describeValue,
  isExactlyNull,
  isJson,
  isMissing,
  kindOf,
  nullWhen,
  scalar,
  type Value,
  type WrappedJson,
} from '../values/value.js';
import { arithmetic, negate } from './arithmetic.js';
import { type Comparison, compare, isNumeric } from './compare.js';
import { isPlainValue, toNumber } from './convert.js';
import { compareJson } from './json.js';

/** What the operators give for known operands. The types say number, but any plain value may come. */
const KNOWN: Partial<Record<BinaryOperator, (a: number, b: number) => unknown>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

/** One of JavaScript's binary operators. */
export function binary(operator: BinaryOperator, left: Value, right: Value, statement: Statement): Value {
  if (left.type === 'constant' && right.type === 'constant' && [left.value, right.value].every(canFold)) {
    const compute = KNOWN[operator];
    if (compute !== undefined) return constant(compute(left.value as number, right.value as number));
  }
  switch (operator) {
    case '===':
      return booleanOf(strictlyEqual(left, right, statement));
    case '!==':
      return booleanOf(not(strictlyEqual(left, right, statement)));
    case '==':
      return booleanOf(looselyEqual(left, right, statement));
    case '!=':
      return booleanOf(not(looselyEqual(left, right, statement)));
    case '<':
    case '<=':
    case '>':
    case '>=':
      return booleanOf(relation(operator, left, right, statement));
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
    case '**':
      return arithmetic(operator, left, right, statement);
    default:
      throw unsupported(`the operator ${operator}`);
  }
}

/** Bigints are left to the engine, since computing with them here could throw. */
function canFold(value: unknown): boolean {
  return isPlainValue(value) && typeof value !== 'bigint';
}

/** One of JavaScript's unary operators, other than `!`, which is translated as a condition. */
export function unary(operator: UnaryOperator, operand: Value, statement: Statement): Value {
  const isKnown = operand.type === 'constant' && isPlainValue(operand.value);
  switch (operator) {
    case '-':
      return isKnown ? constant(-(operand.value as number)) : negate(operand, statement);
    case '+':
      return toNumber(operand, statement);
    case 'typeof':
      return typeOf(operand, statement);
    default:
      throw unsupported(`the operator ${operator}`);
  }
}

function typeOf(value: Value, statement: Statement): Value {
  if (value.type === 'constant') return constant(typeof value.value);
  if (value.type === 'wrapped') throw unsupported(`the type of ${describeValue(value)}`);
  const ifMissing = choose(nullWhen(value), constant('object'), constant('undefined'), statement);
  return choose(isMissing(value), ifMissing, constant(isObject(value) ? 'object' : kindOf(value)), statement);
}

function isObject(value: Value): boolean {
  return isMissing(value) !== true && (kindOf(value) ?? 'date') === 'date';
}

/** `left === right`. */
export function strictlyEqual(left: Value, right: Value, statement: Statement): Truth {
  if (left.type === 'constant' && right.type === 'constant') return left.value === right.value;
  const bothMissing = all([isMissing(left), isMissing(right), agree(isExactlyNull(left), isExactlyNull(right))]);
  return any([samePresentValue(left, right, statement), bothMissing]);
}

function agree(a: Truth, b: Truth): Truth {
  if (typeof a === 'boolean') return a ? b : not(b);
  return typeof b === 'boolean' ? agree(b, a) : holds(SQL`${asBoolean(a)} = ${asBoolean(b)}`, false);
}

function samePresentValue(left: Value, right: Value, statement: Statement): Truth {
  // Two values of JSON may both be objects, but then they are not the same one.
  if (isJson(left)) return compareJson('=', left, right, statement);
  if (isJson(right)) return compareJson('=', right, left, statement);
  if (isObject(left) && isObject(right)) {
    throw unsupported(`comparing ${describeValue(left)} by identity`, "Compare fields, or a date's getTime()");
  }
  return kindOf(left) !== undefined && kindOf(left) === kindOf(right) && compare('=', left, right, statement);
}

function looselyEqual(left: Value, right: Value, statement: Statement): Truth {
  const bothMissing = all([isMissing(left), isMissing(right)]);
  if (isMissing(left) === true || isMissing(right) === true) return bothMissing;
  if (kindOf(left) !== kindOf(right) || isJson(left) || isJson(right)) {
    throw unsupported(`${describeValue(left)} == ${describeValue(right)}`, 'Use ===');
  }
  return any([samePresentValue(left, right, statement), bothMissing]);
}

function relation(operator: Comparison, left: Value, right: Value, statement: Statement): Truth {
  const operands = [left, right];
  // `undefined` makes every comparison false, as NULL does. But `null` is compared as 0.
  if (operands.some((value) => isMissing(value) === true && nullWhen(value) === false)) return false;
  if (operands.every(isJson)) throw unsupported('comparing two values of JSON', 'Wrap each in Number() or String()');
  if (operands.some(isJson) && operands.some((value) => kindOf(value) === 'string')) {
    const [a, b] = operands.map((value) => (isJson(value) ? jsonAs('string', value, statement) : value));
    const asText = compare(operator, a as Value, b as Value, statement);
    return any([asText, relationAsNumbers(operator, left, right, statement)]);
  }
  const isSameKind = kindOf(left) !== undefined && kindOf(left) === kindOf(right);
  if ((isSameKind || operands.every(isNumeric)) && operands.every((value) => isExactlyNull(value) === false)) {
    return compare(operator, left, right, statement);
  }
  return compare(operator, toNumber(left, statement), toNumber(right, statement), statement);
}

/** Where JSON holds a number, a boolean or `null`, JavaScript reads the text that it is compared with as a number. */
function relationAsNumbers(operator: Comparison, left: Value, right: Value, statement: Statement): Truth {
  const [json, text] = (isJson(left) ? [left, right] : [right, left]) as [WrappedJson, Value];
  const known = text.type === 'constant' ? Number(text.value) : Number.NaN;
  if (Number.isNaN(known)) return false;
  const types = (['number', 'boolean'] as const).map((type) => hasJsonType(json, type, statement));
  const sql = cases([[any([...types, isExactlyNull(json)]), toNumber(json, statement).sql]]);
  const number = scalar('number', sql, { optional: true, mayBeNaN: false });
  const [a, b] = json === left ? [number, constant(known)] : [constant(known), number];
  return compare(operator, a, b, statement);
}
