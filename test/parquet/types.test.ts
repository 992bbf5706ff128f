// Files that DuckDB wrote, with every type.
import Big from 'big.js';
import { decimal, json, oneOf, optional } from 'quern';
import { parquet } from 'quern/node';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ask, failureOf, written } from './duckdb.js';

const fileOf = (type, values, settings?) =>
  written(`SELECT CAST(unnest([${values.map((value) => `CAST(${value} AS ${type})`)}]) AS ${type}) AS v`, settings);
const valuesOf = (path, type?) =>
  parquet(path, { columns: type && { v: type } })
    .map('v')
    .toArray();
const day = (text) => new Date(text);

const AS_STORED = [
  ['boolean', ['true', 'false'], [true, false]],
  ['tinyint', ['-128', '127'], [-128, 127]],
  ['utinyint', ['255'], [255]],
  ['integer', ['-2147483648', '2147483647'], [-(2 ** 31), 2 ** 31 - 1]],
  ['uinteger', ['4294967295', '0'], [2 ** 32 - 1, 0]],
  ['bigint', ['-9223372036854775808', '9007199254740993'], [-(2n ** 63n), 2n ** 53n + 1n]],
  ['ubigint', ['18446744073709551615'], [2n ** 64n - 1n]],
  ['float', ['0.1', "'nan'"], [Math.fround(0.1), NaN]],
  ['double', ["'nan'", "'-inf'", "'-0.0'", '5e-324'], [NaN, -Infinity, -0, 5e-324]],
  ['decimal(4, 1)', ['0.3', '-999.9'], [0.3, -999.9]],
  ['decimal(18, 2)', ['-0.07', '1234567890123456.5'], [-0.07, 1234567890123456.5]],
  ['decimal(38, 20)', ['-1.1', '123456.789'], [-1.1, 123456.789]],
  ['varchar', ["''", "'\uFEFFé😀'"], ['', '\uFEFFé😀']],
  ["enum('b', 'a')", ["'a'", "'b'"], ['a', 'b']],
  ['json', [`'{"id": 12345678901234567890}'`], ['{"id": 12345678901234567890}']],
  ['uuid', ["'f0e1d2c3-0000-4000-8000-0123456789ab'"], ['f0e1d2c3-0000-4000-8000-0123456789ab']],
  ['blob', ["'\\xFF\\x00'"], [Uint8Array.of(255, 0)]],
  ['date', ["'2024-02-29'", "'1600-01-01'"], [day('2024-02-29'), day('1600-01-01')]],
  ['timestamp_s', ["'1969-12-31 23:59:59'"], [new Date(-1000)]],
  ['timestamp_ms', ["'1969-12-31 23:59:59.999'"], [new Date(-1)]],
  ['timestamp', ["'9999-12-31 23:59:59.999'"], [day('9999-12-31T23:59:59.999Z')]],
  ['timestamp_ns', ["'2024-01-31 12:00:00.123'"], [day('2024-01-31T12:00:00.123Z')]],
  ['timestamptz', ["'2024-01-31 12:00:00+02'"], [day('2024-01-31T10:00Z')]],
  ['time', ["'00:00:01.000002'"], [1_000_002n]],
  ['interval', ["'1 month 2 days 3 milliseconds'"], [{ months: 1, days: 2, milliseconds: 3 }]],
  ['integer[]', ['[1, NULL]', '[]', '[NULL]'], [[1, null], [], [null]]],
  ['varchar[][]', ["[['a'], [], NULL, ['b', 'c']]", '[[]]'], [[['a'], [], null, ['b', 'c']], [[]]]],
  ['map(integer, varchar)', ["MAP {2: 'b', 1: NULL}", 'MAP {}'], [new Map().set(2, 'b').set(1, null), new Map()]],
  [
    'struct(a struct(b date), "a.b" bigint[])[]',
    [`[{a: {b: '2024-01-01'}, "a.b": [1]}, NULL, {a: NULL, "a.b": []}, {a: {b: NULL}, "a.b": NULL}]`],
    [[{ a: { b: day('2024-01-01') }, 'a.b': [1n] }, null, { a: null, 'a.b': [] }, { a: { b: null }, 'a.b': null }]],
  ],
];

describe.each(['V1', 'V2'])('in version %s of the format', (version) => {
  test.each(AS_STORED)('%s is given as it is stored', async (type, values, expected) => {
    const path = await fileOf(type, ['NULL', ...values, 'NULL'], `PARQUET_VERSION ${version}`);
    expect(await valuesOf(path)).toStrictEqual([null, ...expected, null]);
  });

  test.each(['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'])(
    '%s gives what DuckDB does',
    async (codec) => {
      const path = await written(
        `SELECT i, CAST(i * 7 % 1000 AS integer) AS few, hash(i) AS large, i / 7 AS part, i % 3 = 0 AS flag,
         CASE WHEN i % 5 > 0 THEN md5(CAST(i AS varchar)) END AS text, 'kind ' || i % 4 AS kind,
         CAST('2024-01-01' AS timestamp) + to_seconds(i) AS "at", range(i % 4) AS list, {x: i % 2, y: [kind]} AS nested
       FROM range(5000) AS numbers(i)`,
        `COMPRESSION ${codec}, ROW_GROUP_SIZE 2048, PARQUET_VERSION ${version}`,
      );
      expect(await parquet(path).toArray()).toEqual(await ask(`FROM '${path}'`));
    },
  );
});

test.each([
  ['bigint', ['-9007199254740991'], 'number', [-9007199254740991]],
  ['uinteger', ['4294967295'], 'bigint', [4294967295n]],
  ['ubigint', ['18446744073709551615'], decimal(Big), [new Big('18446744073709551615')]],
  ['decimal(38, 0)', [`-${'9'.repeat(38)}`], 'bigint', [1n - 10n ** 38n]],
  [
    'decimal(38, 10)',
    ['-0.0000000001', '12345678901234567890.5'],
    decimal(Big),
    ['-1e-10', '12345678901234567890.5'].map((text) => new Big(text)),
  ],
  ['timestamp_ns', ["'1970-01-01 00:00:00.000000001'"], 'bigint', [1n]],
  ['integer', ['NULL', '1'], 'number?', [undefined, 1]],
  ['blob', ["'abc'"], 'string', ['abc']],
  ['varchar', ["'paid'"], oneOf('new', 'paid'), ['paid']],
  ['bigint[]', ['[1, 2]', '[]', 'NULL'], 'number[]?', [[1, 2], [], undefined]],
  ['json', [`'{"a": "1"}'`, 'NULL'], optional(json(z.object({ a: z.coerce.number() }))), [{ a: 1 }, undefined]],
  ['struct(a integer)', ['{a: 1}'], json(z.object({ a: z.number() })), [{ a: 1 }]],
])('%s is given as declared (%#)', async (type, values, declared, expected) => {
  expect(await valuesOf(await fileOf(type, values), declared)).toStrictEqual(expected);
});

test.each([
  [
    'bigint',
    '9007199254740993',
    'number',
    "9007199254740993 is too large for a number. Declare the column as 'bigint'",
  ],
  ['decimal(38, 0)', '12345678901234567000', undefined, "too many digits for a number. Declare the column as 'bigint'"],
  ['decimal(38, 20)', '0.10000000000000000001', 'number', '0.10000000000000000001 has too many digits'],
  ['decimal(4, 1)', '1.5', 'bigint', '1.5 is not a whole number'],
  ['timestamp', "'1969-12-31 23:59:59.999999'", undefined, '-1 microseconds since 1970 is finer than'],
  ['timestamp_ns', "'1970-01-01 00:00:00.000001'", 'date', "Declare the column as 'bigint' to get the nanoseconds"],
  ['timestamp', "'infinity'", 'date', 'beyond the range of a Date'],
  ['date', "'infinity'", undefined, 'beyond the range of a Date'],
  ['integer', 'NULL', 'number', "Declare it as 'number?'"],
  ['varchar', "'lost'", oneOf('new'), '"lost" is not one of "new"'],
  ['varchar', "'{'", json(), 'is not JSON'],
  ['integer[]', '[1, NULL]', 'number[]', 'has a null in it'],
  ['blob', "'\\xFF'", 'string', 'not UTF-8'],
  ['struct(a integer)', '{a: 1}', json(z.object({ a: z.string() })), 'refused by the schema at a'],
])('the %s %s is refused, and its column named', async (type, value, declared, problem) => {
  const error = await failureOf(valuesOf(await fileOf(type, [value]), declared));
  expect(error).toMatchObject({ code: 'FILE_ROW', column: 'v' });
  expect(error.message).toContain('column v: in row 1, ');
  expect(error.message).toContain(problem);
});

test.each([
  ['varchar', "'1'", 'number', "it is declared as 'number', but holds text. Declare it as 'string'."],
  ['double', '1', 'bigint', 'holds floating-point numbers'],
  ['double', '1', decimal(Big), 'holds floating-point numbers'],
  ['integer', '1', 'number[]', 'holds integers'],
  ['varchar[]', "['a']", 'string', "holds lists of text. Declare it as 'string[]' or json()."],
  ['integer[][]', '[[1]]', 'number[]', 'holds lists of lists of integers. Declare it as json().'],
  ['variant', '1', undefined, 'holds variants'],
])('a column of %s is refused under another type (%#)', async (type, value, declared, problem) => {
  const error = await failureOf(valuesOf(await fileOf(type, [value]), declared));
  expect(error).toMatchObject({ code: 'FILE_HEADER', column: 'v' });
  expect(error.message).toContain(problem);
});

test('the rows ahead of a bad value are given, and a column that is not read holds nothing up', async () => {
  const path = await written(
    'SELECT i, CASE WHEN i = 3000 THEN 9007199254740993 ELSE 0 END AS v FROM range(4000) AS numbers(i)',
    'ROW_GROUP_SIZE 2048',
  );
  const rows = parquet(path, { columns: { i: 'number', v: 'number' } });
  expect(await rows.limit(3000).sum('v')).toBe(0);
  await expect(rows.sum('v')).rejects.toThrow('in row 3001,');
  expect(await rows.max('i')).toBe(3999);
});

test('rows share no date, and a field may have any name', async () => {
  const path = await written(`SELECT DATE '2024-01-01' AS day, {"__proto__": 1} AS "__proto__" FROM range(100)`);
  const [first, second] = await parquet(path).toArray();
  expect(first.day).not.toBe(second.day);
  expect(JSON.stringify(first)).toBe('{"day":"2024-01-01T00:00:00.000Z","__proto__":{"__proto__":1}}');
});
