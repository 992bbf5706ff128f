import type { Effect } from '../../../planner/read/reading.js';
import { showName } from '../../../planner/show-value.js';
import { isDecimal } from '../../values/decimals.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { not, type Truth } from '../values/condition.js';
import { exactNumber } from '../values/decimal.js';
import { choose } from '../values/merge.js';
import {
  booleanOf,
  constant,
  isMissing,
  kindOf,
  scalar,
  UNDEFINED,
  type Value,
  type WrappedDecimal,
} from '../values/value.js';
import { type Comparison, compare } from './compare.js';

const COMPARISONS: ReadonlyMap<string, Comparison> = new Map(
  Object.entries({
    '=': 'eq equals isEqualTo',
    '<': 'lt lessThan isLessThan',
    '<=': 'lte lessThanOrEqualTo isLessThanOrEqualTo',
    '>': 'gt greaterThan isGreaterThan',
    '>=': 'gte greaterThanOrEqualTo isGreaterThanOrEqualTo',
  }).flatMap(([operator, names]) => names.split(' ').map((name) => [name, operator as Comparison])),
);

/** Whether an unknown call is of a decimal's method. A row from a database has no other object with such a name. */
export function isDecimalCall({ kind, method = '', path }: Effect): boolean {
  return kind === 'calls' && path === undefined && (COMPARISONS.has(method) || method === 'toNumber');
}

/** A comparison of a `where`. A decimal compares with numbers and bigints by value, and with nothing else. */
export function compareDecimal(
  operator: Comparison,
  value: WrappedDecimal,
  operand: unknown,
  statement: Statement,
): Truth {
  if (typeof operand !== 'number' && typeof operand !== 'bigint' && !isDecimal(operand)) {
    throw unsupported('comparing a decimal with something that is not a number');
  }
  return compare(operator, exactNumber(value, statement), exactNumber(constant(operand), statement), statement);
}

/** Its arithmetic rounds by the class's own settings, so only these translate. */
export function callDecimalMethod(
  value: WrappedDecimal,
  method: string,
  args: readonly Value[],
  statement: Statement,
): Value {
  const number = exactNumber(value, statement);
  if (method === 'toNumber') {
    // Through its text, since a direct cast need not give the nearest double.
    const text = statement.typed(scalar('string', number.sql, { stored: true })).sql;
    return scalar('number', statement.toDouble(text), { optional: number.optional, mayBeNaN: number.mayBeNaN });
  }
  const [operator, [given]] = [COMPARISONS.get(method), args];
  if (operator === undefined || given === undefined) {
    throw unsupported(`a decimal's ${showName(method)}()`, 'Use a comparison such as gt(), or toNumber()');
  }
  const other =
    given.type === 'constant' && kindOf(given) === 'string' ? constant(new value.make(given.value as string)) : given;
  const verdict = booleanOf(compare(operator, number, exactNumber(other, statement), statement));
  return choose(not(isMissing(value)), verdict, UNDEFINED, statement);
}
