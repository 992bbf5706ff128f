import type { ColumnKind } from '../../values/columns.js';

/** A value that travels beside the SQL. */
export type ParameterValue = string | number | bigint | boolean;

/** Adds a parameter to the statement, and gives the text that stands for it. */
export type AddParameter = (value: ParameterValue) => string;

/**
 * Everything in which the engines differ. Arguments and results are SQL. A result that is a value needs no
 * parentheses around it, and neither do the arguments.
 */
export interface Dialect {
  readonly name: string;
  /** The type in which each kind is computed. A date is computed as its milliseconds since 1970. */
  readonly types: Readonly<Record<ColumnKind, string>>;
  /** The name of an expression's type, as text. */
  typeName(value: string): string;
  /** For an engine without parameters: the value as an escaped literal. */
  readonly literal?: (value: ParameterValue) => string;
  /** The clauses that skip `offset` rows and keep `count`. */
  page(offset: number, count: number): string[];
  /** Whether `subject` is one of many values, for an engine that can take them as one parameter. `type` may be empty. */
  readonly inLongList?: (subject: string, values: readonly ParameterValue[], type: string, add: AddParameter) => string;
  /** A bigint in a form that the driver will not round. */
  bigintResult(bigint: string): string;
  /** A bigint's digits, as text. */
  bigintText(bigint: string): string;

  /** Whether NaN equals itself and exceeds every number. If not, comparing it is false, as in JavaScript. */
  readonly comparesNaN: boolean;
  isNaN(number: string): string;
  /** As `isNaN`, in a form that the engine drops for a column of integers, so that an index can give the order. */
  readonly storedIsNaN?: (column: string) => string;
  /** Whether dividing a double by zero gives an infinity or NaN. If not, it is an error. */
  readonly dividesByZero: boolean;
  /** Whether `%` takes doubles. */
  readonly hasRemainder: boolean;
  truncate(double: string): string;
  log2(double: string): string;
  /** Divides bigints, towards zero. */
  quotient(dividend: string, divisor: string): string;

  /** Text that compares and sorts by code point. */
  byCodePoint(text: string): string;
  /** Whether a column of text must be compared uncast with this value, to let an index on a `uuid` column serve. */
  readonly comparesUncast?: (text: string) => boolean;
  changeCase(to: 'upper' | 'lower', text: string): string;
  endsWith(text: string, suffix: string): string;
  /** One code point, as a regex writes it. */
  regexCharacter(codePoint: number): string;
  /** The very end of the text, as a regex writes it. */
  readonly regexEnd: string;
  regexTest(text: string, pattern: string): string;
  /** Replaces every match. `replacement` is plain text in which `\1` stands for the first group. */
  regexReplace(text: string, pattern: string, replacement: string): string;

  /** The whole milliseconds since 1970 of a date or timestamp column, whatever the session's time zone. */
  milliseconds(column: string): string;
  /** An ISO time, as something that any date or timestamp column can be compared with. */
  timestamp(parameter: string): string;
  /** How many milliseconds that comparison may be out, because of the session's time zone. */
  readonly timestampSlack: number;
  /** The first and last year that such a time may be in. */
  readonly timestampYears: readonly [number, number];
  /** The date that lies a whole number of days after 1 January 1970. */
  dateOfDay(days: string): string;

  /** JSON text for an array of arrays of text, from the aggregate that makes it. */
  jsonRows(cells: readonly string[], aggregate: (item: string) => string): string;
  /** The aggregate that joins text. `order` is empty, or an ORDER BY clause with a space before it. */
  joinText(text: string, separator: string, order: string): string;
  /** The aggregate that sums doubles over a moving frame, for an engine whose own `sum` is wrong there. */
  readonly frameSum?: (double: string) => string;
  /** The aggregate for an exact quantile with linear interpolation. */
  quantile(double: string, fraction: string): string;
}

/**
 * Whether SQL can hold a name: it is text that is not empty, with no NUL and no lone surrogate.
 * @example isName('US Gross') // true
 */
export function isName(name: unknown): name is string {
  return typeof name === 'string' && name !== '' && !/[\0\p{Surrogate}]/u.test(name);
}

/**
 * Quotes a name. All three engines do it alike.
 * @example quoteName('say "hi"') // '"say ""hi"""'
 */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/**
 * Quotes text, for an engine to which a backslash is an ordinary character.
 * @example quoteText("it's") // "'it''s'"
 */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/**
 * LIMIT and OFFSET, each left out where it would do nothing.
 * @example limitAndOffset(0, 5) // ['LIMIT 5']
 */
export function limitAndOffset(offset: number, count: number): string[] {
  return [...(Number.isFinite(count) ? [`LIMIT ${count}`] : []), ...(offset > 0 ? [`OFFSET ${offset}`] : [])];
}

/** The milliseconds in a day. */
export const DAY = 86_400_000;
