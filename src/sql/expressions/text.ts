import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { type Condition, cases, conditionSql, holds } from '../values/condition.js';
import { constant, isMissing, type Scalar, scalar, UNDEFINED, type Value } from '../values/value.js';
import { toNumber, toText } from './convert.js';
import { WHITESPACE } from './regex.js';

const TRIMMED_SIDE = { trim: 'BOTH', trimStart: 'LEADING', trimEnd: 'TRAILING' } as const;
/** No text is this long, and it fits the 32 bits that positions have. */
const PAST_THE_END = 2 ** 30;

/**
 * Whether text starts with, ends with or includes other text. It is false where the first is missing.
 * @example searchText('startsWith', name, constant('A'), statement)
 */
export function searchText(
  method: 'startsWith' | 'endsWith' | 'includes',
  text: Value,
  part: Value,
  statement: Statement,
): Condition {
  const [a, b] = [statement.typed(text).sql, toText(part, statement)];
  if (method === 'includes') return holds(`strpos(${a}, ${b}) > 0`);
  return holds(method === 'startsWith' ? `starts_with(${a}, ${b})` : statement.dialect.endsWith(a, b));
}

/**
 * A string's `length`, in UTF-16 units.
 * @example textLength(name, statement)
 */
export function textLength(text: Scalar, statement: Statement): Value {
  const sql = statement.toDouble(`length(${byUnit(statement.typed(text).sql, statement)})`);
  return scalar('number', sql, { optional: text.optional, mayBeNaN: false });
}

/**
 * A call of a string's method. It gives `undefined` where the string is missing.
 * @example callTextMethod(name, 'slice', [constant(0), constant(3)], statement)
 */
export function callTextMethod(receiver: Value, method: string, args: readonly Value[], statement: Statement): Value {
  const { sql, optional } = statement.typed(receiver);
  const [first = UNDEFINED, second = UNDEFINED] = args;
  switch (method) {
    case 'startsWith':
    case 'endsWith':
    case 'includes': {
      if (args.length > 1) throw unsupported(`${method}() with a position`);
      const condition = searchText(method, receiver, first, statement);
      return scalar('boolean', `(${conditionSql(condition)})`, { optional, condition });
    }
    case 'toUpperCase':
    case 'toLowerCase':
      return scalar('string', statement.dialect.changeCase(method === 'toUpperCase' ? 'upper' : 'lower', sql), {
        optional,
      });
    case 'trim':
    case 'trimStart':
    case 'trimEnd':
      return scalar('string', `trim(${TRIMMED_SIDE[method]} ${toText(constant(WHITESPACE), statement)} FROM ${sql})`, {
        optional,
      });
    case 'slice':
      return scalar('string', slice(sql, first, second, statement), { optional });
    default:
      throw unsupported(`a string's ${method}()`);
  }
}

function astralCharacter(statement: Statement): string {
  const { regexCharacter } = statement.dialect;
  return `[${regexCharacter(0x10000)}-${regexCharacter(0x10ffff)}]`;
}

/** Engines count code points. With each one that takes two UTF-16 units written twice, they count as JavaScript does. */
function byUnit(text: string, statement: Statement): string {
  const pattern = toText(constant(`(${astralCharacter(statement)})`), statement);
  return statement.dialect.regexReplace(text, pattern, '\\1\\1');
}

function slice(text: string, start: Value, end: Value, statement: Statement): string {
  const units = byUnit(text, statement);
  const from = position(start, 0, `length(${units})`, statement);
  const to = position(end, PAST_THE_END, `length(${units})`, statement);
  const part = `substr(${units}, ${from} + 1, greatest(${to} - ${from}, 0))`;
  const astral = astralCharacter(statement);
  return statement.dialect.regexReplace(part, toText(constant(`(${astral})${astral}`), statement), '\\1');
}

/** An argument of `slice` as an integer that counts from the start. */
function position(index: Value, ifUndefined: number, length: string, statement: Statement): string {
  const fromEnd = (offset: string): string => `greatest(${length} + ${offset}, 0)`;
  if (index.type === 'constant' && (index.value === undefined || typeof index.value === 'number')) {
    const whole = Math.trunc(index.value ?? ifUndefined) || 0;
    const offset = statement.cast(Math.max(-PAST_THE_END, Math.min(whole, PAST_THE_END)), 'integer');
    return whole < 0 ? fromEnd(offset) : offset;
  }
  if (isMissing(index) !== false) throw unsupported('slice() at a position that may be missing', 'Give it one with ??');
  const { sql } = toNumber(index, statement);
  const bounded = `greatest(least(${statement.dialect.truncate(sql)}, ${PAST_THE_END}), -${PAST_THE_END})`;
  const offset = `CAST(${bounded} AS integer)`;
  return cases(
    [
      [holds(statement.dialect.isNaN(sql)), '0'],
      [holds(`${sql} <= -1`), fromEnd(offset)],
    ],
    offset,
  );
}
