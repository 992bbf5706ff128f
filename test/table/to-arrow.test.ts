import * as arrow from 'apache-arrow';
import Big from 'big.js';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { decimal, from, json, oneOf, optional } from 'quern';
import { fromArrow, table, toArrow } from 'quern/table';
import { expect, it } from 'vitest';
import { expectError } from './support.js';

const rowsOf = (values) => values.map((value) => ({ value }));
const typesOf = (bytes) => arrow.tableFromIPC(bytes).schema.fields.map(({ type }) => String(type));

/** What apache-arrow read, as plain values. */
function plain(value, type) {
  if (value === null) return null;
  if (arrow.DataType.isTimestamp(type)) return new Date(value);
  if (arrow.DataType.isList(type)) return [...value].map((item) => plain(item, type.valueType));
  if (!arrow.DataType.isStruct(type)) return value;
  return Object.fromEntries(type.children.map((child) => [child.name, plain(value[child.name], child.type)]));
}

function expectReadBack(values) {
  const bytes = toArrow(from(rowsOf(values)));
  const column = arrow.tableFromIPC(bytes).getChild('value');
  expect([...column].map((value) => plain(value, column.type))).toStrictEqual(values);
  expect([...fromArrow(bytes)]).toStrictEqual(rowsOf(values));
  return String(column.type);
}

it.each([
  ['Int32', [1, null, -2]],
  ['Float64', [0.5, -0, Number.NaN, null]],
  ['Int64', [-1n, null]],
  ['Uint64', [2n ** 63n]],
  ['Bool', [true, null, false]],
  ['Null', [null, null]],
  ['Utf8', ['a', '😀', '', null]],
  ['Dictionary<Int32, Utf8>', ['a', 'a', null, 'b']],
  ['Timestamp<MILLISECOND, UTC>', [new Date(-1), null]],
  ['Binary', [Uint8Array.of(1, 2), null]],
  ['List<Dictionary<Int32, Utf8>>', [['a', 'a'], null, [], [null]]],
  ['List<Null>', [[], []]],
  ['Struct<{a:Int32, b:List<Bool>}>', [{ a: 1, b: [true] }, null, { a: null, b: null }]],
])('writes %s so that apache-arrow reads it', (type, values) => {
  expect(expectReadBack(values)).toBe(type);
});

it('writes random nested values', () => {
  const flat = [fc.double(), fc.integer(), fc.string({ unit: 'binary' }), fc.constantFrom('a', 'b'), fc.boolean()];
  const date = fc.date({ noInvalidDate: true });
  const { type } = fc.letrec((tie) => ({
    type: fc
      .oneof(
        { maxDepth: 3 },
        fc.constantFrom(...flat, date),
        tie('type').map((item) => fc.array(item, { maxLength: 3 })),
        fc.tuple(tie('type'), tie('type')).map(([a, b]) => fc.record({ a, b }, { noNullPrototype: true })),
      )
      .map((values) => fc.option(values)),
  }));
  const columns = type.chain((values) => fc.array(values, { minLength: 1, maxLength: 20 }));
  fc.assert(
    fc.property(columns, (values) => void expectReadBack(values)),
    { seed: 2, numRuns: 200 },
  );
});

it('writes decimals exactly', () => {
  const bytes = toArrow(rowsOf([new Decimal('-12345678901234567890.12'), null, new Big('0.005'), new Big(0)]));
  const column = arrow.tableFromIPC(bytes).getChild('value');
  expect(column.type.scale).toBe(3);
  expect([...column].map((value) => value?.toString())).toEqual(['-12345678901234567890120', undefined, '5', '0']);
  const wide = rowsOf([new Decimal('-1e50'), new Decimal('0.1')]);
  expect([...fromArrow(toArrow(wide), { value: decimal(Decimal) })]).toEqual(wide);
});

it('writes undefined and absent fields as null', () => {
  expect([...fromArrow(toArrow([{ a: 1 }, { a: undefined, b: 'x' }]))]).toStrictEqual([
    { a: 1, b: null },
    { a: null, b: 'x' },
  ]);
});

it('gives a promise for async rows, and the same bytes for a table', async () => {
  const rows = rowsOf([1, 2]);
  const promised = toArrow(from(rows).toAsync());
  expect(promised).toBeInstanceOf(Promise);
  expect(await promised).toEqual(toArrow(rows));
  expect(toArrow(table(rows))).toEqual(toArrow(rows));
  await expect(toArrow(from([1]).toAsync())).rejects.toThrow(/^toArrow: the row at index 0 is 1/);
});

it('gives declared columns the same types with values, with only gaps and with no rows', () => {
  const columns = {
    n: 'number?',
    id: 'bigint?',
    text: 'string?',
    at: 'date?',
    ok: 'boolean?',
    list: 'number[]?',
    size: optional(oneOf('S', 'M')),
    price: optional(decimal(Decimal)),
    meta: optional(json()),
  };
  const row = {
    n: 1,
    id: 1n,
    text: 'a',
    at: new Date(0),
    ok: true,
    list: [1],
    size: 'S',
    price: new Decimal(2),
    meta: [1, 'a'],
  };
  const types = typesOf(toArrow([row], columns));
  expect(types.slice(0, 3)).toEqual(['Float64', 'Int64', 'Utf8']);
  for (const rows of [[row, {}], [{}], []]) {
    const bytes = toArrow(rows, columns);
    expect(typesOf(bytes)).toEqual(types);
    expect([...fromArrow(bytes, columns)]).toEqual(rows);
  }
  expect(arrow.tableFromIPC(toArrow([])).numRows).toBe(0);
  expect(fromArrow(toArrow([])).length).toBe(0);
});

const cyclic = {};
Object.assign(cyclic, { left: cyclic, right: cyclic });

it.each([
  [[1, 'a'], 'both 1 and "a"'],
  [[[1], ['a']], 'both 1 and "a"'],
  [[new Date(Number.NaN)], 'an invalid date'],
  [['\ud800'], 'half of a character'],
  [[2n ** 64n], 'do not fit in 64 bits'],
  [[new Decimal(Number.NaN)], 'the decimal NaN'],
  [[new Decimal('1e80')], 'need 81 digits'],
  [[new Set()], 'an instance of Set'],
  [[cyclic], 'is circular'],
])('names the column of what Arrow cannot hold: %#', (values, problem) => {
  expectError(() => toArrow(rowsOf(values)), 'COLUMN_MISMATCH', new RegExp(`^toArrow: column value has .*${problem}`));
});

it('refuses what is not rows with fields', () => {
  expectError(() => toArrow(5), 'BAD_ARGUMENT', /Pass a query/);
  expectError(() => toArrow([{}]), 'BAD_ROW', /no fields/);
});
