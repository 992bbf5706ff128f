import { readFileSync } from 'node:fs';
import Big from 'big.js';
import fc from 'fast-check';
import { decimal, from, optional } from 'quern';
import { parquet } from 'quern/files';
import { describe, expect, test } from 'vitest';
import { chunksOf, crafted, DOUBLE, TEXT } from './crafted.js';
import { counted, written } from './duckdb.js';

const TEXTS = ['', 'a', 'ab', 'abc', 'abd', 'b', 'é', 'éa', '\uD7FF', '\uE000', '\uFFFF', '😀', 'a😀', 'a\uFFFD'];
const WHOLE = [-(2n ** 63n), -1n, 0n, 1n, 2n, 2n ** 53n, 2n ** 53n + 1n];
const leaf = (type, rest = {}) => ({ name: 'v', type, repetition_type: 'OPTIONAL', ...rest });
const decimalLeaf = (type, rest = {}) => leaf(type, { converted_type: 'DECIMAL', scale: 2, precision: 18, ...rest });

/** A stored type, values for it, and the types that it may be declared as. */
const KINDS = {
  text: [TEXT, TEXTS, [undefined, 'string?']],
  doubles: [DOUBLE, [NaN, -Infinity, -1, -0, 0, 0.5, 1, 2 ** 53, Infinity], [undefined, 'number?']],
  floats: [leaf('FLOAT'), [NaN, -0.1, 0.1, 1], [undefined, 'number?']],
  booleans: [leaf('BOOLEAN'), [false, true], [undefined, 'boolean?']],
  integers: [leaf('INT32'), [-2, -1, 0, 1, 2], [undefined, 'number?', 'bigint?']],
  bigints: [leaf('INT64'), WHOLE, [undefined, 'bigint?', optional(decimal(Big))]],
  unsigned: [leaf('INT32', { converted_type: 'UINT_32' }), [0, 1, 2 ** 31, 2 ** 32 - 1], [undefined, 'number?']],
  'wide unsigned': [leaf('INT64', { converted_type: 'UINT_64' }), [0n, 1n, 2n ** 63n, 2n ** 64n - 1n], [undefined]],
  decimals: [decimalLeaf('INT64'), [-100n, -1n, 0n, 10n, 30n, 100n], [undefined, 'number?', optional(decimal(Big))]],
  'long decimals': [
    decimalLeaf('FIXED_LEN_BYTE_ARRAY', { type_length: 16, precision: 38 }),
    [-(10n ** 30n), -1n, 0n, 200n, 10n ** 30n, 10n ** 30n + 1n],
    [optional(decimal(Big))],
  ],
  dates: [leaf('INT32', { converted_type: 'DATE' }), [-1, 0, 1], [undefined, 'date?']],
  times: [leaf('INT64', { converted_type: 'TIMESTAMP_MICROS' }), [-1000n, 0n, 1000n], [undefined, 'date?', 'bigint?']],
};

const STRANGERS = [
  null,
  NaN,
  0,
  1,
  1n,
  0.1,
  0.3,
  'a',
  '1',
  '\uD83D',
  true,
  new Date(0),
  new Date(NaN),
  new Big(1),
  [1],
];

/** What writers leave out of statistics, or put in their place. */
const FLAWS = [
  () => {},
  (chunk) => delete chunk.statistics,
  ({ statistics }) => delete statistics.null_count,
  ({ statistics }) => delete statistics.nan_count,
  ({ statistics }) => delete statistics.max_value,
  ({ statistics, type }) => {
    if (type === 'DOUBLE' && statistics.nan_count > 0) statistics.max_value = NaN;
  },
];

function conditionsOver(values) {
  const operand = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...values) },
    { weight: 1, arbitrary: fc.constantFrom(...STRANGERS) },
  );
  const field = fc.constant('v');
  const comparison = fc.oneof(
    fc.tuple(field, fc.constantFrom('=', '!=', '<', '<=', '>', '>='), operand),
    fc.tuple(field, fc.constantFrom('=', '<', '>='), operand),
    fc.tuple(field, fc.constantFrom('in', 'not in'), fc.array(operand, { maxLength: 3 })),
    fc.tuple(field, fc.constant('between'), fc.tuple(operand, operand)),
    fc.tuple(field, fc.constantFrom('startsWith', 'endsWith'), fc.constantFrom(...TEXTS, '\uD83D')),
  );
  return fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      comparison,
      fc.record({ not: tie('condition') }),
      fc.record({ and: fc.array(tie('condition'), { maxLength: 2 }) }),
      fc.record({ or: fc.array(tie('condition'), { maxLength: 2 }) }),
    ),
  })).condition;
}

const CALLBACKS = [
  (r) => r.v > 0,
  (r) => r.v < 1,
  (r) => !(r.v >= 1),
  (r) => r.v === 'a',
  (r) => r.v !== 1,
  (r) => r.v >= 'b',
  (r) => r.v == null,
];

describe('pruning never changes a result', () => {
  test.each(Object.entries(KINDS))('of %s', async (_, [element, stored, declarations]) => {
    const files = fc.record({
      data: fc.array(fc.constantFrom(null, ...stored), { minLength: 1, maxLength: 12, size: 'max' }),
      rowGroupSize: fc.integer({ min: 1, max: 3 }),
      statisticsTruncateLength: fc.constantFrom(1, 2, 16),
      flaw: fc.constantFrom(FLAWS[0], FLAWS[0], ...FLAWS),
      type: fc.constantFrom(...declarations),
    });
    let [compared, pruned] = [0, 0];
    for (const [seed, { data, flaw, type, ...options }] of fc.sample(files, { seed: 19, numRuns: 25 }).entries()) {
      const blob = counted(
        crafted([element], [{ name: 'v', data }], { ...options, change: (writer) => chunksOf(writer).forEach(flaw) }),
      );
      const file = parquet(blob, { columns: type && { v: type } });
      const rows = await file.toArray();
      const whole = blob.bytesRead;
      const conditions = fc.sample(conditionsOver(rows.map(({ v }) => v ?? null)), { seed, numRuns: 15 });
      const steps = [
        ...conditions.map((condition) => [condition, (query) => query.where(condition)]),
        ...CALLBACKS.map((callback) => [callback, (query) => query.filter(callback)]),
      ];
      for (const [shown, step] of steps) {
        let expected: unknown;
        try {
          expected = step(from(rows)).toArray();
        } catch {
          continue; // `where` refuses some operands, and a decimal some callbacks.
        }
        blob.bytesRead = 0;
        expect(await step(file).toArray(), fc.stringify([shown, data, options])).toStrictEqual(expected);
        compared++;
        if (blob.bytesRead < whole) pruned++;
      }
    }
    expect(compared).toBeGreaterThan(300);
    expect(pruned).toBeGreaterThan(compared / 4);
  });
});

test('the older bounds, which were compared as signed, serve only for signed numbers', async () => {
  const withOld = (min, max) => (writer) => {
    for (const chunk of chunksOf(writer)) chunk.statistics = { min, max };
  };
  const texts = crafted([TEXT], [{ name: 'v', data: ['é', 'a', 'z'] }], { change: withOld('é', 'z') });
  expect(await parquet(texts).where('v', '=', 'a').count()).toBe(1);
  const numbers = counted(crafted([leaf('INT32')], [{ name: 'v', data: [1, 2] }], { change: withOld(1, 2) }));
  await parquet(numbers).count();
  const footerBytes = numbers.bytesRead;
  expect(await parquet(numbers).where('v', '=', 3).count()).toBe(0);
  expect(numbers.bytesRead).toBe(2 * footerBytes);
});

describe('in a sorted file from DuckDB', async () => {
  const path = await written(
    `SELECT i AS id, CAST(i AS ubigint) + 9223372036854755807 AS unsigned, CAST((i - 20000) / 100 AS decimal(30, 2)) AS price,
       printf('k%06d', i) AS key, CAST('2024-01-01' AS timestamp) + to_seconds(i) AS "at", md5(key) AS noise,
       CASE WHEN i = 7 THEN 'nan' ELSE i / 2 END AS half, CASE WHEN i <> 9 THEN 1 END AS one
     FROM range(61440) AS numbers(i)`,
    'ROW_GROUP_SIZE 2048',
  );
  const bytes = readFileSync(path);
  async function shareRead(run, options?) {
    const blob = counted(bytes);
    return { result: await run(parquet(blob, options)), share: blob.bytesRead / blob.size };
  }

  test.each([
    [
      ['id', 'between', [5000, 5001]],
      [5000n, 5001n],
    ],
    [['unsigned', '=', 2n ** 63n], [20001n]],
    [['price', '<', -199.99], [0n]],
    [['key', 'in', ['k000003', 'zebra']], [3n]],
    [
      {
        and: [
          ['key', 'startsWith', 'k06143'],
          ['key', 'endsWith', '9'],
        ],
      },
      [61439n],
    ],
    [['at', '=', new Date('2024-01-01T01:00Z')], [3600n]],
    [['half', '<', 0.5], [0n]],
    [['one', '=', null], [9n]],
    [{ not: ['id', '>', 0] }, [0n]],
  ])('a selective condition reads under a tenth of the bytes (%#)', async (condition, ids) => {
    const { result, share } = await shareRead((rows) => rows.where(condition).toArray());
    expect(result.map(({ id }) => id)).toEqual(ids);
    expect(share).toBeLessThan(0.1);
  });

  test('so does a callback, a limit, a narrow query and a count', async () => {
    const columns = { id: 'number', noise: 'string', one: 'number?' };
    const runs = [
      [async (rows) => (await rows.filter((row) => row.id > 61_000).toArray()).length, 439],
      [async (rows) => (await rows.skip(2).limit(3).toArray()).length, 3],
      [(rows) => rows.sum('one'), 61_439],
      [(rows) => rows.count(), 61_440],
    ];
    for (const [run, expected] of runs) {
      const { result, share } = await shareRead(run, { columns });
      expect(result).toBe(expected);
      expect(share).toBeLessThan(0.1);
    }
  });

  test('NaN is found outside the bounds', async () => {
    expect(await parquet(bytes).where('half', '=', NaN).map('id').toArray()).toEqual([7n]);
  });
});
