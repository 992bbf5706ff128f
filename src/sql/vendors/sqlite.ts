import { SQLITE } from '../dialects/sqlite.js';
import { NAME } from '../placeholders.js';
import { typedParameter, type Vendor } from './vendor.js';

/**
 * SQLite accepts any name for a type. The first three patterns are common conventions, and the last follows its own
 * rules.
 */
const DECLARED_TYPES: readonly (readonly [RegExp, string])[] = [
  [/bool/i, 'boolean'],
  [/date|timestamp/i, 'date'],
  [/big ?int|int8/i, 'bigint'],
  [/int|real|floa|doub|num|dec/i, 'number'],
];

/** A lone INTEGER PRIMARY KEY is the row's id, which is never NULL. */
const COLUMNS = `SELECT name, type, NOT ("notnull" OR (pk = 1 AND upper(type) = 'INTEGER' AND max(pk) OVER () = 1))`;

export const sqliteVendor: Vendor = {
  dialect: SQLITE,
  ownSql: {
    placeholder: String.raw`\?\d*|[$:@](?:${NAME}|\d+)`,
    quoted: String.raw`\[[^\]]*\]|\x60[^\x60]*\x60`,
    parameter: (value, statement) =>
      value instanceof Date ? statement.parameter(value.toISOString()) : typedParameter(value, statement),
  },
  columnsStatement: (name) => ({
    sql: `${COLUMNS} FROM pragma_table_xinfo(${name.map(() => '?').join(', ')}) WHERE hidden <> 1 ORDER BY cid`,
    parameters: name.toReversed(),
  }),
  declaredType: (type) => DECLARED_TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? 'string',
};
