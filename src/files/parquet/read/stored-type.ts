import type { SchemaElement } from 'hyparquet';
import { ensure } from './faults.js';
import type { FileType } from './schema.js';

export type StoredTimeUnit = 'MILLIS' | 'MICROS' | 'NANOS';

/** What a leaf's values mean. A time of day is an integer. */
export type StoredType =
  | { readonly sort: 'integer'; readonly isWide: boolean; readonly isUnsigned: boolean }
  | { readonly sort: 'decimal'; readonly scale: number }
  | { readonly sort: 'timestamp'; readonly unit: StoredTimeUnit; readonly isInt96: boolean }
  | { readonly sort: 'boolean' | 'float' | 'half' | 'date' | 'text' | 'uuid' | 'interval' | 'bytes' | 'null' };

const MAX_SCALE = 1000;

/** A file states a type in the newer way, in the older one, or in both. */
export function storedTypeOf(element: SchemaElement): StoredType {
  const { type, logical_type: logical, converted_type: converted } = element;
  const annotation: string = logical?.type ?? converted ?? '';
  const isBytes = type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  const checked = (fits: boolean, stored: StoredType): StoredType => {
    ensure(fits, `a column of the type ${annotation} is stored as ${type}`);
    return stored;
  };

  if (annotation === 'NULL') return { sort: 'null' };
  if (type === 'BOOLEAN') return { sort: 'boolean' };
  if (type === 'FLOAT' || type === 'DOUBLE') return { sort: 'float' };
  if (type === 'INT96') return { sort: 'timestamp', unit: 'NANOS', isInt96: true };
  switch (annotation) {
    case 'DECIMAL': {
      const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
      ensure(scale >= 0 && scale <= MAX_SCALE, 'a decimal has an impossible scale');
      return { sort: 'decimal', scale };
    }
    case 'DATE':
      return checked(type === 'INT32', { sort: 'date' });
    case 'TIMESTAMP':
    case 'TIMESTAMP_MILLIS':
    case 'TIMESTAMP_MICROS': {
      const unit =
        logical?.type === 'TIMESTAMP' ? logical.unit : (annotation.slice('TIMESTAMP_'.length) as StoredTimeUnit);
      return checked(type === 'INT64', { sort: 'timestamp', unit, isInt96: false });
    }
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return checked(isBytes, { sort: 'text' });
    case 'UUID':
      return checked(isBytes && element.type_length === 16, { sort: 'uuid' });
    case 'FLOAT16':
      return checked(isBytes && element.type_length === 2, { sort: 'half' });
    case 'INTERVAL':
      return checked(isBytes && element.type_length === 12, { sort: 'interval' });
  }
  if (isBytes) return { sort: 'bytes' };
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : annotation.startsWith('UINT');
  return { sort: 'integer', isWide: type === 'INT64', isUnsigned };
}

const DESCRIPTIONS: Readonly<Record<StoredType['sort'], readonly [values: string, declaration: string]>> = {
  integer: ['integers', "'number' or 'bigint'"],
  decimal: ['decimals', "'number' or decimal(Decimal)"],
  timestamp: ['timestamps', "'date'"],
  boolean: ['booleans', "'boolean'"],
  float: ['floating-point numbers', "'number'"],
  half: ['floating-point numbers', "'number'"],
  date: ['dates', "'date'"],
  text: ['text', "'string'"],
  uuid: ['UUIDs', "'string'"],
  interval: ['intervals', 'json()'],
  bytes: ['bytes', "'string' if they are text, or else as json()"],
  null: ['only nulls', "'string?'"],
};

/** What a column holds, in words, and how to declare it. */
export function describeType(type: FileType): readonly [values: string, declaration: string] {
  if (type.form === 'leaf') return DESCRIPTIONS[storedTypeOf(type.leaf.element).sort];
  if (type.form !== 'list') return [`${type.form}s`, 'json()'];
  const [items, declaration] = describeType(type.item);
  const kind = type.item.form === 'leaf' && /^'(string|number)'/.exec(declaration)?.[1];
  return [`lists of ${items}`, kind ? `'${kind}[]' or json()` : 'json()'];
}
