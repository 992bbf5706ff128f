// Reads the values of a chunk one at a time. flechette's own readers round, and give views where arrays are wanted.
import { Type } from '@uwdata/flechette';
import { showName } from '../../../planner/show-value.js';
import type { ColumnShape } from '../../values/columns.js';
import { setField } from '../../values/fields.js';
import { bitReader, ownValues, rangeReader, validityOf, valuesAs, viewReader } from './buffers.js';
import type { ArrowType, Chunk } from './chunks.js';
import { Damage, ensure } from './damage.js';
import { Inexact } from './inexact.js';
import { type CellReader, dateReader, decimalReader, numberReader } from './read-numbers.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads the chunks of one column. Where a type can be given in several ways, it gives the `wanted` one. */
export class ValueReaders {
  private readonly dictionaries = new Map<readonly Chunk[], CellReader>();

  constructor(private readonly wanted: ColumnShape | undefined) {}

  of(chunk: Chunk): CellReader {
    if (chunk.type.typeId === Type.Null || chunk.length === 0) return () => null;
    const read = this.ofValid(chunk);
    const isValid = validityOf(chunk);
    return isValid === undefined ? read : (position) => (isValid(position) ? read(position) : null);
  }

  private ofValid(chunk: Chunk): CellReader {
    switch (chunk.type.typeId) {
      case Type.Bool:
        return bitReader(chunk.values as Uint8Array | undefined, chunk);
      case Type.Int:
      case Type.Float:
      case Type.Time:
      case Type.Duration:
        return numberReader(chunk, this.wanted);
      case Type.Decimal:
        return decimalReader(chunk, this.wanted);
      case Type.Date:
      case Type.Timestamp:
        return dateReader(chunk, this.wanted);
      case Type.Utf8:
      case Type.LargeUtf8:
      case Type.Utf8View:
        return textReader(bytesReader(chunk));
      case Type.Binary:
      case Type.LargeBinary:
      case Type.BinaryView:
      case Type.FixedSizeBinary: {
        const bytesAt = bytesReader(chunk);
        return (position) => new Uint8Array(bytesAt(position));
      }
      case Type.List:
      case Type.LargeList:
      case Type.ListView:
      case Type.LargeListView:
      case Type.FixedSizeList:
        return listReader(chunk, this.of(onlyChild(chunk)));
      case Type.Map:
        return this.ofMaps(chunk);
      case Type.Struct:
        return this.ofStructs(chunk);
      case Type.Dictionary:
        return this.ofKeys(chunk);
      default: {
        const name = Object.entries(Type).find(([, id]) => id === chunk.type.typeId)?.[0] ?? chunk.type.typeId;
        throw new Inexact(`the type ${name}, which a table cannot hold`, 'Declare the other columns.');
      }
    }
  }

  private fieldsOf({ children, length }: Chunk): CellReader[] {
    return children.map((child) => {
      ensure(child.length >= length, 'a field is shorter than its struct');
      return this.of(child);
    });
  }

  private ofStructs(chunk: Chunk): CellReader {
    const names = (chunk.type.children ?? []).map(({ name }) => name);
    const repeated = repeatedName(names);
    if (repeated !== undefined) {
      throw new Inexact(`two fields named ${showName(repeated)}`, 'Rename one, or declare the other columns.');
    }
    const fields = this.fieldsOf(chunk);
    return (position) => {
      const struct = {};
      for (const [nth, read] of fields.entries()) setField(struct, names[nth] as string, read(position));
      return struct;
    };
  }

  private ofMaps(chunk: Chunk): CellReader {
    const [keyAt, valueAt] = this.fieldsOf(onlyChild(chunk));
    ensure(keyAt !== undefined && valueAt !== undefined, 'a map lacks its keys or values');
    const entriesAt = listReader(chunk, (position) => [keyAt(position), valueAt(position)] as const);
    return (position) => {
      const entries = entriesAt(position);
      const map = new Map(entries);
      if (map.size < entries.length) throw new Inexact('a map with a key twice', 'Declare the other columns.');
      return map;
    };
  }

  private ofKeys(chunk: Chunk): CellReader {
    const { dictionary } = chunk;
    ensure(dictionary !== undefined, 'a dictionary is missing');
    const entryAt = this.dictionaries.get(dictionary) ?? this.ofEntries(dictionary);
    this.dictionaries.set(dictionary, entryAt);
    const keys = ownValues(chunk);
    return (position) => entryAt(Number(keys[position]));
  }

  /** An entry is read when a row first has it, so one that no row has is no error. */
  private ofEntries(chunks: readonly Chunk[]): CellReader {
    const readers = chunks.map((chunk) => this.of(chunk));
    const read = (key: number): unknown => {
      let position = key;
      for (const [nth, { length }] of chunks.entries()) {
        if (position >= 0 && position < length) return (readers[nth] as CellReader)(position);
        position -= length;
      }
      throw new Damage('a key lies outside its dictionary');
    };
    const entries: unknown[] = [];
    return (key) => {
      entries[key] ??= read(key);
      return entries[key];
    };
  }
}

export function repeatedName(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.has(name) || !seen.add(name));
}

function onlyChild({ children: [child] }: Chunk): Chunk {
  ensure(child !== undefined, 'a list lacks its items');
  return child;
}

function fixedSizeOf(type: ArrowType): number {
  const size = type.listSize ?? type.byteWidth ?? type.stride;
  ensure(size !== undefined && size >= 0, 'a type has an impossible size');
  return size;
}

function bytesReader(chunk: Chunk): (position: number) => Uint8Array {
  const { typeId } = chunk.type;
  if (typeId === Type.Utf8View || typeId === Type.BinaryView) return viewReader(chunk);
  if (typeId === Type.FixedSizeBinary) {
    const size = fixedSizeOf(chunk.type);
    const bytes = valuesAs<Uint8Array>(chunk, Uint8Array, chunk.length * size);
    return (position) => bytes.subarray(position * size, (position + 1) * size);
  }
  const bytes = valuesAs<Uint8Array>(chunk, Uint8Array, chunk.values?.byteLength ?? 0);
  return rangeReader(chunk, bytes.length, (start, end) => bytes.subarray(start, end));
}

function textReader(bytesAt: (position: number) => Uint8Array): CellReader {
  return (position) => {
    const bytes = bytesAt(position);
    try {
      return UTF8.decode(bytes);
    } catch {
      throw new Damage('a text is not UTF-8');
    }
  };
}

function listReader<Item>(chunk: Chunk, itemAt: (position: number) => Item): (position: number) => Item[] {
  const total = onlyChild(chunk).length;
  const itemsIn = (start: number, end: number): Item[] => {
    const items: Item[] = [];
    for (let position = start; position < end; position++) items.push(itemAt(position));
    return items;
  };
  if (chunk.type.typeId !== Type.FixedSizeList) return rangeReader(chunk, total, itemsIn);
  const size = fixedSizeOf(chunk.type);
  ensure(chunk.length * size <= total, 'a list lacks its items');
  return (position) => itemsIn(position * size, (position + 1) * size);
}
