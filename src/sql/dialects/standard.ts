import { call, caseWhen, cast, infix, list, raw, SQL, type Sql } from '../tree/sql.js';
import { type Dialect, limitAndOffset } from './dialect.js';

type Types = Dialect['types'];

/** The types that most engines spell alike. */
const TYPES: Types = {
  string: 'varchar',
  number: 'double',
  bigint: 'decimal(38, 0)',
  boolean: 'boolean',
  date: 'double',
  int32: 'integer',
  int64: 'bigint',
  distance: 'double precision',
};

/** What no two engines share. */
type Own = 'name' | 'isNaN' | 'milliseconds' | 'regexTest' | 'regexReplace' | 'jsonRows';

/** A dialect from what its engine does differently from most. */
export function dialectOf(
  overrides: Pick<Dialect, Own> & Partial<Omit<Dialect, 'types'>> & { readonly types?: Partial<Types> },
): Dialect {
  const types = { ...TYPES, ...overrides.types };
  const dialect: Dialect = {
    functions: {},
    placeholder: (position) => `$${position}`,
    typeName: (value) => call('typeof', value),
    page: limitAndOffset,
    bigintResult: (bigint) => bigint,
    bigintText: (bigint) => cast(bigint, types.string),
    checkedBigint: (bigint) => bigint,
    booleanText: (value) => cast(value, types.string),

    comparesNaN: true,
    double: (value) => cast(raw(`'${value}'`), types.number),
    arithmetic: infix,
    negate: (double) => SQL`(- ${double})`,
    divide: (dividend, divisor) => infix('/', dividend, divisor),
    quotient: (dividend, divisor) => infix('/', dividend, divisor),
    numberText: (double) => numberText(double, dialect),

    byCodePoint: (text) => text,
    changeCase: (to, text) => call(to, to === 'upper' ? SQL`replace(${text}, 'ß', 'SS')` : text),
    trim: (side, text, characters) => SQL`trim(${raw(side)} ${characters} FROM ${text})`,
    includes: (text, part) => SQL`${call('strpos', text, part)} > 0`,
    endsWith: (text, suffix) => call('starts_with', call('reverse', text), call('reverse', suffix)),
    regexCharacter: (codePoint) => `\\x{${codePoint.toString(16)}}`,
    regexEnd: '$',

    timestampSlack: 0,
    timestampYears: [1, 9999],
    dateOfDay: (days) => infix('+', SQL`DATE '1970-01-01'`, cast(days, types.int32)),
    weekdayPart: 'isodow',
    calendarPart: (part, date) => SQL`extract(${raw(part)} FROM ${date})`,

    firstInOrder: (value, aggregate) => SQL`(${aggregate('array_agg', value)})[1]`,
    joinText: (text, separator, order) => SQL`string_agg(${text}, ${separator}${order})`,
    quantile: (double, fraction) => SQL`percentile_cont(${fraction}) WITHIN GROUP (ORDER BY ${double})`,
    ...overrides,
    types,
  };
  return dialect;
}

export function upTo38Digits(digits: number, scale: number): string | undefined {
  return digits <= 38 ? `decimal(${digits}, ${scale})` : undefined;
}

/** An array of text, in the standard's syntax. */
export function arrayOfCells(cells: readonly Sql[]): Sql {
  return SQL`ARRAY[${list(cells)}]`;
}

/** The engines print the same shortest digits as JavaScript, but choose differently when to use an exponent. */
function numberText(double: Sql, dialect: Dialect): Sql {
  const text = (value: Sql): Sql => cast(value, dialect.types.string);
  const plain = (scale: number): Sql =>
    SQL`rtrim(rtrim(${text(cast(text(double), `decimal(38, ${scale})`))}, '0'), '.')`;
  const below = (limit: number): Sql => SQL`abs(${double}) < ${dialect.double(limit)}`;
  const scientific = SQL`replace(lower(${text(double)}), '.0e', 'e')`;
  return caseWhen([
    [dialect.isNaN(double), SQL`'NaN'`],
    [SQL`${double} = 0`, SQL`'0'`],
    [below(1e-6), SQL`replace(${scientific}, 'e-0', 'e-')`],
    [below(1), plain(24)],
    [below(1e21), plain(16)],
    [below(Number.POSITIVE_INFINITY), SQL`replace(replace(${scientific}, 'e+', 'e'), 'e', 'e+')`],
    [SQL`${double} > 0`, SQL`'Infinity'`],
    [SQL`${double} < 0`, SQL`'-Infinity'`],
  ]);
}

/** A replacement for a regex's matches. `group` writes a group's number, and `protect` a text that means only itself. */
export function replacementOf(
  parts: readonly (Sql | number)[],
  group: (number: number) => string,
  protect: (text: Sql) => Sql,
): Sql {
  const texts = parts.map((part) => (typeof part === 'number' ? raw(group(part)) : protect(part)));
  return texts.length === 0 ? SQL`''` : infix('||', ...texts);
}

/** `regexp_replace` for an engine that takes the flag `g`, and marks a group with a backslash. */
export function substituteWithFlag(quote: (text: string) => string): NonNullable<Dialect['regexSubstitute']> {
  const protect = (part: Sql): Sql => call('replace', part, raw(quote('\\')), raw(quote('\\\\')));
  return (text, pattern, parts, isGlobal) => {
    const replacement = replacementOf(parts, (number) => quote(`\\${number}`), protect);
    return call('regexp_replace', text, pattern, replacement, ...(isGlobal ? [SQL`'g'`] : []));
  };
}
