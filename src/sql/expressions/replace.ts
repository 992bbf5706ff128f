import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, infix, SQL, type Sql } from '../tree/sql.js';
import { cases, holds, type Truth } from '../values/condition.js';
import { listOfArray, listsOf } from '../values/list.js';
import { constant, describeValue, isMissing, kindOf, scalar, UNDEFINED, type Value } from '../values/value.js';
import { toText } from './convert.js';
import type { ItemFunction } from './lists.js';
import { MatchedRegex } from './regex-matches.js';

/** Text, the number of a group (0 for the whole match), or what is on one side of the match. */
type Part = Sql | number | 'before' | 'after';

/** Engines read one digit of a group's number, and one may need a group for itself. */
const MAX_GROUPS = 8;
const ANY_CHARACTER = /([\s\S])/g;

/** `text?.replace(pattern, replacement)` or `replaceAll`. */
export function replaceIn(
  receiver: Value,
  method: 'replace' | 'replaceAll',
  pattern: Value,
  replacement: Value | ItemFunction,
  statement: Statement,
): Value {
  const { sql: text, optional } = statement.typed(receiver);
  const regex = regexOf(pattern);
  if (regex !== undefined && method === 'replaceAll' && !regex.global) {
    throw unsupported('replaceAll() with a regex that is not global', 'Add the flag g');
  }
  let sql: Sql;
  if (regex === undefined || regex.source === '(?:)') {
    const sought = regex === undefined ? pattern : constant('');
    const parts = partsOf(replacement, [], statement);
    const replace = (regex?.global ?? method === 'replaceAll') ? replaceEvery : replaceFirst;
    sql = replace(text, sought, parts, statement);
  } else {
    const matched = new MatchedRegex(regex, statement.dialect);
    sql = replaceMatches(text, matched, partsOf(replacement, matched.groups, statement), statement);
  }
  return scalar('string', sql, { optional });
}

/** `text?.split(separator)`. */
export function splitText(receiver: Value, args: readonly Value[], statement: Statement): Value {
  const [separator = UNDEFINED] = args;
  if (args.length > 1) throw unsupported('split() with a limit');
  if (isMissing(separator) !== false) {
    throw unsupported('split() by a separator that may be missing', 'Give it one with ??');
  }
  const lists = listsOf(statement);
  const { sql: text, optional } = statement.typed(receiver);
  const regex = regexOf(separator);
  let array: Sql;
  if (regex === undefined) {
    array = cases(
      [[isEmpty(separator, statement), lists.characters(text)]],
      lists.split(text, toText(separator, statement)),
    );
  } else {
    const matched = new MatchedRegex(regex, statement.dialect);
    if (matched.groups.length > 0) throw unsupported('split() by a regex with a group', 'Write it as (?:...)');
    array = lists.splitByRegex(text, toText(constant(matched.translate([], true)), statement));
  }
  return listOfArray(array, 'string', optional, statement);
}

function regexOf(pattern: Value): RegExp | undefined {
  return pattern.type === 'constant' && pattern.value instanceof RegExp ? pattern.value : undefined;
}

function isEmpty(text: Value, statement: Statement): Truth {
  if (text.type === 'constant') return text.value === '';
  return kindOf(text) === 'string' && holds(SQL`${toText(text, statement)} = ''`);
}

function partsOf(
  replacement: Value | ItemFunction,
  groups: readonly (string | undefined)[],
  statement: Statement,
): Part[] {
  // What a function returns is taken as it is.
  if (!('type' in replacement)) return [toText(replacement.value([]), statement)];
  if (kindOf(replacement) !== 'string') return [toText(replacement, statement)];
  if (replacement.type !== 'constant') {
    throw unsupported(
      `${describeValue(replacement)} that depends on the row as a replacement, where a $ has a meaning,`,
      'Pass a function, as in () => row.name',
    );
  }
  const hasNames = groups.some((name) => name !== undefined);
  const special = hasNames ? /(\$(?:[$&`']|\d\d?|<[^>]*>))/ : /(\$(?:[$&`']|\d\d?))/;
  const pieces = (replacement.value as string).split(special).filter((piece) => piece !== '');
  const text = (known: string): Sql => toText(constant(known), statement);
  return pieces.flatMap((piece): Part[] => {
    if (!special.test(piece)) return [text(piece)];
    if (piece === '$$') return [text('$')];
    if (piece === '$&') return [0];
    if (piece === '$`' || piece === "$'") return [piece === '$`' ? 'before' : 'after'];
    if (piece[1] === '<') return groups.includes(piece.slice(2, -1)) ? [groups.indexOf(piece.slice(2, -1)) + 1] : [];
    // Two digits are one number if there is such a group. A number of no group is ordinary text.
    const digits = Number(piece.slice(1)) > groups.length ? piece.slice(1, 2) : piece.slice(1);
    if (Number(digits) < 1 || Number(digits) > groups.length) return [text(piece)];
    return [Number(digits), ...(digits.length < piece.length - 1 ? [text(piece.slice(-1))] : [])];
  });
}

function concatenated(texts: readonly Sql[]): Sql {
  return texts.length > 1 ? infix('||', ...texts) : (texts[0] ?? SQL`''`);
}

function replaceFirst(text: Sql, pattern: Value, parts: readonly Part[], statement: Statement): Sql {
  const sought = toText(pattern, statement);
  const position = call('strpos', text, sought);
  const sides = {
    before: call('substr', text, SQL`1`, SQL`${position} - 1`),
    after: call('substr', text, SQL`${position} + length(${sought})`),
  };
  const texts = parts.map((part) =>
    typeof part === 'string' ? sides[part] : typeof part === 'number' ? sought : part,
  );
  return cases([[holds(SQL`${position} > 0`), concatenated([sides.before, ...texts, sides.after])]], text);
}

function replaceEvery(text: Sql, pattern: Value, parts: readonly Part[], statement: Statement): Sql {
  const sought = toText(pattern, statement);
  const replacement = concatenated(withoutSides(parts).map((part) => (typeof part === 'number' ? sought : part)));
  const plain = call('replace', text, sought, replacement);
  const isEverywhere = isEmpty(pattern, statement);
  if (isEverywhere === false) return plain;
  // The empty text is found before each character and at the end.
  const beforeEach = replaceMatches(
    text,
    new MatchedRegex(ANY_CHARACTER, statement.dialect),
    [replacement, 1],
    statement,
  );
  return cases([[isEverywhere, concatenated([beforeEach, replacement])]], plain);
}

function replaceMatches(text: Sql, regex: MatchedRegex, given: readonly Part[], statement: Statement): Sql {
  const parts = withoutSides(given);
  const used = [...new Set(parts.filter((part) => typeof part === 'number'))].sort((a, b) => a - b);
  if (used.length > MAX_GROUPS) throw unsupported(`a replacement that uses more than ${MAX_GROUPS} groups`);
  const inner = regex.translate(used, regex.isGlobal);
  const pattern = toText(constant(used.includes(0) ? `(${inner})` : inner), statement);
  const renumbered = parts.map((part) => (typeof part === 'number' ? used.indexOf(part) + 1 : part));
  const { regexSubstitute } = statement.dialect;
  if (regexSubstitute === undefined) throw unsupported('replacing by a regex');
  return regexSubstitute(text, pattern, renumbered, regex.isGlobal);
}

function withoutSides(parts: readonly Part[]): (Sql | number)[] {
  return parts.map((part) => {
    if (typeof part === 'string') throw unsupported("$` or $' in a replacement for a regex or for every match");
    return part;
  });
}
