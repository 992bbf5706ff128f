import { quoteName } from '../dialects/dialect.js';
import { POSTGRES } from '../dialects/postgres.js';
import type { Present } from '../own-query.js';
import { POSTGRES_QUOTES } from '../placeholders.js';
import type { Vendor } from './vendor.js';

function textOf(value: Present): string {
  if (Object.is(value, -0)) return '-0';
  return value instanceof Date ? value.toISOString() : String(value);
}

const arrayItem = (item: Present | null): string =>
  item === null ? 'NULL' : `"${textOf(item).replace(/["\\]/g, '\\$&')}"`;

/** A domain counts as the type that it is over. */
const COLUMNS = `WITH RECURSIVE typed AS (
  SELECT attnum, attname, attnotnull, atttypid FROM pg_catalog.pg_attribute
  WHERE attrelid = CAST($1 AS regclass) AND attnum > 0 AND NOT attisdropped
  UNION ALL
  SELECT attnum, attname, attnotnull, typbasetype FROM typed JOIN pg_catalog.pg_type ON oid = atttypid AND typtype = 'd'
)
SELECT attname, format_type(atttypid, NULL), NOT attnotnull
FROM typed JOIN pg_catalog.pg_type ON oid = atttypid AND typtype <> 'd'
ORDER BY attnum`;

export const postgresVendor: Vendor = {
  dialect: POSTGRES,
  ownSql: {
    placeholder: String.raw`\$\d+`,
    quoted: POSTGRES_QUOTES,
    nestsComments: true,
    // The server gives each parameter the type that its place asks for.
    parameter: (value, statement) => statement.parameter(value instanceof Date ? textOf(value) : value),
    array: (items, statement) => statement.parameter(`{${items.map(arrayItem).join(',')}}`),
  },
  columnsStatement: (name) => ({ sql: COLUMNS, parameters: [name.map(quoteName).join('.')] }),
};
