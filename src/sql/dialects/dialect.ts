import type { ColumnKind } from '../../values/columns.js';
import type { Sql } from '../tree/sql.js';
import type { Clocks } from './clocks.js';
import type { JsonSupport } from './json.js';
import type { Lists } from './lists.js';
import type { AddParameter, ParameterValue } from './parameters.js';
import type { Storage } from './storage.js';

/**
 * Everything in which the engines differ. `dialectOf` fills in what most of them share. A result that is a value needs
 * no parentheses around it, and neither do the arguments.
 */
export interface Dialect {
  readonly name: string;
  /** The type in which each kind is computed, two of integers, and that of a frame's range. A date is its milliseconds. */
  readonly types: Readonly<Record<ColumnKind | 'int32' | 'int64' | 'distance', string>>;
  /** For a `call` that the engine spells otherwise: its name there, or what to write instead. */
  readonly functions: Readonly<Record<string, string | ((...args: Sql[]) => Sql)>>;
  /** What to write instead of a `cast`, if anything. */
  readonly cast?: (value: Sql, type: string) => Sql | undefined;
  /** What stands for a parameter, counted from 1: `$1`, `:p1` or just `?`. */
  placeholder(position: number): string;
  /** For an engine without parameters: the value as an escaped literal. */
  readonly literal?: (value: ParameterValue) => string;
  /** The name of an expression's type, as text. */
  typeName(value: Sql): Sql;
  /** Whether it is values that have types, and not columns. Then the first row's are checked. */
  readonly typedByFirstRow?: boolean;
  /** For such an engine: `typeName` of a declared date, unless the value seems to be in another unit than milliseconds. */
  readonly dateTypeName?: (value: Sql, typeName: Sql) => Sql;
  /** For such an engine: how a column of each declared kind is stored. */
  readonly storageOfKind?: Readonly<Partial<Record<ColumnKind, Storage>>>;
  /** For an engine whose statements are made plainer once the stored types are known. */
  readonly stored?: StoredTypeSupport;
  /** Whether it pays to read a subquery twice, as `AS MATERIALIZED`. If not, only a `cache()` is. */
  readonly sharesSubqueries?: boolean;
  /** `false` for an engine without `AS MATERIALIZED`, which decides for itself how often a subquery is computed. */
  readonly materializes?: false;
  /** Whether indexes give rows in order. Then a keyset condition also states the range that it lies in. */
  readonly hasIndexes?: boolean;
  /** Where indexes serve pages: the ends of a short range that has all stored values which are read as this one. */
  readonly tiesWith?: (stored: Sql, kind: 'decimal' | 'time') => readonly [low: Sql, high: Sql];
  /** The clauses that skip `offset` rows and keep `count`. */
  page(offset: number, count: number): string[];
  /** Whether `subject` is one of many values, for an engine that can take them as one parameter. `type` may be empty. */
  readonly inLongList?: (subject: Sql, values: readonly ParameterValue[], type: string, add: AddParameter) => Sql;
  /** A bigint in a form that the driver will not round. */
  bigintResult(bigint: Sql): Sql;
  /** A bigint's digits, as text. */
  bigintText(bigint: Sql): Sql;
  /** A computed bigint, as something that fails if it has overflowed. */
  checkedBigint(bigint: Sql): Sql;
  booleanText(boolean: Sql): Sql;

  /** Whether NaN equals itself and exceeds every number. If not, comparing it is false, as in JavaScript. */
  readonly comparesNaN: boolean;
  /** Takes a double, or a column whose `Storage` may be NaN. */
  isNaN(number: Sql): Sql;
  /** As `isNaN`, in a form that the engine drops for a column of integers, so that an index can give the order. */
  readonly storedIsNaN?: (column: Sql) => Sql;
  /** A number of Quern's own as a double. It may be NaN or infinite. */
  double(value: number): Sql;
  /** An operator on two doubles. With `/`, the second is known not to be zero. */
  arithmetic(operator: '+' | '-' | '*' | '/' | '%', left: Sql, right: Sql): Sql;
  negate(double: Sql): Sql;
  /** Divides doubles. A zero gives an infinity or NaN. */
  divide(dividend: Sql, divisor: Sql): Sql;
  /** For an engine whose `%` takes no doubles: the remainder of one by an integer that is not zero. */
  readonly remainderByInteger?: (dividend: Sql, divisor: Sql) => Sql;
  /** Divides bigints, towards zero. */
  quotient(dividend: Sql, divisor: Sql): Sql;
  /** A double as JavaScript prints it. */
  numberText(double: Sql): Sql;

  /** Text that compares and sorts by code point. */
  byCodePoint(text: Sql): Sql;
  /** For an engine that may compare text as numbers: text that `<` and `>` take as text, but which no index serves. */
  readonly strictlyText?: (text: Sql) => Sql;
  changeCase(to: 'upper' | 'lower', text: Sql): Sql;
  trim(side: 'BOTH' | 'LEADING' | 'TRAILING', text: Sql, characters: Sql): Sql;
  /** A quick test that text is all ASCII, so that its characters can be counted as they are. */
  readonly isAscii?: (text: Sql) => Sql;
  includes(text: Sql, part: Sql): Sql;
  endsWith(text: Sql, suffix: Sql): Sql;
  /** One code point, as a regex writes it. */
  regexCharacter(codePoint: number): string;
  /** The very end of the text, as a regex writes it. */
  readonly regexEnd: string;
  regexTest(text: Sql, pattern: Sql): Sql;
  /** Replaces every match. `replacement` is Quern's own text, in which `\1` stands for the first group. */
  regexReplace(text: Sql, pattern: Sql, replacement: string): Sql;
  /** Replaces the first match or all, by texts that are taken as they are and by the groups with these numbers. */
  readonly regexSubstitute?: (text: Sql, pattern: Sql, parts: readonly (Sql | number)[], isGlobal: boolean) => Sql;
  /** Whether a regex takes the longest match, where JavaScript takes the first that it finds. */
  readonly prefersLongestMatch?: boolean;

  /** The whole milliseconds since 1970 of a date or timestamp column, whatever the session's time zone. */
  milliseconds(column: Sql): Sql;
  /** An ISO time as something that any date or timestamp column can be compared with, if there is such a thing. */
  readonly timestamp?: (parameter: Sql) => Sql;
  /**
   * In place of `timestamp`: a bound that depends on how the table stores its times. `ofColumn` aggregates the column.
   */
  readonly timeBound?: (side: '<=' | '>=', milliseconds: Sql, ofColumn: (aggregate: 'min' | 'max') => Sql) => Sql;
  /** How many milliseconds that comparison may be out, because of the session's time zone. */
  readonly timestampSlack: number;
  /** The first and last year that such a time may be in. */
  readonly timestampYears: readonly [number, number];
  /** The date that lies a whole number of days after 1 January 1970. */
  dateOfDay(days: Sql): Sql;
  /** A part of such a date. Months count from 1. */
  calendarPart(part: 'year' | 'month' | 'day', date: Sql): Sql;
  /** What `extract` calls the day of the week that counts from 1 for Monday. */
  readonly weekdayPart: string;
  readonly clocks?: Clocks;
  /** For an engine that calls Quern's own code instead: the answer to a `CalendarQuestion` in JSON, as a number. */
  readonly askCalendar?: (time: Sql, question: Sql) => Sql;
  /** Milliseconds as `toISOString` writes them, and NULL for NaN. */
  readonly isoText?: (time: Sql) => Sql;

  /** For an engine that can look into JSON. */
  readonly json?: JsonSupport;
  /** For an engine with exact numbers: the type for one of so many digits, if it has one. */
  readonly decimalType?: ((digits: number, scale: number) => string | undefined) | undefined;

  readonly lists?: Lists;
  /** JSON text for an array of arrays of text. `aggregate` calls the named function on an item for each row. */
  jsonRows(cells: readonly Sql[], aggregate: (name: string, item: Sql) => Sql): Sql;
  /** The value of the first row that `aggregate` is given, or NULL. That calls the named function, as for `jsonRows`. */
  firstInOrder(value: Sql, aggregate: (name: string, item: Sql) => Sql): Sql;
  /** The aggregate that joins text. `order` is empty, or an ORDER BY clause with a space before it. */
  joinText(text: Sql, separator: Sql, order: Sql): Sql;
  /** The aggregate that sums doubles over a moving frame, for an engine whose own `sum` is wrong there. */
  readonly frameSum?: (double: Sql) => Sql;
  /** The aggregate for an exact quantile with linear interpolation. */
  quantile(double: Sql, fraction: Sql): Sql;
}

export interface StoredTypeSupport {
  /** More about an expression's type, as text or NULL, for `storageOf`. */
  readonly typeDetail?: (value: Sql) => Sql;
  storageOf(typeName: string, detail: string | undefined): Storage | undefined;
  /** A condition that costs nothing and is true, but makes the statement fail before it runs if a type differs. */
  typeCheck(columns: readonly (readonly [column: Sql, storage: Storage])[]): Sql;
  /** Whether a driver's error is of the sort that a changed type gives. */
  mayBeOutdated(error: unknown): boolean;
}

/** Whether SQL can hold a name: it is text that is not empty, with no NUL and no lone surrogate. */
export function isName(name: unknown): name is string {
  return typeof name === 'string' && name !== '' && !/[\0\p{Surrogate}]/u.test(name);
}

/** Quotes a name. All the engines do it alike. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Quotes text, for an engine to which a backslash is an ordinary character. */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** LIMIT and OFFSET, each left out where it would do nothing. */
export function limitAndOffset(offset: number, count: number): string[] {
  return [...(Number.isFinite(count) ? [`LIMIT ${count}`] : []), ...(offset > 0 ? [`OFFSET ${offset}`] : [])];
}
