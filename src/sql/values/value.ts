import type { ColumnKind, ColumnShape } from '../../values/columns.js';
import { isDate } from '../../values/kinds.js';
import { type Storage, WHOLE_NUMBER } from '../dialects/storage.js';
import type { StoredTypes, TableColumn } from '../stored.js';
import type { Sql } from '../tree/sql.js';
import { all, asBoolean, isNull, not, type Truth } from './condition.js';

/**
 * A JavaScript value, described by the SQL that computes it for each row. A row is one of these, so a step that only
 * moves fields about changes the description and writes no SQL.
 */
export type Value = Constant | Scalar | Composite | Packed | Wrapped;

/** A value that is known before the query runs: a literal, a `where` operand or something given to `bind`. */
export interface Constant {
  readonly type: 'constant';
  readonly value: unknown;
}

/** A string, number, bigint, boolean or date. It is NULL where it is missing. */
export interface Scalar {
  readonly type: 'scalar';
  readonly kind: ColumnKind;
  /** It needs no parentheses around it. */
  readonly sql: Sql;
  readonly optional: boolean;
  /** Where the value is missing, whether it is `null`. Otherwise it is `undefined`. */
  readonly nullWhen: Truth;
  readonly mayBeNaN: boolean;
  /** Set while the SQL has the type that the table stores, and not yet the dialect's type for its kind. */
  readonly stored?: boolean;
  /** What can be done with it as it is stored, once the database has told its type. */
  readonly storage?: Storage | undefined;
  /** For the result of `getTime()`, the date, which an index may hold. */
  readonly timeOf?: Scalar | undefined;
  /** The column that this is the unchanged value of. */
  readonly column?: TableColumn;
  /** For a boolean, the condition that it was made from. */
  readonly condition?: Truth;
}

/** An object, or an array whose items are fields named by position. Where it is missing, all its SQL gives NULL. */
export interface Composite {
  readonly type: 'object' | 'array';
  readonly fields: ReadonlyMap<string, ObjectField>;
  readonly present: Truth;
  readonly nullWhen: Truth;
}

/** One field. Where it is not `own`, the object lacks it, and `value` is `undefined`. */
export interface ObjectField {
  readonly value: Value;
  readonly own: Truth;
}

/** An array of any length: a list, or the rows of a group. It is sent as JSON text, which only the client takes apart. */
export interface Packed {
  readonly type: 'packed';
  readonly json: Scalar;
  readonly length: Scalar;
  readonly unpack: (json: string, types: StoredTypes) => unknown[];
  /** Its items, for the database to look into. An array inside another's items goes without. */
  readonly items?: Items | undefined;
}

export interface Items {
  /** An SQL array for each piece of `item`. They are labelled as text only so that steps can carry them as scalars. */
  readonly arrays: readonly Scalar[];
  /** Any one item, in which the column `item.c1` stands for its part of the first array, and so on. */
  readonly item: Value;
}

/**
 * A value that the client makes from a scalar, and that means something else than that scalar does. It has no kind, so
 * whatever does not know of it refuses it.
 */
export type Wrapped = WrappedDecimal | WrappedJson;

export interface WrappedDecimal {
  readonly type: 'wrapped';
  readonly form: 'decimal';
  /** The engine's exact number. */
  readonly scalar: Scalar;
  readonly make: NonNullable<ColumnShape['decimal']>;
  /** The digits after its point, where the stored type tells. */
  readonly scale?: number | undefined;
  /** For a sum or an average, how many values were added. The class divides, so that it rounds as in memory. */
  readonly total?: { readonly of: 'sum' | 'average'; readonly count: Scalar } | undefined;
}

export interface WrappedJson {
  readonly type: 'wrapped';
  readonly form: 'JSON';
  /** Its JSON text. JSON's `null` is a missing value. */
  readonly scalar: Scalar;
  /** Where it lies in a stored document, which is cheaper to read from than that text. */
  readonly place?: { readonly document: Scalar; readonly path: readonly string[] } | undefined;
  /** The column, while it is the whole of one. */
  readonly column?: TableColumn | undefined;
}

export function isJson(value: Value): value is WrappedJson {
  return value.type === 'wrapped' && value.form === 'JSON';
}

export function isWrappedDecimal(value: Value): value is WrappedDecimal {
  return value.type === 'wrapped' && value.form === 'decimal';
}

/** The value `undefined`. */
export const UNDEFINED: Constant = constant(undefined);

/** Describes a known value. */
export function constant(value: unknown): Constant {
  return { type: 'constant', value };
}

/** Describes computed SQL. Unless told otherwise it is never missing, and a number may be NaN. */
export function scalar(kind: ColumnKind, sql: Sql, traits: Partial<Scalar> = {}): Scalar {
  return { type: 'scalar', kind, sql, optional: false, nullWhen: false, mayBeNaN: kind === 'number', ...traits };
}

/** Describes SQL that gives one of the engine's integers, such as a count. */
export function wholeNumber(sql: Sql, optional = false): Scalar {
  return scalar('number', sql, { optional, mayBeNaN: false, stored: true, storage: WHOLE_NUMBER });
}

export function storageOf(value: Value): Storage | undefined {
  return value.type === 'scalar' && value.stored ? value.storage : undefined;
}

/** A condition as a boolean value. */
export function booleanOf(condition: Truth): Value {
  return typeof condition === 'boolean' ? constant(condition) : scalar('boolean', asBoolean(condition), { condition });
}

/** An object or array that is always there, with fields that it always has. */
export function composite(type: Composite['type'], entries: Iterable<readonly [string, Value]>): Composite {
  const fields = new Map<string, ObjectField>();
  for (const [name, value] of entries) fields.set(name, { value, own: true });
  return { type, fields, present: true, nullWhen: false };
}

/** An object that is always there, with fields that some rows may lack. */
export function objectOf(fields: ReadonlyMap<string, ObjectField>): Composite {
  return { type: 'object', fields, present: true, nullWhen: false };
}

/** An array of values. */
export function arrayOf(items: readonly Value[]): Composite {
  return composite(
    'array',
    items.map((item, index) => [String(index), item]),
  );
}

/** Whether a value is an object or an array of fixed shape. */
export function isComposite(value: Value): value is Composite {
  return value.type === 'object' || value.type === 'array';
}

/** A constant array or plain object as a composite of constants. Anything else is given back. */
export function expand(value: Value): Value {
  if (value.type !== 'constant' || typeof value.value !== 'object' || value.value === null) return value;
  if (Array.isArray(value.value)) return arrayOf(Array.from(value.value, constant));
  const prototype = Object.getPrototypeOf(value.value);
  if (prototype !== null && prototype !== Object.prototype) return value;
  return composite(
    'object',
    Object.entries(value.value).map(([name, item]) => [name, constant(item)]),
  );
}

/** The kind of a scalar, or of a constant that could be one. */
export function kindOf(value: Value): ColumnKind | undefined {
  if (value.type !== 'constant') return value.type === 'scalar' ? value.kind : undefined;
  const type = typeof value.value;
  if (type === 'string' || type === 'number' || type === 'bigint' || type === 'boolean') return type;
  return isDate(value.value) ? 'date' : undefined;
}

/** What a value is, for messages. */
export function describeValue(value: Value): string {
  const kind = kindOf(value);
  if (kind !== undefined) return `a ${kind}`;
  if (value.type === 'wrapped') return value.form === 'JSON' ? 'a JSON value' : 'a decimal';
  if (value.type !== 'constant') return value.type === 'object' ? 'an object' : 'an array';
  if (isMissing(value)) return String(value.value);
  if (typeof value.value !== 'object') return `a ${typeof value.value}`;
  return Array.isArray(value.value) ? 'an array' : 'an object';
}

/** Whether a value is `null` or `undefined`. */
export function isMissing(value: Value): Truth {
  if (value.type === 'constant') return value.value === null || value.value === undefined;
  if (value.type === 'scalar') return value.optional && isNull(value.sql);
  if (value.type === 'wrapped') return isMissing(value.scalar);
  return value.type === 'packed' ? isMissing(value.length) : not(value.present);
}

/** Where a value is missing, whether it is `null`. */
export function nullWhen(value: Value): Truth {
  if (value.type === 'constant') return value.value === null;
  if (value.type === 'wrapped') return value.scalar.nullWhen;
  return value.type === 'packed' ? value.length.nullWhen : value.nullWhen;
}

/** Whether a value is `null`, as opposed to `undefined` or anything else. */
export function isExactlyNull(value: Value): Truth {
  return all([isMissing(value), nullWhen(value)]);
}
