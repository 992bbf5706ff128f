import { quoteName, quoteText } from '../dialects/dialect.js';
import { TRINO } from '../dialects/trino.js';
import type { OwnSql } from '../own-query.js';
import { call, raw } from '../tree/sql.js';
import { standardArray, typedParameter, type Vendor } from './vendor.js';

const parameter: OwnSql['parameter'] = (value, statement) => {
  if (value instanceof Date) return call('from_iso8601_timestamp', statement.parameter(value.toISOString()));
  // LIMIT and OFFSET take nothing but digits.
  if (typeof value === 'number' && Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0))) {
    return raw(` ${value} `);
  }
  return typedParameter(value, statement);
};

export const trinoVendor: Vendor = {
  dialect: TRINO,
  ownSql: { placeholder: String.raw`\?`, parameter, array: standardArray(parameter) },
  columnsStatement(name) {
    const [table = '', schema, catalog] = name.toReversed();
    const named = (text: string): string => quoteText(text.toLowerCase());
    const sql = `SELECT column_name, data_type, is_nullable = 'YES'
FROM ${catalog === undefined ? '' : `${quoteName(catalog)}.`}information_schema.columns
WHERE table_schema = ${schema === undefined ? 'current_schema' : named(schema)} AND table_name = ${named(table)}
ORDER BY ordinal_position`;
    return { sql, parameters: [] };
  },
};
