// What a file's footer says of a column in a row group, as far as it can be trusted.
import type { ParquetType } from 'hyparquet';
import { compareValues, isUnordered } from '../../../values/order.js';
import type { RowColumn } from './columns.js';
import { decoding } from './faults.js';
import { type ParquetFile, viewOf } from './open-file.js';
import type { Extent } from './prune.js';
import type { Leaf } from './schema.js';
import { type StoredType, storedTypeOf } from './stored-type.js';

// hyparquet's metadata rounds the bounds of decimals and leaves out the orders, so these are the footer's own structs.
interface Footer {
  /** The row groups, their chunks, and those chunks' metadata. */
  readonly field_4: readonly { readonly field_1: readonly { readonly field_3?: { readonly field_12?: Stored } }[] }[];
  /** For each leaf, whether its bounds are in the order of its type, or in the total order of floats. */
  readonly field_7?: readonly { readonly field_1?: object; readonly field_2?: object }[];
}

interface Stored {
  /** The older maximum and minimum, which were compared as signed whatever the type. */
  readonly field_1?: Uint8Array;
  readonly field_2?: Uint8Array;
  /** The count of nulls. */
  readonly field_3?: bigint;
  /** The maximum and the minimum. */
  readonly field_5?: Uint8Array;
  readonly field_6?: Uint8Array;
  /** The count of NaNs. */
  readonly field_9?: bigint;
}

const WIDTHS: Partial<Record<ParquetType, number>> = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8 };

export class Statistics {
  private footer: Footer | undefined;

  constructor(private readonly file: ParquetFile) {}

  extentOf(column: RowColumn, group: number): Extent | undefined {
    const { type, declared } = column;
    if (type === undefined) return { unordered: [undefined], range: 'none' };
    if (type.form !== 'leaf' || declared?.json) return undefined;

    const { library, footer, groups } = this.file;
    const parse = (): unknown => library.deserializeTCompactProtocol({ view: viewOf(footer), offset: 0 });
    this.footer ??= decoding('its footer', parse) as Footer;
    const { leaf } = type;
    const stored = this.footer.field_4[group]?.field_1[leaf.index]?.field_3?.field_12 ?? {};
    const storedType = storedTypeOf(leaf.element);
    const { field_3: nulls, field_9: nans } = stored;
    if (Number(nulls) === groups[group]?.rowCount) return { unordered: [null], range: 'none' };

    const unordered: unknown[] = [];
    if (leaf.maxDefinition > 0 && nulls !== 0n) unordered.push(null);
    // The bounds leave NaN out.
    if (isFloat(storedType) && nans !== 0n) unordered.push(Number.NaN);
    return { unordered, range: this.rangeOf(column, leaf, storedType, stored) };
  }

  private rangeOf(column: RowColumn, leaf: Leaf, type: StoredType, stored: Stored): Extent['range'] {
    if (type.sort === 'interval' || (type.sort === 'bytes' && column.declared === undefined)) return 'unknown';
    const order = this.footer?.field_7?.[leaf.index];
    const isOrderStated = order?.field_1 !== undefined || (order?.field_2 !== undefined && isFloat(type));
    const physical = leaf.element.type as ParquetType;
    const isSigned = physical in WIDTHS && !(type.sort === 'integer' && type.isUnsigned);
    if (physical === 'INT96' || !(isOrderStated || (isSigned && order === undefined))) return 'unknown';

    const convert = column.converterOf(leaf);
    const bound = (bytes: Uint8Array | undefined): unknown => bytes && convert(this.decode(bytes, leaf) as never);
    try {
      const min = bound(stored.field_6 ?? (isSigned ? stored.field_2 : undefined));
      const max = bound(stored.field_5 ?? (isSigned ? stored.field_1 : undefined));
      // A writer that let NaN into one bound may have spoilt the other.
      if (isUnordered(min) || isUnordered(max)) return 'unknown';
      return typeof min === 'string' || compareValues(min, max) <= 0 ? { min, max } : 'unknown';
    } catch {
      // Such as a text that was cut inside a character, or a time finer than a Date.
      return 'unknown';
    }
  }

  private decode(bytes: Uint8Array, { element }: Leaf): unknown {
    const type = element.type as ParquetType;
    if (type === 'BYTE_ARRAY') return bytes;
    if (bytes.length !== (WIDTHS[type] ?? element.type_length)) throw new RangeError('A bound has the wrong size.');
    return this.file.library.readPlain({ view: viewOf(bytes), offset: 0 }, type, 1, element.type_length)[0];
  }
}

function isFloat({ sort }: StoredType): boolean {
  return sort === 'float' || sort === 'half';
}
