import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import zlib from 'node:zlib';
import Big from 'big.js';
import fc from 'fast-check';
import { decimal, from, json, oneOf, optional } from 'quern';
import { parquet, writeParquet } from 'quern/node';
import { expect, test } from 'vitest';
import { folder, freshPath } from '../node/files.js';
import { ask, failureOf } from './duckdb.js';

async function saved(rows, options?) {
  const path = freshPath('out.parquet');
  expect(await writeParquet(from(rows), path, options)).toBe(rows.length);
  return path;
}

const typesIn = async (path) =>
  Object.fromEntries((await ask(`DESCRIBE FROM '${path}'`)).map((row) => [row.column_name, row.column_type]));

/** A row that fills a row group by itself. */
const FILLER = { filler: 'x'.repeat(16 * 1024 * 1024) };
const afterFirstGroup = (first, late) => [{ ...FILLER, ...first }, late];

const ROWS = [
  {
    text: 'é😀',
    n: NaN,
    big: -(2n ** 63n),
    huge: 2n ** 64n - 1n,
    flag: true,
    at: new Date(-1),
    list: [1, null],
    nested: { a: [{ b: 'x' }] },
  },
  { text: '', n: -0, big: 2n ** 53n + 1n, huge: 0n, flag: false, at: new Date(2e12), list: [], nested: { a: null } },
  { text: null, n: null, big: null, huge: null, flag: null, at: null, list: null, nested: null },
];

const CODECS = { snappy: 'SNAPPY', gzip: 'GZIP', none: 'UNCOMPRESSED', ...(zlib.zstdCompressSync && { zstd: 'ZSTD' }) };

test.each(Object.entries(CODECS))('DuckDB reads what is written with %s', async (compression, codec) => {
  const rows = Array.from({ length: 50 }, () => ROWS).flat();
  const path = await saved(rows, { compression });
  expect(await ask(`FROM '${path}'`)).toEqual(rows);
  expect(await parquet(path).toArray()).toStrictEqual(rows);
  expect(await ask(`SELECT DISTINCT compression FROM parquet_metadata('${path}')`)).toEqual([{ compression: codec }]);
  expect(await typesIn(path)).toEqual({
    text: 'VARCHAR',
    n: 'DOUBLE',
    big: 'BIGINT',
    huge: 'UBIGINT',
    flag: 'BOOLEAN',
    at: 'TIMESTAMP WITH TIME ZONE',
    list: 'DOUBLE[]',
    nested: 'STRUCT(a STRUCT(b VARCHAR)[])',
  });
});

test.runIf(!zlib.zstdCompressSync)('a Node without zstd says so', async () => {
  await expect(saved(ROWS, { compression: 'zstd' })).rejects.toThrow('needs Node 22.15');
});

test('decimals, long bigints, maps and bytes keep their values', async () => {
  const rows = [
    {
      price: new Big('-1234567890123456789.01'),
      long: -(10n ** 37n),
      map: new Map([[1n, [new Big('1e-12')]]]),
      bytes: Uint8Array.of(255),
    },
    { price: new Big('1e3'), long: 1n, map: new Map(), bytes: new Uint8Array() },
  ];
  const path = await saved(rows);
  expect(await ask(`SELECT CAST(COLUMNS(*) AS varchar) FROM '${path}'`)).toEqual([
    {
      price: '-1234567890123456789.010000000',
      long: String(-(10n ** 37n)),
      map: '{1=[0.000000000001]}',
      bytes: '\\xFF',
    },
    { price: '1000.000000000', long: '1', map: '{}', bytes: '' },
  ]);
  const columns = { price: decimal(Big), long: 'bigint', map: json(), bytes: json() };
  expect(await parquet(path, { columns }).first()).toStrictEqual({ ...rows[0], map: new Map([[1n, [1e-12]]]) });
});

test('declared columns are all that is written, and have their types even without rows', async () => {
  const columns = { id: 'bigint', state: oneOf('new'), tags: 'string[]?', price: optional(decimal(Big)), meta: json() };
  const types = { id: 'BIGINT', state: 'VARCHAR', tags: 'VARCHAR[]', price: 'DECIMAL(38,9)', meta: 'JSON' };
  const rows = [
    { id: 1n, state: 'new', tags: ['a'], price: new Big('1.5'), meta: { a: [1, 'b'] } },
    { id: 2n, state: 'new', tags: undefined, price: undefined, meta: null },
  ];
  for (const given of [rows, []]) {
    const path = await saved(
      given.map((row) => ({ ...row, other: Symbol() })),
      { columns },
    );
    expect(await typesIn(path)).toEqual(types);
    expect(await parquet(path, { columns }).toArray()).toStrictEqual(given);
  }
  expect(await parquet(await saved([]), { columns }).toArray()).toEqual([]);
});

test('the statistics do not hide NaN from DuckDB', async () => {
  const path = await saved([{ n: 1 }, { n: NaN }, { n: 2 }]);
  expect(await ask(`FROM '${path}' WHERE n > 5`)).toEqual([{ n: NaN }]);
});

test('a column that has only nulls in the first row group takes its type from a later one', async () => {
  const late = {
    text: 'a',
    flag: true,
    at: new Date(5),
    big: 2n ** 63n,
    price: new Big('1e-20'),
    list: ['b'],
    never: null,
  };
  const first = { ...Object.fromEntries(Object.keys(late).map((name) => [name, null])), list: [null] };
  const path = await saved(afterFirstGroup(first, late));
  const expected = [first, { ...late, price: 1e-20 }];
  expect(await ask(`SELECT num_row_groups AS n FROM parquet_file_metadata('${path}')`)).toEqual([{ n: 2n }]);
  expect(await ask(`SELECT * EXCLUDE filler FROM '${path}'`)).toEqual(expected);
  expect(await parquet(path).omit('filler').toArray()).toEqual(expected);
});

test('a row that its source changes later is written as it was', async () => {
  const row = { at: new Date(0), list: [0] };
  const path = freshPath('out.parquet');
  const rows = from([1, 2]).map((n) => {
    row.at.setTime(n);
    row.list[0] = n;
    return row;
  });
  await writeParquet(rows, path);
  expect(await parquet(path).toArray()).toEqual([1, 2].map((n) => ({ at: new Date(n), list: [n] })));
});

const endless = { name: 'a' };
endless.self = endless;

test.each([
  ['mixed types', () => [{ a: 1 }, { a: '2' }], 'row 2 has in column a "2" among numbers'],
  ['a late type', () => afterFirstGroup({ a: [1] }, { a: [1n] }), 'row 2 has in column a 1n among numbers'],
  ['a late field', () => afterFirstGroup({}, { b: 1 }), 'row 2 has the new field b'],
  ['a late inner field', () => afterFirstGroup({ a: { b: 1 } }, { a: { c: 1 } }), 'the new field c'],
  ['a late list', () => afterFirstGroup({ a: null }, { a: [1] }), 'after only nulls'],
  ['late places', () => afterFirstGroup({ a: new Big(1) }, { a: new Big('1e-10') }), '9 of them after the point'],
  ['a late large bigint', () => afterFirstGroup({ a: 1n }, { a: 2n ** 63n }), 'beyond the 64 bits'],
  ['a huge bigint', () => [{ a: 10n ** 38n }], 'beyond 38 digits'],
  ['a huge decimal', () => [{ a: new Big('1e30') }, { a: new Big('1e-10') }], 'holds 38 digits'],
  ['an invalid date', () => [{ a: new Date(NaN) }], 'an invalid date'],
  ['half a pair', () => [{ a: ['\uD83D'] }], 'half of a surrogate pair'],
  ['a Set', () => [{ a: new Set([1]) }], 'Parquet has no type'],
  ['a cycle', () => [{ a: endless }], 'is circular'],
  ['a cycle in JSON', () => [{ a: endless }], 'is circular', { a: json() }],
  ['empty objects', () => [{ a: {} }], 'column a has only objects without fields'],
  ['no fields', () => [{}], 'no fields'],
  ['a number for a row', () => [1], 'row 1 is 1'],
  ['a promise for a row', () => [{ a: 1 }, Promise.resolve({ a: 2 })], 'mapAsync'],
  ['a missing value', () => [{}], "Declare it as 'number?'", { a: 'number' }],
  ['another type than declared', () => [{ a: '1' }], '"1", which is not a number', { a: 'number' }],
])('%s is an error, and the old file stays', async (_, rows, problem, columns?) => {
  const path = freshPath('out.parquet');
  writeFileSync(path, 'old');
  const given = rows();
  const query = from(given.keys()).map((position) => ({ row: given[position] }));
  const error = await failureOf(writeParquet(query.map('row'), path, { columns }));
  expect(error).toMatchObject({ code: 'BAD_ROW', message: expect.stringContaining(problem) });
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a query may read the file that it rewrites', async () => {
  const path = await saved([{ a: 1 }, { a: 2 }]);
  await writeParquet(parquet(path).where('a', '>', 1), path);
  expect(await parquet(path).toArray()).toEqual([{ a: 2 }]);
});

test.each([
  [from([]), 'out.csv', {}, 'the name of another format'],
  [from([]), 'out.parquet.gz', {}, 'compressed inside'],
  [from([]), 'out.parquet', { compression: 'lzo' }, "Give 'snappy'"],
  [[{ a: 1 }], 'out.parquet', {}, 'writeParquet'],
])('a wrong argument is refused (%#)', async (query, name, options, problem) => {
  await expect(writeParquet(query, freshPath(name), options)).rejects.toThrow(problem);
});

test('values of any shape come back, from Quern and from DuckDB', async () => {
  const leaves = [
    fc.double(),
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.boolean(),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  ];
  const orNull = (values) => fc.option(values, { freq: 4 });
  const { shape } = fc.letrec((tie) => ({
    shape: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves).map(orNull),
      tie('shape').map((item) => orNull(fc.array(item, { maxLength: 3 }))),
      fc
        .tuple(tie('shape'), tie('shape'))
        .map(([a, b]) => orNull(fc.record({ a, valueOf: b }, { noNullPrototype: true }))),
    ),
  }));
  const tables = shape.chain((v) =>
    fc.array(fc.record({ v }, { noNullPrototype: true }), { minLength: 1, maxLength: 40, size: 'max' }),
  );
  const comesBack = fc.asyncProperty(tables, async (rows) => {
    const path = await saved(rows);
    expect(await parquet(path).toArray()).toEqual(rows);
    expect(await ask(`FROM '${path}'`)).toEqual(rows);
  });
  await fc.assert(comesBack, { seed: 19, numRuns: 300 });
});
