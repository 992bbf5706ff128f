import { quoteName } from '../dialects/dialect.js';
import { DUCKDB } from '../dialects/duckdb.js';
import type { OwnSql } from '../own-query.js';
import { NAME, POSTGRES_QUOTES } from '../placeholders.js';
import { standardArray, typedParameter, type Vendor } from './vendor.js';

/** Bare text can stand for a date, a `uuid` or an enum's label. */
const parameter: OwnSql['parameter'] = (value, statement) => {
  if (value instanceof Date) return statement.parameter(value.toISOString());
  return typeof value === 'string' ? statement.parameter(value) : typedParameter(value, statement);
};

export const duckdbVendor: Vendor = {
  dialect: DUCKDB,
  ownSql: {
    placeholder: String.raw`\?\d*|\$\d+|\$${NAME}`,
    quoted: POSTGRES_QUOTES,
    nestsComments: true,
    typesFollowValues: true,
    parameter,
    array: standardArray(parameter),
  },
  columnsStatement: (name) => ({
    sql: `SELECT column_name, column_type, "null" = 'YES' FROM (DESCRIBE ${name.map(quoteName).join('.')})`,
    parameters: [],
  }),
};
