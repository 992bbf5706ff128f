import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { Decimal } from 'decimal.js';
import { decimal, from, json, oneOf, QuernError } from 'quern';
import { fromArrow } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { columnOf, expectError } from './support.js';

const vector = arrow.vectorFromArray;
const field = (name, type) => new arrow.Field(name, type, true);
const raw = (type, data, rest = {}) => arrow.makeVector(arrow.makeData({ type, data, length: data.length, ...rest }));
const bytesOf = (value) => arrow.tableToIPC(new arrow.Table({ value }));
const valuesOf = (input, type?) => [...fromArrow(input, type && { value: type })].map(({ value }) => value);

function decimals(scale, ...digits) {
  const words = BigUint64Array.from(digits.flatMap((value) => [value, value >> 64n]));
  return raw(new arrow.Decimal(scale, 38, 128), new Uint32Array(words.buffer), { length: digits.length });
}

const SAME = [
  [new arrow.Int8(), [-128, null, 127]],
  [new arrow.Uint16(), [0, 65_535, 3]],
  [new arrow.Uint32(), [2 ** 32 - 1, 0, null]],
  [new arrow.Int64(), [-(2n ** 63n), null, 1n]],
  [new arrow.Uint64(), [2n ** 64n - 1n, 0n, 1n]],
  [new arrow.Float16(), [1.5, null, -65_504]],
  [new arrow.Float32(), [0.5, Number.NaN, null]],
  [new arrow.Float64(), [0.1, -0, Number.POSITIVE_INFINITY]],
  [new arrow.Bool(), [true, null, false, true, true, false, null, true, false, true]],
  [new arrow.Null(), [null, null, null]],
  [new arrow.Utf8(), ['\ufeffé😀', '', null]],
  [new arrow.LargeUtf8(), ['a', null, 'a']],
  [new arrow.Utf8View(), ['short', 'longer than twelve bytes', null]],
  [new arrow.Binary(), [Uint8Array.of(1), null, Uint8Array.of(2, 3)]],
  [new arrow.FixedSizeBinary(2), [Uint8Array.of(1, 2), null, Uint8Array.of(3, 4)]],
  [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), ['b', null, 'a', 'b']],
  [new arrow.DateDay(), [new Date('1969-12-30'), null, new Date('2024-02-29')]],
  [new arrow.DateMillisecond(), [new Date('1969-12-30'), null, new Date('2024-02-29')]],
  [new arrow.TimeSecond(), [1, null, 86_399]],
  [new arrow.DurationNanosecond(), [1n, null, -5n]],
  [new arrow.List(field('item', new arrow.Int32())), [[1, null], null, [], [3]]],
  [new arrow.List(field('item', new arrow.List(field('item', new arrow.Utf8())))), [[['a'], []], [null], [['b']]]],
  [new arrow.FixedSizeList(2, field('item', new arrow.Float64())), [[1, 2], [3, 4], null]],
  [
    new arrow.Struct([field('n', new arrow.Int64()), field('ok', new arrow.Bool())]),
    [{ n: 1n, ok: true }, null, { n: null, ok: false }],
  ],
  [
    new arrow.Map_(
      field('entries', new arrow.Struct([field('key', new arrow.Utf8()), field('value', new arrow.Int32())])),
    ),
    [new Map([['a', 1]]), null, new Map([['b', 2]])],
  ],
];

describe('what apache-arrow writes', () => {
  it.each(SAME)('%s, as a stream, a file, a table, a slice and several batches', (type, values) => {
    const written = new arrow.Table({ value: vector(values, type) });
    const stream = arrow.tableToIPC(written, 'stream');
    const read = flechette.tableFromIPC(stream, { useDate: true, useBigInt: true });
    for (const input of [stream, arrow.tableToIPC(written, 'file'), written, read]) {
      expect(valuesOf(input)).toStrictEqual(values);
    }
    // apache-arrow cannot read back a slice of views that it has written.
    const rest = new arrow.Table({ value: vector(values.slice(1), type) });
    for (const input of [written.slice(1).concat(written), arrow.tableToIPC(rest.concat(written))]) {
      expect(valuesOf(input)).toStrictEqual([...values.slice(1), ...values]);
    }
    expect(valuesOf(written.slice(0, 0))).toEqual([]);
  });

  it.each([
    [arrow.TimeUnit.SECOND, 1n, 1000],
    [arrow.TimeUnit.MILLISECOND, 1n, 1],
    [arrow.TimeUnit.MICROSECOND, 1000n, 1],
    [arrow.TimeUnit.NANOSECOND, 1_000_000n, 1],
  ])('timestamps in unit %s', (unit, ticks, milliseconds) => {
    const counts = [-1, 0, 1_700_000_000_123];
    const stored = BigInt64Array.from(counts, (count) => BigInt(count) * ticks);
    const bytes = bytesOf(raw(new arrow.Timestamp(unit, 'Asia/Tokyo'), stored));
    expect(valuesOf(bytes)).toEqual(counts.map((count) => new Date(count * milliseconds)));
    expect(valuesOf(bytes, 'bigint')).toEqual([...stored]);
  });

  it('dictionaries with repeated entries and nulls, which differ between batches', () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const batch = (entries, ...keys) =>
      new arrow.Table({ value: raw(type, Int32Array.from(keys), { dictionary: vector(entries, new arrow.Utf8()) }) });
    const both = batch(['a', null, 'a', 'unused'], 0, 1, 2).concat(batch(['b', 'a'], 1, 0));
    for (const input of [both, arrow.tableToIPC(both)]) {
      expect(valuesOf(input)).toEqual(['a', null, 'a', 'a', 'b']);
      expect(columnOf(fromArrow(input), 'value').dictionary).toEqual(['a', 'b']);
      expect(from(fromArrow(input)).where('value', '=', 'a').count()).toBe(3);
    }
  });

  it('decimals, as numbers or in the declared class', () => {
    expect(valuesOf(bytesOf(decimals(2, 110n, -5n, 0n, 10n ** 30n)))).toEqual([1.1, -0.05, 0, 1e28]);
    const long = bytesOf(decimals(2, -1234567890123456789012n));
    expect(valuesOf(long, decimal(Decimal))).toEqual([new Decimal('-12345678901234567890.12')]);
    expectError(() => fromArrow(long), 'COLUMN_MISMATCH', /column value has the decimal .*decimal\(Decimal\)/);
  });
});

describe('copying', () => {
  const bytes = arrow.tableToIPC(new arrow.Table({ n: vector([7, null], new arrow.Int32()), big: vector([1n, 2n]) }));

  it('leaves the numbers of one batch where they are', () => {
    for (const held of [fromArrow(bytes), fromArrow(bytes, { n: 'number?', big: 'bigint' })]) {
      expect(columnOf(held, 'n').values.buffer).toBe(bytes.buffer);
      expect(columnOf(held, 'big').values.buffer).toBe(bytes.buffer);
      expect(columnOf(held, 'n').span).toEqual({ min: 7, max: 7 });
    }
  });

  it('copies bytes that are not aligned, or are to be shared', () => {
    const shared = fromArrow(bytes, { shared: true });
    expect(columnOf(shared, 'n').values.buffer).toBeInstanceOf(SharedArrayBuffer);
    for (const held of [shared, fromArrow(Uint8Array.of(0, ...bytes).subarray(1)), fromArrow(bytes.slice().buffer)]) {
      expect([...held]).toEqual([
        { n: 7, big: 1n },
        { n: null, big: 2n },
      ]);
    }
  });
});

describe('declared columns', () => {
  it('choose columns, and convert them exactly', () => {
    const written = new arrow.Table({
      id: vector([5n, null]),
      small: vector([1, 2], new arrow.Int8()),
      meta: vector(['{"a":1}', '[]']),
      unread: raw(new arrow.IntervalYearMonth(), Int32Array.of(1, 2)),
    });
    expect([...fromArrow(written, { small: 'bigint', id: 'number?', meta: json() })]).toStrictEqual([
      { small: 1n, id: 5, meta: { a: 1 } },
      { small: 2n, id: undefined, meta: [] },
    ]);
    expectError(() => fromArrow(written), 'COLUMN_MISMATCH', /column unread has the type Interval/);
    expectError(() => fromArrow(written, { ID: 'number' }), 'COLUMN_MISMATCH', /no column ID\. The data has id, small/);
  });

  it.each([
    [vector([1n, 2n ** 53n + 1n]), 'number', 'too large for a number'],
    [vector([1, null]), 'number', "Declare it as 'number\\?'"],
    [vector(['a', 'c']), oneOf('a', 'b'), 'is not one of'],
    [raw(new arrow.TimestampMicrosecond(), BigInt64Array.of(0n, 1n)), undefined, 'only whole milliseconds'],
    [raw(new arrow.TimestampSecond(), BigInt64Array.of(0n, 2n ** 60n)), undefined, 'beyond the range of a Date'],
  ])('name the row and column of a value that cannot be given: %#', (values, type, problem) => {
    const message = new RegExp(`index 1, column value has .*${problem}`);
    expectError(() => valuesOf(bytesOf(values), type), 'COLUMN_MISMATCH', message);
  });
});

describe('bad input', () => {
  const written = new arrow.Table({
    n: vector([1.5, null, 3]),
    text: vector(['a', 'bc', 'é'], new arrow.Utf8()),
    coded: vector(['x', 'y', 'x']),
    list: vector([[1], [], [2, 3]], new arrow.List(field('item', new arrow.Int32()))),
  });

  it.each(['stream', 'file'])('refuses a %s that is cut anywhere', (format) => {
    const bytes = arrow.tableToIPC(written.concat(written), format);
    for (let end = 0; end < bytes.length; end++) {
      expectError(() => fromArrow(bytes.subarray(0, end)), 'BAD_ARROW', /cut or damaged/);
    }
  });

  it.each(['stream', 'file'])('gives all the rows or its own error, whichever byte of a %s is damaged', (format) => {
    const bytes = arrow.tableToIPC(written, format);
    const outcomes = new Set();
    for (let position = 0; position < bytes.length; position++) {
      for (const flip of [0x01, 0x40, 0xff]) {
        try {
          outcomes.add([...fromArrow(bytes.with(position, bytes[position] ^ flip))].length);
        } catch (error) {
          outcomes.add(error instanceof QuernError ? 'refused' : `byte ${position}: ${error}`);
        }
      }
    }
    expect(outcomes).toEqual(new Set([3, 'refused']));
  });

  it('refuses other bytes and values, and two streams in a row', () => {
    const stream = arrow.tableToIPC(written);
    expectError(() => fromArrow(Buffer.from('id,name\n1,Ada\n')), 'BAD_ARROW', /not Arrow data/);
    expectError(() => fromArrow(Buffer.concat([stream, stream])), 'BAD_ARROW', /more follows/);
    expectError(() => fromArrow('flights.arrow'), 'BAD_ARGUMENT', /Pass a Uint8Array/);
  });

  it('refuses two columns of one name', () => {
    const column = flechette.columnFromArray([1]);
    const twice = flechette.tableFromColumns([
      ['a', column],
      ['a', column],
    ]);
    expectError(() => fromArrow(twice), 'COLUMN_MISMATCH', /two columns are named a/);
  });

  it('refuses big-endian data', () => {
    // Neither library writes it. This is a schema with only that field, and then the end of the stream.
    const message = [16, 10 | (12 << 16), 4 | (6 << 16), 8, 12, 4 | (1 << 16), 12, 6 | (8 << 16), 4, 8, 1, 0];
    const bytes = Int32Array.of(-1, 4 * message.length, ...message, -1, 0);
    expectError(() => fromArrow(bytes), 'BAD_ARROW', /big-endian/);
  });

  it('reads compressed data only with a codec', () => {
    const codec = flechette.CompressionType.ZSTD;
    const values = new Array(100).fill(0.5);
    // Any pair of functions will do, as both sides are given them.
    const standIn = { encode: brotliCompressSync, decode: (bytes) => new Uint8Array(brotliDecompressSync(bytes)) };
    flechette.setCompressionCodec(codec, standIn);
    const bytes = flechette.tableToIPC(flechette.tableFromArrays({ value: values }), { codec });
    expect(valuesOf(bytes)).toEqual(values);
    flechette.setCompressionCodec(codec, null);
    expectError(() => fromArrow(bytes), 'BAD_ARROW', /compressed with Zstandard/);
  });
});
