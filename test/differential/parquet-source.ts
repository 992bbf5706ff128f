// A real Parquet file of tiny row groups, so that its statistics often rule some out.
import { parquet } from '../../src/files/index.js';
import { crafted } from '../parquet/crafted.js';

const PARQUET_TYPES = {
  number: { type: 'DOUBLE' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  boolean: { type: 'BOOLEAN' },
  bigint: { type: 'INT64' },
  date: { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
};

export const PARQUET_KINDS = Object.keys(PARQUET_TYPES);

const MAX_INT64 = 2n ** 63n - 1n;

interface ParquetLayout {
  columns: Record<string, string>;
  rowGroupSize: number;
  /** Whether the reader is given the columns too. */
  isDeclared: boolean;
}

/** The value itself, or a stand-in where its column cannot hold it. */
function storable(value) {
  if (typeof value === 'bigint' && value > MAX_INT64) return MAX_INT64;
  return value instanceof Date && Number.isNaN(value.getTime()) ? new Date(0) : value;
}

/** The rows that reading the file must give. */
export function rowsInParquet(rows, { columns, isDeclared }: ParquetLayout) {
  const missing = isDeclared ? undefined : null;
  const valueIn = (row, name) => (Object.hasOwn(row, name) ? storable(row[name]) : undefined) ?? missing;
  return rows.map((row) => Object.fromEntries(Object.keys(columns).map((name) => [name, valueIn(row, name)])));
}

export function parquetSource(rows, { columns, rowGroupSize, isDeclared }: ParquetLayout) {
  const stored = rowsInParquet(rows, { columns, rowGroupSize, isDeclared: false });
  const elements = Object.entries(columns).map(([name, type]) => ({
    name,
    ...PARQUET_TYPES[type.replace('?', '')],
    repetition_type: type.endsWith('?') ? 'OPTIONAL' : 'REQUIRED',
  }));
  // A dictionary would turn -0 into 0.
  const columnData = elements.map(({ name }) => ({ name, data: stored.map((row) => row[name]), encoding: 'PLAIN' }));
  return parquet(crafted(elements, columnData, { rowGroupSize }), isDeclared ? { columns } : {});
}
