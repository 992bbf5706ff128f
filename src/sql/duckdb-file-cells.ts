import { showName } from '../../planner/show-value.js';
import { quoteName } from './dialects/dialect.js';
import { Refusal } from './refusal.js';
import type { Statement } from './statement.js';
import { call, caseWhen, cast, list, raw, SQL, type Sql } from './tree/sql.js';
import { cases, not } from './values/condition.js';
import { itemsIn, Loop } from './values/list.js';
import {
  type Composite,
  describeValue,
  isMissing,
  kindOf,
  type Packed,
  type Scalar,
  storageOf,
  type Value,
} from './values/value.js';

/** Writes the SQL for one field of a file's row. */
export type CellWriter = (value: Value, name: string, statement: Statement) => Sql;

const EXACT_TYPE = /INT|DECIMAL/i;
const FITS_INT64 = /^(U?(TINYINT|SMALLINT|INTEGER)|BIGINT)$/i;

/** A row's fields. DuckDB's names have no case, so it would rename one of two that differ only in that. */
export function fieldsOf(row: Value): [string, Value][] {
  if (row.type !== 'object' || row.fields.size === 0) {
    throw new Refusal(`a row is ${describeValue(row)}, with no named fields`, 'Use map(value => ({ value })) first');
  }
  const names = [...row.fields.keys()];
  const folded = names.map((name) => name.toLowerCase());
  const twin = names.find((name, index) => folded.indexOf(name.toLowerCase()) < index);
  if (twin !== undefined) throw new Refusal(`${showName(twin)} differs from another field only in case`, 'Rename it');
  return [...row.fields].map(([name, field]) => [name, field.value]);
}

/** Integers, decimals and days keep their stored type. Nested objects are structs, and lists are lists. */
export const parquetCell: CellWriter = (value, name, statement) => {
  if (value.type === 'object') return struct(value, statement);
  if (value.type === 'packed') return arrayOf(value, (item) => parquetCell(item, name, statement), statement);
  if (value.type === 'wrapped' && value.form === 'JSON') return cast(value.scalar.sql, 'json');
  const type = storageOf(value)?.type ?? '';
  const stored = (value as Scalar).sql;
  switch (kindOf(value)) {
    case 'date':
      return type === 'DATE' ? stored : call('make_timestamptz', microseconds(value, statement));
    case 'bigint':
      // Parquet has no integer of 128 bits, and DuckDB would write one as a double.
      return FITS_INT64.test(type) ? stored : cast(statement.typed(value).sql, 'decimal(38, 0)');
    case 'number':
      if (type === 'HUGEINT') return cast(stored, 'bigint');
      return EXACT_TYPE.test(type) ? stored : statement.typed(value).sql;
    default:
      return otherCell(value, name, statement);
  }
};

function struct(value: Composite, statement: Statement): Sql {
  const fields = fieldsOf(value).map(
    ([name, field]) => SQL`${raw(quoteName(name))}: ${parquetCell(field, name, statement)}`,
  );
  return cases([[value.present, SQL`{${list(fields)}}`]]);
}

function arrayOf(value: Packed, cellOf: (item: Value) => Sql, statement: Statement): Sql {
  const loop = new Loop(itemsIn(value, statement), statement);
  return cases([[not(isMissing(value)), SQL`coalesce(${loop.map(cellOf(loop.item))}, [])`]]);
}

/** Cells as `writeCsv` of `quern/node` writes them. */
export function csvCell(escapesFormulas: boolean): CellWriter {
  return (value, name, statement) => {
    if (value.type === 'wrapped' && value.form === 'JSON') return value.scalar.sql;
    if (value.type === 'packed' && value.items && ['string', 'number'].includes(kindOf(value.items.item) ?? '')) {
      return call(
        'to_json',
        arrayOf(value, (item) => statement.typed(item).sql, statement),
      );
    }
    const type = storageOf(value)?.type ?? '';
    const stored = (value as Scalar).sql;
    switch (kindOf(value)) {
      case 'date':
        if (type === 'DATE') return stored;
        return SQL`strftime(make_timestamp(${microseconds(value, statement)}), '%Y-%m-%dT%H:%M:%S.%gZ')`;
      case 'number':
        return EXACT_TYPE.test(type) ? stored : statement.dialect.numberText(statement.typed(value).sql);
      case 'string':
        return escapesFormulas ? escapeFormula(statement.typed(value).sql) : statement.typed(value).sql;
      default:
        return otherCell(value, name, statement);
    }
  };
}

function escapeFormula(text: Sql): Sql {
  const isFormula = SQL`regexp_matches(${text}, '(?s)^([\t\r]|[\t-\r\\pZ\ufeff]*[-=+@＝＋－＠].)')`;
  const isNegativeNumber = SQL`regexp_full_match(${text}, '(?i)-\\d+([.,]\\d+)?(e[+-]?\\d+)?')`;
  return caseWhen([[SQL`${isFormula} AND NOT ${isNegativeNumber}`, SQL`'''' || ${text}`]], text);
}

function microseconds(date: Value, statement: Statement): Sql {
  return SQL`${cast(statement.typed(date).sql, 'bigint')} * 1000`;
}

function otherCell(value: Value, name: string, statement: Statement): Sql {
  if (isMissing(value) === true) return statement.missing('string').sql;
  if (kindOf(value) !== undefined) return statement.typed(value).sql;
  // An average of decimals is divided by their class.
  if (value.type === 'wrapped' && value.form === 'decimal' && value.total?.of !== 'average') return value.scalar.sql;
  throw new Refusal(
    `${showName(name)} is ${describeValue(value)}, which no cell can hold`,
    'Convert it or omit it first',
  );
}
