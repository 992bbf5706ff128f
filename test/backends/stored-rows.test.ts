import { count, first, from, groupingBy, max, sum, toArray } from 'quern';
import { table } from 'quern/table';
import { afterEach, describe, expect, it, vi } from 'vitest';

const day = (n) => new Date(Date.UTC(1969, 11, 25 + n, n % 24));
const dense = Array.from({ length: 60 }, (_, n) => ({
  id: n - 20,
  kind: ['a', 'bb', 'ccc'][n % 3],
  name: `name ${n}`,
  size: n % 7,
  price: n % 11 === 0 ? Number.NaN : n / 4,
  isOn: n % 2 === 0,
  start: n === 7 ? new Date(Number.NaN) : day(n % 9),
  end: day(n % 13),
  big: BigInt(n % 4),
  tags: [`t${n % 2}`],
}));
const withGaps = dense.map((row, n) =>
  Object.fromEntries(
    Object.entries(row).map(([name, value], at) => [name, (n + at) % 7 < 2 ? [null, undefined][(n + at) % 7] : value]),
  ),
);
const sparse = withGaps.map((row, n) => Object.fromEntries(Object.entries(row).filter((_, at) => (n + at) % 5 !== 0)));
const others = dense.slice(0, 30).map((row) => ({ ...row, kind: ['ccc', 'd'][row.size % 2], size: row.size + 3 }));

const OPERANDS = { id: -3, kind: 'bb', name: 'name 3', price: 5, isOn: true, start: day(4), big: 2n, tags: ['t1'] };
const OPERATORS = ['=', '!=', '<', '<=', '>', '>='];

const QUERIES = {
  'whole rows': (rows) => rows,
  'a stretch': (rows) => rows.skip(5).limit(10),
  'dates compared': (rows) => rows.map((r) => [r.start < r.end, r.start >= r.end, r.end - r.start]),
  'a date compared': (rows) => rows.filter((r) => r.start <= r.end).map((r) => r.end?.getTime()),
  'a date and a number': (rows) => rows.filter((r) => r.start > r.id),
  'one date, twice': (rows) => rows.extend({ again: 'start' }).map((r) => r.again === r.start),
  'a date, and then its row': (rows) =>
    rows.map((r) => ({ start: r.start, row: r })).map((pair) => pair.start === pair.row.start),
  'a changed date': (rows) => rows.peek((r) => r.end?.setTime(5)).map((r) => r.end?.getTime()),
  'a changed row': (rows) => rows.peek((r) => Object.assign(r, { size: 1 })).where('size', '=', 1),
  'an inherited name': (rows) => rows.map((r) => typeof r.toString),
  'a copy': (rows) => rows.extend({ twice: (r) => r.size * 2 }),
  'a captured value': (rows) => rows.filter((r) => r.size > OPERANDS.price),
  'lists of values': (rows) =>
    rows.where({
      or: [
        ['kind', 'in', ['a', null]],
        ['size', 'in', [2]],
      ],
    }),
  'two tests of one column': (rows) => rows.where('kind', 'startsWith', 'c').where({ not: ['kind', 'endsWith', 'b'] }),
  ranges: (rows) => rows.where('end', 'between', [day(2), day(9)]).where('id', 'between', [-10, 30]),
  'compound keys': (rows) => rows.groupBy('kind', 'size', 'isOn').aggregate({ n: count(), last: max('end') }),
  'keys with and without codes': (rows) => rows.groupBy('kind', 'start', 'id').aggregate({ total: sum('price') }),
  'nested groups': (rows) => rows.groupBy('isOn').aggregate({ by: groupingBy('start', first('name')), all: toArray() }),
  'keys of two tables': (rows, more) => rows.concat(more).groupBy('kind').aggregate({ n: count() }),
  'compound keys of two tables': (rows, more) => rows.concat(more).distinct('kind', 'size'),
};
for (const [name, operand] of Object.entries(OPERANDS)) {
  QUERIES[`groups of ${name}`] = (rows) => rows.groupBy(name).aggregate({ n: count() });
  for (const operator of OPERATORS) QUERIES[`${name} ${operator}`] = (rows) => rows.where(name, operator, operand);
}

describe.each(Object.entries({ dense, withGaps, sparse }))('on a table of %s rows', (_kind, rows) => {
  const [stored, storedOthers] = [table(rows), table(others)];
  it.each(Object.entries(QUERIES))('%s', (_name, build) => {
    const asDefined = build(from(structuredClone(rows)), others).options({ compile: false, optimize: false });
    const expected = asDefined.toArray();
    expect(build(from(stored), storedOthers).options({ compile: true }).toArray()).toStrictEqual(expected);
    expect(
      build(from(structuredClone(rows)), others)
        .options({ compile: true })
        .toArray(),
    ).toStrictEqual(expected);
  });
});

describe('dates', () => {
  afterEach(() => vi.unstubAllGlobals());

  it('are not made for rows that are only tested and grouped', () => {
    const query = from(table(dense))
      .filter((r) => r.start < r.end)
      .groupBy('end')
      .aggregate({ n: count() })
      .options({ compile: true });
    let made = 0;
    vi.stubGlobal('Date', new Proxy(Date, { construct: (Real, args) => ++made && new Real(...args) }));
    const groups = query.toArray();
    expect(made).toBe(groups.length);
  });

  it('of a class with its own valueOf are compared by that', () => {
    class Backwards extends Date {
      override valueOf() {
        return -this.getTime();
      }
    }
    const query = from([{ a: new Backwards(1), b: new Backwards(2) }]).options({ compile: true });
    expect(query.map((r) => r.a > r.b).toArray()).toEqual([true]);
  });
});

it('a step that holds rows is given only the columns that are read', () => {
  const query = from(table(dense)).orderBy('size', 'id').map('name');
  expect(query.explain()).toMatch(/from\(table, columns \[size, id, name\]\)/);
  expect(query.toArray()).toEqual(from(dense).orderBy('size', 'id').map('name').toArray());
});

it('a field that an object literal names twice has its last value', () => {
  const twice = new Function('return (r) => ({ x: r.id + 100, x: r.size })')();
  const query = from(table(dense)).limit(2).map(twice).options({ compile: true });
  expect(query.toArray()).toEqual([{ x: 0 }, { x: 1 }]);
});
