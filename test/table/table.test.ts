import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { configure, decimal, from, json, oneOf, optional, range } from 'quern';
import { table } from 'quern/table';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { cellOf } from '../../src/columns/column.js';
import { storeOf } from '../../src/columns/store-of.js';
import { columnOf, expectError } from './support.js';

afterEach(() => {
  configure({ compile: 'auto' });
  vi.unstubAllGlobals();
});

const tableOf = (values) => table(values.map((value) => ({ value })));

describe.each([true, false])('rows, with compile: %s', (compile) => {
  function expectSameRows(rows, options?) {
    configure({ compile });
    const held = table(rows, undefined, options);
    expect(held.length).toBe(rows.length);
    for (const given of [[...held], from(held).toArray()]) {
      // As entries, so that the order of fields counts.
      expect(given.map(Object.entries)).toStrictEqual(rows.map(Object.entries));
      expect(given.every((row) => Object.getPrototypeOf(row) === Object.prototype)).toBe(true);
    }
  }

  it('keeps null, undefined and absent apart, and fields that turn up late', () => {
    expectSameRows([{ a: 1 }, { a: null }, { a: undefined }, {}, { a: 2, b: 'late' }, { b: null, a: 3 }]);
  });

  it('keeps no rows, and rows without fields', () => {
    expectSameRows([]);
    expectSameRows([{}, {}]);
  });

  it('keeps fields of any name', () => {
    const names = ['__proto__', 'constructor', '7', '0', '', 'a b', '"\\\n', '\u2028', 'at', 'length', '\ud800'];
    expectSameRows([Object.fromEntries(names.map((name) => [name, { name }])), { at: 1 }]);
  });

  it('keeps rows of many layouts, and very wide rows', () => {
    expectSameRows(Array.from({ length: 300 }, (_, n) => ({ [`f${n % 100}`]: n, id: n })));
    expectSameRows([Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [`f${n}`, n]))]);
  });

  it('gives back random rows', () => {
    const kinds = [
      fc.integer({ min: -200, max: 70_000 }),
      fc.oneof(fc.double(), fc.float(), fc.constantFrom(-0, Number.NaN, 2 ** 31, 2 ** 32, -(2 ** 31))),
      fc.string({ maxLength: 2 }),
      fc.boolean(),
      fc.date(),
      fc.bigInt({ min: -(2n ** 64n), max: 2n ** 65n }),
      fc.array(fc.string()),
      fc.jsonValue({ maxDepth: 1 }),
    ];
    const column = fc.subarray([...kinds, fc.constantFrom(null, undefined)], { minLength: 1, maxLength: 2 });
    const rows = fc.tuple(column, column, column).chain((columns) => {
      const fields = fc.tuple(...columns.map((own, n) => fc.tuple(fc.constant('abc'[n]), fc.oneof(...own))));
      return fc.array(
        fields.chain((all) => fc.oneof(fc.constant(all), fc.shuffledSubarray(all))).map(Object.fromEntries),
      );
    });
    fc.assert(
      fc.property(rows, fc.boolean(), (given, shared) => {
        expectSameRows(given, { shared });
        for (const held of storeOf(table(given)).columns) {
          expect(given.map((_, position) => cellOf(held, position))).toStrictEqual(given.map((row) => row[held.name]));
        }
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it('cannot be changed through its rows, dates or lists, given or taken', () => {
    configure({ compile });
    const make = () => [
      { at: new Date(5), mixed: new Date(6), tags: ['a'], later: 1 },
      { at: new Date(7), mixed: 'text', tags: [], later: new Date(8) },
    ];
    const given = make();
    const held = table(given);
    const doubled = from(held).map((row) => [row.mixed, row.tags, row.later]);
    for (const value of [...given, ...held, ...doubled.toArray()].flatMap(Object.values)) {
      if (value instanceof Date) value.setTime(0);
      if (Array.isArray(value)) value.push('more');
    }
    for (const row of held) row.at = null;
    given.pop();
    expect([...held]).toStrictEqual(make());
    expect(() => Object.assign(held, { length: 1 })).toThrow(TypeError);
  });
});

describe('finding types', () => {
  it.each([
    [[0, 255], Uint8Array, { min: 0, max: 255 }],
    [[-128, null, 127], Int8Array, { min: -128, max: 127 }],
    [[256, undefined, 65_535], Uint16Array, { min: 256, max: 65_535 }],
    [[-1, 128], Int16Array, { min: -1, max: 128 }],
    [[-1, 32_768], Int32Array, { min: -1, max: 32_768 }],
    [[0, 2 ** 32 - 1], Uint32Array, undefined],
    [[1, -0], Float32Array, undefined],
    [[0.5, Number.NaN], Float32Array, undefined],
    [[-1, 2 ** 31 + 1], Float64Array, undefined],
    [[0.1], Float64Array, undefined],
    [[-1n, null], BigInt64Array, undefined],
    [[2n ** 63n], BigUint64Array, undefined],
    [[-1n, 2n ** 63n], Array, undefined],
  ])('holds %s in the narrowest array', (values, type, span) => {
    const column = columnOf(tableOf(values), 'value');
    expect([column.values.constructor, column.span]).toEqual([type, span]);
  });

  it('holds each text once', () => {
    expect(columnOf(tableOf(['b', 'a', null, 'b']), 'value').dictionary).toEqual(['b', 'a']);
  });

  it('keeps other values as they are', () => {
    class Day extends Date {}
    class Tags extends Array {}
    const values = [new Day(0), new Tags(), { a: 1 }, [{}], new Array(2), new Map(), Symbol('s'), () => 1];
    for (const [position, row] of [...tableOf(values)].entries()) expect(row.value).toBe(values[position]);
  });

  it('keeps a list or a date that has extra fields as it is, and still copies those beside it', () => {
    const match = /(?<letter>\w)-(\d)/.exec('a-1');
    const day = Object.assign(new Date(0), { zone: 'UTC' });
    const values = [new Date(1), day, ['a'], match, Object.assign([1, 2], { total: 9 })];
    const held = tableOf(values);
    for (const compile of [true, false]) {
      const read = from(held).options({ compile }).map('value').toArray();
      expect(read.map((value, position) => value === values[position])).toEqual([false, true, false, true, true]);
    }
    expect(columnOf(table([{ day }], { day: 'date' }), 'day').kind).toBe('date');
  });

  it('takes the rows of another realm, and rows without a prototype', () => {
    const held = table([runInNewContext('({ at: new Date(1) })'), Object.assign(Object.create(null), { at: null })]);
    expect([...held]).toStrictEqual([{ at: new Date(1) }, { at: null }]);
    expect(columnOf(held, 'at').kind).toBe('date');
  });

  it.each([
    [5, /index 1 is 5\. .*wrap each row/],
    [null, /index 1 is null/],
    [[1], /index 1 is \[1\]/],
    [new (class Sale {})(), /index 1 is an instance of Sale\. .*declare the columns/],
    [{ [Symbol('tag')]: 1 }, /index 1 has a field whose key is Symbol\(tag\)/],
    [Object.defineProperty({}, 'secret', { value: 1 }), /index 1 has a field secret that is not enumerable/],
  ])('refuses a row that it could not give back: %s', (row, message) => {
    expectError(() => table([{}, row]), 'BAD_ROW', message);
  });

  it('refuses rows whose columns would be huge and nearly empty', () => {
    const rows = range(0, 12_000).map((n) => ({ [`f${n}`]: n }));
    expectError(() => table(rows), 'TOO_LARGE', /12000 different fields/);
  });
});

describe('declared columns', () => {
  const columns = {
    id: 'bigint',
    name: 'string',
    age: 'number?',
    born: 'date',
    active: 'boolean',
    tags: 'string[]',
    size: optional(oneOf('S', 'M')),
    price: decimal(Decimal),
    meta: json(),
    place: optional(json(z.object({ city: z.string().trim() }))),
  };
  const row = {
    id: 2n ** 70n,
    name: 'Ada',
    age: Number.NaN,
    born: new Date(3),
    active: false,
    tags: ['x'],
    size: 'M',
    price: new Decimal('0.10'),
    meta: { list: [1, null] },
    place: { city: 'Rome' },
  };

  it('gives just those, in their order, with undefined for what is missing', () => {
    const { size: _, ...sizeless } = row;
    const rows = [
      ...table([row, { extra: 1, ...sizeless, age: null, meta: null, place: { city: ' Oslo ' } }], columns),
    ];
    expect(rows).toStrictEqual([row, { ...row, size: undefined, age: undefined, meta: null, place: { city: 'Oslo' } }]);
    expect(Object.keys(rows[1])).toEqual(Object.keys(columns));
  });

  it("reads the getters of instances, and not Object's own members", () => {
    class Sale {
      get total() {
        return 3;
      }
    }
    const [sale] = table([new Sale()], { total: 'number', toString: 'string?' });
    expect(Object.entries(sale)).toEqual([
      ['total', 3],
      ['toString', undefined],
    ]);
  });

  it.each([
    ['id', 1, 'is not a bigint'],
    ['name', undefined, "Declare it as 'string\\?'"],
    ['age', '3', 'is not a number'],
    ['born', '2024-01-01', 'is not a date'],
    ['active', 0, 'is not a boolean'],
    ['tags', ['a', 1], 'is not a list of strings'],
    ['size', 'XL', 'is not one of "S", "M"'],
    ['price', 0.1, 'is not an instance of Decimal'],
    ['meta', { at: new Date(0) }, 'JSON cannot hold'],
    ['meta', undefined, 'optional\\(json\\(\\)\\)'],
    ['place', { city: 1 }, 'refused by the schema at city'],
  ])('names the row and the column %s, for %s', (name, value, problem) => {
    const message = new RegExp(`row at index 1, column ${name} has .*${problem}`);
    expectError(() => table([row, { ...row, [name]: value }], columns), 'COLUMN_MISMATCH', message);
  });

  it('takes columns that have the names of options', () => {
    expect([...table([{ shared: true, other: 1 }], { shared: 'boolean' })]).toEqual([{ shared: true }]);
  });
});

describe('inputs', () => {
  it('takes queries, tables, and a generator that reuses its row', () => {
    function* reusing() {
      const row = { n: 0, at: new Date(0), list: [0] };
      for (; row.n < 100; row.n++) {
        row.at.setTime(row.n);
        row.list[0] = row.n;
        yield row;
      }
    }
    const query = range(0, 100).map((n) => ({ n, at: new Date(n), list: [n] }));
    for (const rows of [reusing(), query, table(query)]) expect([...table(rows)]).toEqual(query.toArray());
  });

  it('closes its input at a bad row, and refuses one that has been read', () => {
    const closed = vi.fn();
    const rows = (function* () {
      try {
        yield* [1, 2];
      } finally {
        closed();
      }
    })();
    expectError(() => table(rows), 'BAD_ROW', /index 0/);
    expect(closed).toHaveBeenCalledOnce();
    expectError(() => table(rows), 'SOURCE_CONSUMED', /^table:/);
  });

  it('refuses what it cannot use', () => {
    expectError(() => table(from([{}]).toAsync()), 'ASYNC_QUERY', /table\(await/);
    expectError(() => table(Promise.resolve([])), 'ASYNC_QUERY', /table\(await/);
    expectError(() => table({ a: [1] }), 'BAD_ARGUMENT', /Pass the rows/);
    expectError(() => table([], { a: 'text' }), 'BAD_ARGUMENT', /column a has the type "text"/);
    expectError(() => table([], undefined, { share: true }), 'BAD_ARGUMENT', /no option share/);
    expectError(() => table([], { shared: 1 }), 'BAD_ARGUMENT', /shared is 1/);
  });

  it('says so where there is no shared memory', () => {
    expect(columnOf(table([{ a: 1 }], { shared: true }), 'a').values.buffer).toBeInstanceOf(SharedArrayBuffer);
    vi.stubGlobal('SharedArrayBuffer', undefined);
    expectError(() => table([], { shared: true }), 'BAD_ARGUMENT', /no SharedArrayBuffer/);
    expect(table([{ a: 1 }]).length).toBe(1);
  });

  it('is its rows as JSON, and a summary in the console', () => {
    const held = table([{ a: 1, b: 'x' }]);
    expect(JSON.stringify(held)).toBe('[{"a":1,"b":"x"}]');
    expect(inspect(held)).toBe('[Table: 1 row of { a, b }]');
  });
});
