// The tables, key filters and held rows of joins, against nested loops over the one equality.
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { count, from } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { partsOf } from '../../src/query/internal.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { equals } from '../../src/values/equality.js';
import { isMatchable } from '../../src/values/keys.js';
import { BATCHES } from '../differential/coverage.js';

const INTEGERS = [0, -0, 1, 2, 3, 31, 32, -1, -33, 2 ** 20 + 1, 2 ** 31 - 1, -(2 ** 31)];
const POOLS = [
  INTEGERS,
  [0, 1, 2, 3, 4, 5],
  ['a', 'b', 'ab', '', null],
  [new Date(0), new Date(1), new Date(Number.NaN), undefined],
  [...INTEGERS, 2 ** 31, 0.5, Number.NaN, '1', 1n, true, null, undefined, new Date(1), [1], [null], { a: 1 }],
  [1, 2, 2.5, new Decimal(1), new Decimal(2.5), new Decimal(3)],
];

const sides = fc.constantFrom(...POOLS).chain((pool) => {
  const keys = fc.record({ a: fc.constantFrom(...pool), b: fc.constantFrom(...pool.slice(0, 3)) });
  const rows = (maxLength) =>
    fc.array(keys, { maxLength, size: 'max' }).map((all) => all.map((row, n) => ({ ...row, n })));
  return fc.tuple(rows(12), rows(30), rows(30));
});

function nestedLoops(step, left, right, names, as) {
  return left.flatMap((row) => {
    const matches = right.filter((other) => names.every((n) => isMatchable(row[n]) && equals(row[n], other[n])));
    if (step === 'semiJoin' || step === 'antiJoin') return matches.length > 0 === (step === 'semiJoin') ? [row] : [];
    if (step === 'groupJoin') return [{ ...row, [as]: matches }];
    if (step === 'leftJoin' && matches.length === 0) return [{ ...row, [as]: undefined }];
    return matches.map((match) => ({ ...row, [as]: match }));
  });
}

/** Runs a query with keys passed however few rows there are. */
function eagerly(query, options) {
  const { step, settings } = partsOf(query.options(options), 'test');
  return new Pipeline(step, { ...settings, batches: BATCHES });
}

const steps = fc.constantFrom('join', 'join', 'semiJoin', 'antiJoin', 'leftJoin', 'groupJoin');
const keyNames = fc.constantFrom(['a'], ['a'], ['a', 'b']);
const SHAPES = ['chained', 'nested', 'grouped'];

it('joins as nested loops do, whichever side is read first and however rows are held', async () => {
  const plans = { 'left side first': 0, keyFilter: 0 };
  const choices = fc.record({
    shape: fc.constantFrom(...SHAPES),
    isStored: fc.boolean(),
    isAsync: fc.boolean(),
    least: fc.nat(3),
  });
  const property = fc.asyncProperty(
    sides,
    steps,
    steps,
    keyNames,
    choices,
    async (all, first, second, names, choice) => {
      const { shape, isStored, isAsync, least } = choice;
      const source = (rows) => from(isStored && rows.length > 0 ? table(rows) : rows).where('n', '>=', least);
      const on = Object.fromEntries(names.map((name) => [name, name]));
      const byQuern = (step, left, right, as) => left[step](right, /semi|anti/.test(step) ? { on } : { on, as });
      const byLoops = (step, left, right, as) => nestedLoops(step, left, right, names, as);
      const grouped = (rows) => rows.groupBy(...names).aggregate({ rows: count() });
      const build = (join, [x, y, z], group) => {
        if (shape === 'nested') return join(first, x, join(second, y, z, 'z'), 'y');
        return join(second, join(first, x, shape === 'grouped' ? group(y) : y, 'y'), z, 'z');
      };

      const kept = all.map((rows) => rows.slice(least));
      const expected = build(byLoops, kept, (rows) => grouped(from(rows)).toArray());
      const query = build(byQuern, all.map(source), grouped);
      for (const compile of [false, true]) {
        expect(await eagerly(isAsync ? query.toAsync() : query, { compile }).toArray()).toEqual(expected);
      }
      const text = eagerly(query, {}).explain();
      for (const sign of Object.keys(plans)) if (text.includes(sign)) plans[sign]++;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
  expect(plans['left side first']).toBeGreaterThan(100);
  expect(plans.keyFilter).toBeGreaterThan(plans['left side first']);
}, 60_000);

describe.each([false, true])('with compile: %s', (compile) => {
  const days = [0, 1].map((id) => ({ id, day: new Date(id) }));
  const twice = from([{ id: 1 }, { id: 1 }]).options({ compile });
  const ON = { on: { id: 'id' }, as: 'right' };

  it.each([
    ['a table', from(table(days))],
    ['a copy', from(days).extend({ more: 'id' })],
    ['a join', from(table(days)).join(table(days), ON)],
    ['a concat', from(table(days)).concat(from(days).where('id', '=', 0).select('day'))],
  ])('gives each match the same right row, and the same date, from %s', (_name, right) => {
    for (const step of ['join', 'leftJoin']) {
      const [first, second] = twice[step](right, ON).toArray();
      expect(first.right).toBe(second.right);
    }
    const dates = twice
      .join(right, ON)
      .map((row) => row.right.day)
      .toArray();
    expect(dates).toEqual([new Date(1), new Date(1)]);
    expect(dates[0]).toBe(dates[1]);
  });

  it('keeps a date that was made before its row was held', () => {
    const right = from(table(days)).extend({ again: (row) => (row.id > 0 ? row.day : null) });
    const isSame = twice.join(right, ON).map((row) => row.right.again === row.right.day);
    expect(isSame.toArray()).toEqual([true, true]);
  });

  it('refuses lookalikes on either side of a key filter', () => {
    const texts = [{ id: '1' }];
    const decimals = days.map(({ id }) => ({ id: new Decimal(id) }));
    for (const [left, right] of [
      [texts, decimals],
      [decimals, texts],
    ]) {
      for (const rows of [right, Array(10).fill(right).flat()]) {
        const query = from(left).join(from(rows).where('id', '!=', null), ON);
        expect(() => eagerly(query, { compile }).toArray()).toThrow(/cannot compare/);
      }
    }
  });

  it('copies rows alike before and after their shape is learned', () => {
    const mark = Symbol('mark');
    const odd = [
      { b: 2, a: 1 },
      { a: 1 },
      { a: 1, b: 2, c: 3 },
      { a: 1, b: 2, [mark]: 3 },
      Object.defineProperty({ a: 1, b: 2 }, 'hidden', { value: 3 }),
      Object.defineProperty({ a: 1 }, 'b', { value: 3 }),
      JSON.parse('{ "a": 1, "__proto__": 2 }'),
    ];
    const described = (row) => [Reflect.ownKeys(row), Object.entries(row), row.hidden, row.b, row[mark]];
    const copies = (rows) =>
      from(rows)
        .options({ compile })
        .extend({ a: () => 7, z: 'a' })
        .toArray()
        .map(described);
    const expected = copies(odd);
    for (const usual of [{ a: 1, b: 2 }, odd[6]]) {
      const all = copies([...Array(2000).fill(usual), ...odd]);
      expect(all.slice(2000)).toEqual(expected);
      expect(all[1999]).toEqual(all[0]);
    }
  });
});

it("reads the parts of a table's dates as a date's methods do", () => {
  const times = fc.sample(fc.integer({ min: -8.64e15, max: 8.64e15 }), { seed: 1, numRuns: 500 });
  const edges = [0, -1, 8.64e15, -8.64e15, Date.UTC(2000, 1, 29), Date.UTC(2024, 0, 1) - 1, Number.NaN];
  const rows = [...edges, ...times].map((time) => ({ day: new Date(time) }));
  const parts = ({ day }) => ({ year: day.getUTCFullYear(), month: day.getUTCMonth(), date: day.getUTCDate() });
  expect(from(table(rows)).options({ compile: true }).map(parts).toArray()).toEqual(rows.map(parts));
});
