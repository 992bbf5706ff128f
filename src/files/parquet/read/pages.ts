// Decodes the pages of one chunk. Values are converted one at a time, so that only a batch of them exists as objects.
import type { ColumnDecoder, DataPageHeader, Encoding, PageHeader, ParquetType } from 'hyparquet/src/types.js';
import { type Decompress, decompressorOf } from './codecs.js';
import { Damage, decoding, ensure } from './faults.js';
import { type Chunk, type ParquetFile, viewOf } from './open-file.js';
import { readRuns } from './runs.js';
import type { Leaf } from './schema.js';
import { StoredPages } from './stored-pages.js';
import type { Convert } from './values.js';

export interface Page {
  /** How many levels it has. Only the highest definition level has a value. */
  readonly count: number;
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  readonly nextValue: () => unknown;
}

interface Parts {
  readonly count: number;
  readonly encoding: Encoding;
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
  readonly values: Uint8Array;
}

/** A multiple of eight, which booleans need. */
const PLAIN_VALUES_AT_ONCE = 512;
const LENGTH_BYTES = 4;
const BAD_HEADER = 'the header of a page is wrong';

export class Pages {
  /** How many levels the pages to come have. */
  left: number;
  private readonly stored: StoredPages;
  private decompress: Decompress | undefined;
  private entryAt: ((key: number) => unknown) | undefined;

  constructor(
    private readonly file: ParquetFile,
    private readonly chunk: Chunk,
    private readonly leaf: Leaf,
    private readonly convert: Convert,
  ) {
    this.left = chunk.valueCount;
    this.stored = new StoredPages(file, chunk);
  }

  async next(): Promise<Page> {
    this.decompress ??= await decompressorOf(this.chunk.codec, this.file);
    while (true) {
      const { header, bytes } = await this.stored.next();
      if (header.type === 'INDEX_PAGE') continue;
      if (header.type === 'DATA_PAGE_V2') return this.decode(await this.partsOfV2(header, bytes, this.decompress));
      const whole = await this.decompress(bytes, header.uncompressed_page_size);
      if (header.type !== 'DICTIONARY_PAGE') return this.decode(this.partsOfV1(header, whole));
      this.entryAt = this.dictionary(header, whole);
    }
  }

  /** The levels are compressed with the values, and each kind has its length in front. */
  private partsOfV1({ data_page_header: header }: PageHeader, bytes: Uint8Array): Parts {
    ensure(header !== undefined, BAD_HEADER);
    let rest = bytes;
    const levels = (max: number, encoding: Encoding): Uint8Array => {
      if (max === 0) return new Uint8Array();
      ensure(encoding === 'RLE' && rest.length >= LENGTH_BYTES, 'the levels of a page cannot be decoded');
      const end = LENGTH_BYTES + viewOf(rest).getUint32(0, true);
      const taken = rest.subarray(LENGTH_BYTES, end);
      rest = rest.subarray(end);
      return taken;
    };
    const repetitions = levels(this.leaf.maxRepetition, header.repetition_level_encoding);
    const definitions = levels(this.leaf.maxDefinition, header.definition_level_encoding);
    return { count: header.num_values, encoding: header.encoding, repetitions, definitions, values: rest };
  }

  private async partsOfV2(page: PageHeader, bytes: Uint8Array, decompress: Decompress): Promise<Parts> {
    const header = page.data_page_header_v2;
    ensure(header !== undefined, BAD_HEADER);
    const split = header.repetition_levels_byte_length;
    const end = split + header.definition_levels_byte_length;
    ensure(split >= 0 && split <= end && end <= bytes.length, BAD_HEADER);
    const rest = bytes.subarray(end);
    return {
      count: header.num_values,
      encoding: header.encoding,
      repetitions: bytes.subarray(0, split),
      definitions: bytes.subarray(split, end),
      values: header.is_compressed ? await decompress(rest, page.uncompressed_page_size - end) : new Uint8Array(rest),
    };
  }

  private decode(parts: Parts): Page {
    const { count } = parts;
    const { maxDefinition, maxRepetition } = this.leaf;
    ensure(count >= 0 && count <= this.left, 'a page has more values than its column');
    this.left -= count;
    return decoding('a page', () => {
      const levels = (bytes: Uint8Array, max: number): Uint8Array =>
        readRuns(bytes, 32 - Math.clz32(max), new Uint8Array(count), this.file.library);
      const definitions = levels(parts.definitions, maxDefinition);
      let present = 0;
      for (let at = 0; at < count; at++) if (definitions[at] === maxDefinition) present++;
      const nextValue = present === 0 ? noValue : this.valueReader(parts, present);
      return { count, definitions, repetitions: levels(parts.repetitions, maxRepetition), nextValue };
    });
  }

  private valueReader({ encoding, values: bytes }: Parts, count: number): () => unknown {
    const { library } = this.file;
    const { convert, entryAt } = this;
    const { element } = this.leaf;
    let at = 0;
    if (encoding === 'PLAIN') {
      const next = this.plainReader(bytes, count);
      return () => convert(next());
    }
    if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
      ensure(entryAt !== undefined && bytes.length > 0, 'a dictionary is missing');
      const keys = readRuns(bytes.subarray(1), bytes[0] as number, new Uint32Array(count), library);
      return () => entryAt(keys[at++] as number);
    }

    let values: ArrayLike<unknown>;
    if (encoding === 'RLE') {
      ensure(element.type === 'BOOLEAN', BAD_HEADER);
      values = readRuns(bytes.subarray(LENGTH_BYTES), 1, new Uint8Array(count), library);
    } else {
      // With no path, it looks for no levels.
      const column = { type: element.type, element, schemaPath: [] } as unknown as ColumnDecoder;
      values = library.readDataPage(bytes, { num_values: count, encoding } as DataPageHeader, column).dataPage;
    }
    return () => convert(values[at++] as never);
  }

  private plainReader(bytes: Uint8Array, count: number): () => never {
    const { type, type_length: length } = this.leaf.element;
    const reader = { view: viewOf(bytes), offset: 0 };
    let left = count;
    let values: ArrayLike<unknown> = [];
    let at = 0;
    const readMore = (): void => {
      const taken = Math.min(left, PLAIN_VALUES_AT_ONCE);
      values = this.file.library.readPlain(reader, type as ParquetType, taken, length);
      left -= taken;
      at = 0;
    };
    return () => {
      if (at === values.length) decoding('a page', readMore);
      return values[at++] as never;
    };
  }

  /** An entry is converted when a row first has it, so one that no row has is no error. */
  private dictionary({ dictionary_page_header: header }: PageHeader, bytes: Uint8Array): (key: number) => unknown {
    ensure(header !== undefined && header.num_values >= 0 && header.num_values <= bytes.length * 8, BAD_HEADER);
    const { type, type_length: length } = this.leaf.element;
    const stored: ArrayLike<unknown> = decoding('a dictionary', () =>
      this.file.library.readPlain({ view: viewOf(bytes), offset: 0 }, type as ParquetType, header.num_values, length),
    );
    const converted = new Array<unknown>(stored.length);
    return (key) => {
      const known = converted[key];
      if (known !== undefined) return known;
      ensure(key < stored.length, 'a key lies outside its dictionary');
      const value = this.convert(stored[key] as never);
      // Rows must not share what can be changed, such as a date.
      if (typeof value !== 'object') converted[key] = value;
      return value;
    };
  }
}

export function noValue(): never {
  throw new Damage('a column has too few values');
}
