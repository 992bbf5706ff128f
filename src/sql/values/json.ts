import type { JsonSupport } from '../dialects/json.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import type { TableColumn } from '../stored.js';
import { caseWhen, cast, SQL, type Sql } from '../tree/sql.js';
import { all, cases, conditionSql, holds, not, type Truth } from './condition.js';
import { type Scalar, scalar, type WrappedJson } from './value.js';

// The type of a value in JSON is known only for each row. The first character of its text tells it.

const INITIALS = {
  string: SQL`= '"'`,
  boolean: SQL`IN ('t', 'f')`,
  number: SQL`NOT IN ('"', 't', 'f', '[', '{')`,
  array: SQL`= '['`,
  object: SQL`= '{'`,
};

export type JsonType = keyof typeof INITIALS;

/** A JSON column. Where it is optional, JSON's `null` is read as `undefined`, as SQL's is. */
export function jsonColumn(stored: Scalar, column: TableColumn, statement: Statement): WrappedJson {
  const { json, types } = statement.dialect;
  const textOf = (sql: Sql): Sql => json?.text(sql, [], statement.parameter) ?? cast(sql, types.string);
  const document: Scalar = { ...stored, column: undefined, storage: { type: 'json', computed: textOf } };
  const text = scalar('string', SQL`nullif(${textOf(stored.sql)}, 'null')`, {
    optional: true,
    nullWhen: !column.column.optional,
  });
  return { type: 'wrapped', form: 'JSON', scalar: text, place: { document, path: [] }, column };
}

/** The engine's support, for whatever looks into a value. */
export function supportFor({ column }: WrappedJson, { dialect }: Statement): JsonSupport {
  if (dialect.json === undefined) throw unsupported('looking into JSON');
  if (column?.column.json?.schema === undefined) return dialect.json;
  throw new Refusal(
    'it looks into a JSON column whose schema may change the values, and runs only in JavaScript',
    'Declare the column as json<T>() for this query',
  );
}

function placeOf(value: WrappedJson): NonNullable<WrappedJson['place']> {
  return value.place ?? { document: value.scalar, path: [] };
}

export function jsonMember(value: WrappedJson, name: string, statement: Statement): WrappedJson {
  const { document, path: outer } = placeOf(value);
  const path = [...outer, name];
  const text = supportFor(value, statement).text(document.sql, path, statement.parameter);
  const member = scalar('string', SQL`nullif(${text}, 'null')`, {
    optional: true,
    nullWhen: holds(SQL`${text} = 'null'`),
  });
  return { type: 'wrapped', form: 'JSON', scalar: member, place: { document, path } };
}

export function hasJsonType(value: WrappedJson, type: JsonType, statement: Statement): Truth {
  supportFor(value, statement);
  return holds(SQL`substr(${value.scalar.sql}, 1, 1) ${INITIALS[type]}`);
}

/** A string's own text, or the text of a number or a boolean. */
export function unquoted(value: WrappedJson, statement: Statement): Scalar {
  const { document, path } = placeOf(value);
  const sql = supportFor(value, statement).unquoted(document.sql, path, statement.parameter);
  return scalar('string', sql, { optional: true, nullWhen: value.scalar.nullWhen });
}

/** The value where it has this type, and a missing one elsewhere. */
export function jsonAs(type: 'string' | 'number' | 'boolean', value: WrappedJson, statement: Statement): Scalar {
  const { sql: text, nullWhen } = value.scalar;
  const converted = {
    string: () => unquoted(value, statement).sql,
    number: () => statement.toDouble(text),
    boolean: () => SQL`(${text} = 'true')`,
  }[type]();
  const sql = cases([[hasJsonType(value, type, statement), converted]]);
  return scalar(type, sql, { optional: true, mayBeNaN: false, nullWhen });
}

/** The value as a number to compute with. Text such as "7" is one, as in JavaScript, and other text is the engine's error. */
export function jsonAsOperand(value: WrappedJson, statement: Statement): Scalar {
  const text = unquoted(value, statement);
  const isBoolean = conditionSql(hasJsonType(value, 'boolean', statement));
  const ofBoolean = caseWhen([[SQL`${text.sql} = 'true'`, statement.double(1)]], statement.double(0));
  return {
    ...text,
    kind: 'number',
    mayBeNaN: true,
    sql: caseWhen([[isBoolean, ofBoolean]], statement.toDouble(text.sql)),
  };
}

/** The value with one spelling for each number, to group by. */
export function jsonKey(value: WrappedJson, statement: Statement): WrappedJson {
  const number = statement.dialect.numberText(statement.toDouble(value.scalar.sql));
  const sql = cases([[hasJsonType(value, 'number', statement), number]], value.scalar.sql);
  const { nullWhen } = value.scalar;
  return { type: 'wrapped', form: 'JSON', scalar: scalar('string', sql, { optional: true, nullWhen }) };
}

/** Keys that together sort as Quern does: booleans, numbers, text. Arrays and objects tie, after those. */
export function jsonSortKeys(value: WrappedJson, statement: Statement): Scalar[] {
  const ranks = [
    [holds(SQL`${value.scalar.sql} = 'false'`), SQL`0`],
    [hasJsonType(value, 'boolean', statement), SQL`1`],
    [hasJsonType(value, 'number', statement), SQL`2`],
    [hasJsonType(value, 'string', statement), SQL`3`],
    [holds(SQL`${value.scalar.sql} IS NOT NULL`), SQL`4`],
  ] as const;
  const rank = scalar('number', cases(ranks), { optional: true, mayBeNaN: false });
  return [rank, jsonAs('number', value, statement), jsonAs('string', value, statement)];
}

/** Whether it is an array with this item. */
export function jsonContains(value: WrappedJson, item: unknown, statement: Statement): Truth {
  if (item !== null && !['string', 'boolean'].includes(typeof item) && !Number.isFinite(item)) {
    throw unsupported('searching JSON for anything but a known string, number or boolean');
  }
  const sought = statement.cast(JSON.stringify(item), statement.dialect.types.string);
  const isArray = hasJsonType(value, 'array', statement);
  const contains = supportFor(value, statement).contains(value.scalar.sql, sought);
  return holds(cases([[isArray, contains]]));
}

export function isTruthyJson(value: WrappedJson, statement: Statement): Truth {
  const isZero = holds(SQL`${jsonAs('number', value, statement).sql} = 0`);
  return all([holds(SQL`${value.scalar.sql} NOT IN ('false', '""')`), not(isZero)]);
}

/** The value as JavaScript prints it, unless it is an array or an object. */
export function jsonAsText(value: WrappedJson, statement: Statement): Scalar {
  const text = unquoted(value, statement);
  const number = statement.dialect.numberText(statement.toDouble(value.scalar.sql));
  return { ...text, sql: cases([[hasJsonType(value, 'number', statement), number]], text.sql) };
}
