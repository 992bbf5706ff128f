import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, cast, infix, parenthesized, SQL, type Sql } from '../tree/sql.js';
import { cases, conditionSql, holds, type Truth } from '../values/condition.js';
import { constant, isMissing, type Scalar, scalar, UNDEFINED, type Value, wholeNumber } from '../values/value.js';
import { PAST_THE_END, toInteger, toNumber, toText } from './convert.js';
import { WHITESPACE } from './regex.js';
import { splitText } from './replace.js';

const TRIMMED_SIDE = { trim: 'BOTH', trimStart: 'LEADING', trimEnd: 'TRAILING' } as const;

/** Whether text starts with, ends with or includes other text. It is false where the first is missing. */
export function searchText(
  method: 'startsWith' | 'endsWith' | 'includes',
  text: Value,
  part: Value,
  statement: Statement,
): Truth {
  const [a, b] = [statement.typed(text).sql, toText(part, statement)];
  if (method === 'includes') return holds(statement.dialect.includes(a, b));
  return holds(method === 'startsWith' ? call('starts_with', a, b) : statement.dialect.endsWith(a, b));
}

/** A string's `length`, in UTF-16 units. */
export function textLength(text: Scalar, statement: Statement): Value {
  const typed = statement.typed(text).sql;
  const length = (units: Sql): Sql => SQL`length(${units})`;
  const sql = statement.toDouble(quickForAscii(typed, length(typed), length(byUnit(typed, statement)), statement));
  return scalar('number', sql, { optional: text.optional, mayBeNaN: false });
}

/** A call of a string's method. It gives `undefined` where the string is missing. */
export function callTextMethod(receiver: Value, method: string, args: readonly Value[], statement: Statement): Value {
  const { sql, optional } = statement.typed(receiver);
  const [first = UNDEFINED, second = UNDEFINED] = args;
  switch (method) {
    case 'startsWith':
    case 'endsWith':
    case 'includes': {
      if (args.length > 1) throw unsupported(`${method}() with a position`);
      const condition = searchText(method, receiver, first, statement);
      return scalar('boolean', parenthesized(conditionSql(condition)), { optional, condition });
    }
    case 'toUpperCase':
    case 'toLowerCase':
      return scalar('string', statement.dialect.changeCase(method === 'toUpperCase' ? 'upper' : 'lower', sql), {
        optional,
      });
    case 'trim':
    case 'trimStart':
    case 'trimEnd':
      return scalar(
        'string',
        statement.dialect.trim(TRIMMED_SIDE[method], sql, toText(constant(WHITESPACE), statement)),
        {
          optional,
        },
      );
    case 'slice':
      return scalar(
        'string',
        quickForAscii(sql, cut(sql, first, second, statement), slice(sql, first, second, statement), statement),
        { optional },
      );
    case 'indexOf': {
      if (args.length > 1) throw unsupported('indexOf() with a position');
      const found = call('strpos', byUnit(sql, statement), byUnit(toText(first, statement), statement));
      return wholeNumber(infix('-', found, SQL`1`), optional);
    }
    case 'padStart':
    case 'padEnd': {
      const pad = padding(sql, first, second, statement);
      return scalar('string', method === 'padStart' ? infix('||', pad, sql) : infix('||', sql, pad), { optional });
    }
    case 'split':
      return splitText(receiver, args, statement);
    default:
      throw unsupported(`a string's ${method}()`);
  }
}

/** Counting UTF-16 units takes a regex, which most text can do without. */
function quickForAscii(text: Sql, quick: Sql, general: Sql, { dialect }: Statement): Sql {
  return dialect.isAscii === undefined ? general : cases([[holds(dialect.isAscii(text)), quick]], general);
}

function astralCharacter(statement: Statement): string {
  const { regexCharacter } = statement.dialect;
  return `[${regexCharacter(0x10000)}-${regexCharacter(0x10ffff)}]`;
}

/** Engines count code points. With each one that takes two UTF-16 units written twice, they count as JavaScript does. */
function byUnit(text: Sql, statement: Statement): Sql {
  const pattern = toText(constant(`(${astralCharacter(statement)})`), statement);
  return statement.dialect.regexReplace(text, pattern, '\\1\\1');
}

/** `slice`, for text that has a character for each unit. */
function cut(units: Sql, start: Value, end: Value, statement: Statement): Sql {
  const from = position(start, 0, SQL`length(${units})`, statement);
  const to = position(end, PAST_THE_END, SQL`length(${units})`, statement);
  return SQL`substr(${units}, ${from} + 1, ${call('greatest', SQL`${to} - ${from}`, SQL`0`)})`;
}

function slice(text: Sql, start: Value, end: Value, statement: Statement): Sql {
  const part = cut(byUnit(text, statement), start, end, statement);
  return fromUnits(part, statement);
}

/** Undoes `byUnit`. Half of a character counts as the whole. */
function fromUnits(units: Sql, statement: Statement): Sql {
  const astral = astralCharacter(statement);
  return statement.dialect.regexReplace(units, toText(constant(`(${astral})${astral}`), statement), '\\1');
}

/** What `padStart` and `padEnd` add. */
function padding(text: Sql, length: Value, given: Value, statement: Statement): Sql {
  const filler = given.type === 'constant' && given.value === undefined ? constant(' ') : given;
  if (filler.type !== 'constant' && isMissing(filler) !== false) {
    throw unsupported('padding with text that may be missing', 'Give it one with ??');
  }
  const lacking = SQL`${toInteger(length, statement)} - length(${byUnit(text, statement)})`;
  const repeated = (units: Sql): Sql =>
    call('rpad', SQL`''`, cast(call('greatest', lacking, SQL`0`), statement.dialect.types.int32), units);
  const fill = toText(filler, statement);
  if (filler.type === 'constant' && /^[^\ud800-\udfff]+$/.test(String(filler.value))) return repeated(fill);
  // An engine may fail on empty text to pad with.
  const units = byUnit(call('nullif', fill, SQL`''`), statement);
  return call('coalesce', fromUnits(repeated(units), statement), SQL`''`);
}

/** An argument of `slice` as an integer that counts from the start. */
function position(index: Value, ifUndefined: number, length: Sql, statement: Statement): Sql {
  const fromEnd = (offset: Sql): Sql => call('greatest', SQL`${length} + ${offset}`, SQL`0`);
  if (index.type === 'constant' && (index.value === undefined || typeof index.value === 'number')) {
    const known = index.value ?? ifUndefined;
    const offset = toInteger(constant(known), statement);
    return known <= -1 ? fromEnd(offset) : offset;
  }
  if (isMissing(index) !== false) throw unsupported('slice() at a position that may be missing', 'Give it one with ??');
  const offset = toInteger(index, statement);
  return cases([[holds(SQL`${toNumber(index, statement).sql} <= -1`), fromEnd(offset)]], offset);
}
