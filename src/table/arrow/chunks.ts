// The one form in which columns are read, whether they come from flechette or from the apache-arrow package.
import { isObject } from '../../values/kinds.js';

/** Both libraries number their types as the format does. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly children?: readonly ArrowField[] | null;
  /** The size of a fixed list or binary, as flechette and as apache-arrow call it. */
  readonly stride?: number;
  readonly listSize?: number;
  readonly byteWidth?: number;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
}

export type Integers = ArrayLike<number> | ArrayLike<bigint>;

/** One column of one batch. */
export interface Chunk {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  /** Where the first row is in a bitmap. Other buffers start at it. */
  readonly firstBit: number;
  readonly validity: Uint8Array | undefined;
  readonly values: (ArrayBufferView & Integers) | undefined;
  readonly offsets: Integers | undefined;
  readonly sizes: Integers | undefined;
  /** The buffers that hold the long values of a view type. */
  readonly data: readonly Uint8Array[] | undefined;
  readonly children: readonly Chunk[];
  /** Batches that share a dictionary have the same object here. */
  readonly dictionary: readonly Chunk[] | undefined;
}

export interface ArrowColumn {
  readonly name: string;
  readonly chunks: readonly Chunk[];
}

export interface ArrowColumns {
  readonly length: number;
  readonly columns: readonly ArrowColumn[];
}

/** A flechette `Batch` or an apache-arrow `Data`. */
interface LibraryChunk extends Pick<Chunk, 'type' | 'length' | 'nullCount'> {
  readonly values?: Chunk['values'];
  readonly children?: readonly LibraryChunk[];
  readonly dictionary?: LibraryColumn;
  // flechette
  readonly source?: LibraryChunk;
  readonly validity?: Uint8Array;
  readonly offsets?: Integers;
  readonly sizes?: Integers;
  readonly data?: readonly Uint8Array[];
  // apache-arrow
  readonly offset?: number;
  readonly nullBitmap?: Uint8Array;
  readonly valueOffsets?: Integers;
  readonly variadicBuffers?: readonly Uint8Array[];
}

interface LibraryColumn {
  readonly data: readonly LibraryChunk[];
}

/** A table of the apache-arrow package or of flechette. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields?: readonly { readonly name: string }[] | undefined };
  getChildAt(index: number): unknown;
}

export function isArrowTable(value: unknown): value is ArrowTable {
  const table = value as Partial<ArrowTable>;
  return isObject(value) && typeof table.getChildAt === 'function' && Array.isArray(table.schema?.fields);
}

export function columnsOf(table: ArrowTable): ArrowColumns {
  const known = new Map<LibraryColumn, Chunk[]>();
  const chunksOf = (column: LibraryColumn): Chunk[] => {
    const chunks = known.get(column) ?? column.data.map(chunkOf);
    known.set(column, chunks);
    return chunks;
  };
  const chunkOf = (given: LibraryChunk): Chunk => {
    // flechette wraps a batch to give dates or shapes.
    const chunk = given.source ?? given;
    return {
      type: chunk.type,
      length: chunk.length,
      nullCount: chunk.nullCount,
      firstBit: chunk.offset ?? 0,
      validity: chunk.validity ?? chunk.nullBitmap,
      values: chunk.values,
      offsets: chunk.offsets ?? chunk.valueOffsets,
      sizes: chunk.sizes,
      data: chunk.data ?? chunk.variadicBuffers,
      children: chunk.children?.map(chunkOf) ?? [],
      dictionary: chunk.dictionary && chunksOf(chunk.dictionary),
    };
  };
  const columns = (table.schema.fields ?? []).map(({ name }, index) => ({
    name: name ?? '',
    chunks: chunksOf(table.getChildAt(index) as LibraryColumn).filter(({ length }) => length !== 0),
  }));
  return { length: table.numRows, columns };
}
