import type { SchemaElement } from 'hyparquet-writer';
import { PRECISION } from './numbers.js';
import type { Slot } from './slot.js';

type LeafType = Omit<SchemaElement, 'name'>;

/** A slot's part of the file's schema, which lists each group ahead of its children. */
export function elementsOf(name: string, slot: Slot, isRequired = false): SchemaElement[] {
  const own = { name, repetition_type: isRequired ? 'REQUIRED' : 'OPTIONAL' } as const;
  const { sort, parts } = slot;
  const children = [...parts].flatMap(([name, part]) => elementsOf(name, part, sort === 'map' && name === 'key'));
  if (sort === 'struct') return [{ ...own, num_children: parts.size }, ...children.map(withoutNullType)];
  if (sort !== 'list' && sort !== 'map') return [{ ...own, ...leafTypeOf(slot) }];
  const [type, repeated] = sort === 'list' ? (['LIST', 'list'] as const) : (['MAP', 'key_value'] as const);
  return [
    { ...own, num_children: 1, converted_type: type, logical_type: { type } },
    { name: repeated, repetition_type: 'REPEATED', num_children: parts.size },
    ...children,
  ];
}

/** The schema for the footer. */
export function finalSchema(elements: readonly SchemaElement[]): SchemaElement[] {
  return elements.map((element) =>
    element.logical_type?.type === 'JSON' ? { ...element, converted_type: 'JSON' } : element,
  );
}

/** DuckDB reads no levels for a leaf of that type, and so could not tell a null struct from a struct of nulls. */
function withoutNullType(element: SchemaElement): SchemaElement {
  return element.logical_type?.type === 'NULL' ? { ...element, logical_type: undefined } : element;
}

function leafTypeOf({ sort, digits, range }: Slot): LeafType {
  switch (sort) {
    case 'string':
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'json':
      // `finalSchema` adds the older annotation, with which the writer would make JSON of what is JSON already.
      return { type: 'BYTE_ARRAY', logical_type: { type: 'JSON' } };
    case 'bytes':
      return { type: 'BYTE_ARRAY' };
    case 'number':
      return { type: 'DOUBLE' };
    case 'boolean':
      return { type: 'BOOLEAN' };
    case 'date':
      return {
        type: 'INT64',
        converted_type: 'TIMESTAMP_MILLIS',
        logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
      };
    case 'decimal':
      return decimalType(digits.scale);
    case 'bigint':
      if (range.type === 'decimal') return decimalType(0);
      if (range.type === 'int64') return { type: 'INT64' };
      // The writer gives the newer annotation's width the wrong Thrift type, and DuckDB then refuses the file.
      return { type: 'INT64', converted_type: 'UINT_64' };
    default:
      return { type: 'INT32', logical_type: { type: 'NULL' } };
  }
}

function decimalType(scale: number): LeafType {
  const size = { precision: PRECISION, scale };
  return {
    type: 'FIXED_LEN_BYTE_ARRAY',
    type_length: 16,
    converted_type: 'DECIMAL',
    logical_type: { type: 'DECIMAL', ...size },
    ...size,
  };
}
