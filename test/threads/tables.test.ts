import { Decimal } from 'decimal.js';
import { count, desc, from, max, range, sum } from 'quern';
import { fromArrow, table, toArrow } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { TableDivider } from '../../src/backends/threads/run/table-parts.js';
import { columnOf } from '../table/support.js';
import { TWO, untilError } from './support.js';

const rows = range(0, 3000)
  .map((id) => ({
    id,
    city: id % 11 === 0 ? null : `city ${id % 7}`,
    name: id % 5 === 0 ? undefined : `name ${id}`,
    at: new Date(id * 1000),
    big: BigInt(id),
    isOdd: id % 2 === 1,
    tags: [`tag ${id % 3}`],
    ...(id % 4 === 0 && { extra: Object.assign(Object.create(null), { half: id / 2 }) }),
  }))
  .toArray();

const QUERIES = {
  'whole rows': (query) => query.filter((row) => row.id % 3 === 0),
  groups: (query) =>
    query
      .filter((row) => row.isOdd)
      .groupBy('city')
      .aggregate({ rows: count(), ids: sum('id'), last: max('at') }),
  'texts that seldom repeat': (query) => query.where('name', '>', 'name 8').select('name', 'extra'),
  'a slice': (query) =>
    query
      .skip(1000)
      .limit(700)
      .map((row) => row.name),
  'top rows': (query) => query.orderBy(desc('name')).limit(3),
  'a join': (query) => query.join(table([{ city: 'city 2', size: 5 }]), { on: { city: 'city' }, as: 'place' }),
  'no column': (query) => query.map(() => 1),
};

describe.each([true, false])('a table with shared: %s', (shared) => {
  const held = table(rows, { shared });

  it.each(Object.entries(QUERIES))('gives what an array gives: %s', async (_, build) => {
    for (const compile of [true, false]) {
      const query = build(from(held).parallel(TWO)).options({ compile });
      expect(query.explain()).toContain(shared ? 'views of shared columns' : 'copied by column');
      expect(await query.toArray()).toStrictEqual(build(from(rows)).toArray());
    }
  });

  it('may be empty, or come from Arrow', async () => {
    expect(await from(table([], { shared })).parallel(TWO).sum('id')).toBe(0);
    const ids = fromArrow(toArrow(from(rows).select('id')), { shared });
    expect(await from(ids).parallel(TWO).sum('id')).toBe(from(rows).sum('id'));
  });

  it('refuses a value that cannot travel, if it is read, after the rows before it', async () => {
    const prices = [1, 2, new Decimal(3)].map((price, id) => ({ id, price }));
    const query = from(table(prices, { shared })).parallel(TWO);
    expect(await query.sum('id')).toBe(3);
    const { rows: given, error } = await untilError(query.map((row) => row.price));
    expect(given).toEqual([1, 2]);
    expect(error).toMatchObject({ code: 'NOT_TRANSFERABLE', message: expect.stringContaining('column price') });
  });

  it('sends a span of the columns that are read, and copies it only if it must', () => {
    const source = { op: 'source', step: 'from', kind: 'store', source: { param: 0 }, columns: ['id'], inputs: [] };
    const { part } = new TableDivider(source, { args: [held], workers: 2, snapshot: {} }).next(10);
    expect(part.columns.map(({ name, values }) => [name, values.length])).toEqual([['id', 10]]);
    const { buffer } = part.columns[0].values;
    if (shared) expect(buffer).toBe(columnOf(held, 'id').values.buffer);
    else expect(buffer.byteLength).toBe(20);
  });
});
