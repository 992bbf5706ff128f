import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, any, cases, holds } from '../values/condition.js';
import { describe, isMissing, kindOf, scalar, type Value } from '../values/value.js';
import { isNotANumber } from './compare.js';
import { toNumber, toText } from './convert.js';

/** The operators that compute a number, and `+`, which may join text. */
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '**';

/**
 * One of JavaScript's arithmetic operators.
 * @example arithmetic('/', delay, constant(60), statement)
 */
export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value, statement: Statement): Value {
  const texts = [left, right].filter((value) => kindOf(value) === 'string');
  if (operator === '+' && texts.length > 0) {
    // Where the only text is missing, JavaScript adds numbers instead.
    if (texts.every((text) => isMissing(text) !== false)) {
      throw unsupported('adding to text that may be missing', "Use a template string or ?? ''");
    }
    return scalar('string', `(${toText(left, statement)} || ${toText(right, statement)})`);
  }
  if (operator === '+' && [left, right].some((value) => kindOf(value) === 'date')) {
    throw unsupported('adding to a date', 'Add to its getTime()');
  }
  if ([left, right].some((value) => kindOf(value) === 'bigint')) return onBigints(operator, left, right, statement);
  if (operator === '**') return power(left, right, statement);

  const [a, b] = [toNumber(left, statement).sql, toNumber(right, statement).sql];
  const known = right.type === 'constant' ? Number(right.value) : undefined;
  if (operator === '/' && !known) return scalar('number', divide(a, b, statement));
  if (operator === '%' && !statement.dialect.hasRemainder) return scalar('number', remainder(a, known, statement));
  return scalar('number', `(${a} ${operator} ${b})`);
}

/**
 * `-value`.
 * @example negate(delay, statement)
 */
export function negate(value: Value, statement: Statement): Value {
  const operand = kindOf(value) === 'bigint' ? statement.typed(value) : toNumber(value, statement);
  return scalar(operand.kind, `(- ${operand.sql})`, { optional: operand.optional, mayBeNaN: operand.mayBeNaN });
}

function onBigints(operator: ArithmeticOperator, left: Value, right: Value, statement: Statement): Value {
  if (kindOf(left) !== kindOf(right) || operator === '**') {
    throw unsupported(`${describe(left)} ${operator} ${describe(right)}`);
  }
  const [a, b] = [statement.typed(left), statement.typed(right)];
  if (operator !== '/' && operator !== '%') {
    return scalar('bigint', `(${a.sql} ${operator} ${b.sql})`, { optional: a.optional || b.optional });
  }
  // The engine may divide before it applies an earlier filter, so a zero must not be an error.
  const divisor = `nullif(${b.sql}, 0)`;
  const sql = operator === '/' ? statement.dialect.quotient(a.sql, divisor) : `(${a.sql} % ${divisor})`;
  return scalar('bigint', sql, { optional: true });
}

function divide(a: string, b: string, statement: Statement): string {
  if (statement.dialect.dividesByZero) return `(${a} / ${b})`;
  // Only its text tells -0 from 0.
  const isNegative = holds(`CAST(${b} AS ${statement.dialect.types.string}) = '-0'`);
  const infinity = cases([[isNegative, statement.double(-Infinity)]], statement.double(Infinity));
  return cases([[holds(`${b} = 0`), `${a} * ${infinity}`]], `${a} / ${b}`);
}

/** The remainder of the whole part, plus the fraction. Both are exact, and so is their sum. */
function remainder(a: string, divisor: number | undefined, statement: Statement): string {
  if (divisor === 0 || !Number.isSafeInteger(divisor)) {
    throw unsupported('% with a divisor that is not a known whole number');
  }
  const whole = `trunc(abs(${a}))`;
  const ofWhole = `CAST(${whole} AS bigint) % ${statement.cast(divisor as number, 'bigint')}`;
  return cases(
    [
      [holds(`${a} = 0`), a],
      [holds(`abs(${a}) < ${statement.double(Infinity)}`), `sign(${a}) * (${ofWhole} + (abs(${a}) - ${whole}))`],
    ],
    statement.double(Number.NaN),
  );
}

/**
 * `base ** exponent`, with the cases in which an engine fails or follows C spelled out.
 * @example power(delay, constant(2), statement)
 */
export function power(base: Value, exponent: Value, statement: Statement): Value {
  const [x, y] = [toNumber(base, statement), toNumber(exponent, statement)];
  const [a, b] = [x.sql, y.sql];
  const known = exponent.type === 'constant' ? Number(exponent.value) : Number.NaN;
  if (Number.isSafeInteger(known) && known > 0) return scalar('number', `power(${a}, ${b})`);

  const infinity = statement.double(Infinity);
  const isFraction = holds(`${b} <> floor(${b})`);
  const hasNoValue = any([
    isNotANumber(x, statement),
    isNotANumber(y, statement),
    holds(`(abs(${a}) = 1 AND abs(${b}) = ${infinity})`),
    all([holds(`${a} < 0`), holds(`abs(${a}) < ${infinity}`), isFraction]),
  ]);
  const sql = cases(
    [
      [holds(`${b} = 0`), statement.double(1)],
      [hasNoValue, statement.double(Number.NaN)],
      [holds(`(${a} = 0 AND ${b} < 0)`), divide(statement.double(1), `power(${a}, abs(${b}))`, statement)],
      [isFraction, `power(abs(${a}), ${b})`],
    ],
    `power(${a}, ${b})`,
  );
  return scalar('number', sql);
}
