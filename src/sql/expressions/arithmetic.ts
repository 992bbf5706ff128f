import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, infix, SQL } from '../tree/sql.js';
import { all, any, cases, holds } from '../values/condition.js';
import { describeValue, isJson, isMissing, kindOf, scalar, type Value } from '../values/value.js';
import { isNotANumber } from './compare.js';
import { toNumber, toText } from './convert.js';

/** The operators that compute a number, and `+`, which may join text. */
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '**';

/** One of JavaScript's arithmetic operators. */
export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value, statement: Statement): Value {
  const texts = [left, right].filter((value) => kindOf(value) === 'string');
  if (operator === '+' && texts.length > 0) {
    // Where the only text is missing, JavaScript adds numbers instead.
    if (texts.every((text) => isMissing(text) !== false)) {
      throw unsupported('adding to text that may be missing', "Use a template string or ?? ''");
    }
    return scalar('string', infix('||', toText(left, statement), toText(right, statement)));
  }
  if (operator === '+' && [left, right].some(isJson)) {
    throw unsupported('adding to JSON, which may be text or a number,', 'Wrap it in Number() or String()');
  }
  if (operator === '+' && [left, right].some((value) => kindOf(value) === 'date')) {
    throw unsupported('adding to a date', 'Add to its getTime()');
  }
  if ([left, right].some((value) => kindOf(value) === 'bigint')) return onBigints(operator, left, right, statement);
  if (operator === '**') return power(left, right, statement);

  const [a, b] = [toNumber(left, statement).sql, toNumber(right, statement).sql];
  const known = right.type === 'constant' ? Number(right.value) : undefined;
  const { dialect } = statement;
  if (operator === '/' && !known) return scalar('number', dialect.divide(a, b));
  if (operator !== '%' || dialect.remainderByInteger === undefined) {
    return scalar('number', dialect.arithmetic(operator, a, b));
  }
  if (known === 0 || !Number.isSafeInteger(known)) {
    throw unsupported('% with a divisor that is not a known whole number');
  }
  return scalar('number', dialect.remainderByInteger(a, statement.cast(known as number, dialect.types.int64)));
}

/** `-value`. */
export function negate(value: Value, statement: Statement): Value {
  const operand = kindOf(value) === 'bigint' ? statement.typed(value) : toNumber(value, statement);
  const sql = operand.kind === 'number' ? statement.dialect.negate(operand.sql) : SQL`(- ${operand.sql})`;
  return scalar(operand.kind, sql, { optional: operand.optional, mayBeNaN: operand.mayBeNaN });
}

function onBigints(operator: ArithmeticOperator, left: Value, right: Value, statement: Statement): Value {
  if (kindOf(left) !== kindOf(right) || operator === '**') {
    throw unsupported(`${describeValue(left)} ${operator} ${describeValue(right)}`);
  }
  const [a, b] = [statement.typed(left), statement.typed(right)];
  if (operator !== '/' && operator !== '%') {
    return scalar('bigint', statement.dialect.checkedBigint(infix(operator, a.sql, b.sql)), {
      optional: a.optional || b.optional,
    });
  }
  // The engine may divide before it applies an earlier filter, so a zero must not be an error.
  const divisor = SQL`nullif(${b.sql}, 0)`;
  const sql = operator === '/' ? statement.dialect.quotient(a.sql, divisor) : SQL`(${a.sql} % ${divisor})`;
  return scalar('bigint', sql, { optional: true });
}

/** `base ** exponent`, with the cases in which an engine fails or follows C spelled out. */
export function power(base: Value, exponent: Value, statement: Statement): Value {
  const [x, y] = [toNumber(base, statement), toNumber(exponent, statement)];
  const [a, b] = [x.sql, y.sql];
  const known = exponent.type === 'constant' ? Number(exponent.value) : Number.NaN;
  if (Number.isSafeInteger(known) && known > 0) return scalar('number', call('power', a, b));

  const infinity = statement.double(Infinity);
  const isFraction = holds(SQL`${b} <> floor(${b})`);
  const hasNoValue = any([
    isNotANumber(x, statement),
    isNotANumber(y, statement),
    holds(SQL`(abs(${a}) = 1 AND abs(${b}) = ${infinity})`),
    all([holds(SQL`${a} < 0`), holds(SQL`abs(${a}) < ${infinity}`), isFraction]),
  ]);
  const sql = cases(
    [
      [holds(SQL`${b} = 0`), statement.double(1)],
      [hasNoValue, statement.double(Number.NaN)],
      [
        holds(SQL`(${a} = 0 AND ${b} < 0)`),
        statement.dialect.divide(statement.double(1), call('power', a, call('abs', b))),
      ],
      [isFraction, call('power', call('abs', a), b)],
    ],
    call('power', a, b),
  );
  return scalar('number', sql);
}
