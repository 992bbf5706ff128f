import { count, desc, from, max, rowNumber, sum } from 'quern';
import { describe, expect, it } from 'vitest';
import { type Engine, expectSame, tablesIn } from './harness.js';

export function cachingTests(engine: Engine): void {
  const totals = (t) =>
    t.orders
      .groupBy('person')
      .aggregate({ n: count(), ids: sum('id') })
      .orderBy('person')
      .cache();
  const twice = (rows, use) => (t) => use(rows(t));
  const selfJoin = twice(totals, (c) => c.join(c, { on: { n: 'n' }, as: 'peer' }));
  const oldest = (t) => t.people.orderBy(desc('age'), 'id').limit(5).cache();

  describe('cache', () => {
    it.each([
      ['in a join with itself', selfJoin],
      ['beside its maximum', twice(totals, (c) => c.semiJoin(c.aggregate({ top: max('n') }), { on: { n: 'top' } }))],
      ['in a semiJoin with itself', twice(totals, (c) => c.semiJoin(c, { on: { person: 'n' } }))],
      ['in a concat', twice(oldest, (c) => c.select('id').concat(c.reversed().select('id')))],
      ['under a page', twice(oldest, (c) => c.concat(c).page({ offset: 4, limit: 3 }))],
      [
        'in another',
        twice(
          twice(oldest, (c) => c.concat(c).cache()),
          (c) => c.zip(c.skip(1)),
        ),
      ],
      ['once', (t) => oldest(t).limit(2)],
      [
        'after local()',
        twice(
          (t) => totals(t).local().cache(),
          (c) => c.concat(c),
        ),
      ],
    ])('is used %s', (_, build) => expectSame(engine, build));

    it('serves a statement and steps in memory', async () => {
      const ids = from([{ id: 1 }, { id: 2 }]).cache();
      const known = tablesIn(engine)
        .people.semiJoin(ids, { on: { id: 'id' } })
        .orderBy('id')
        .select('id')
        .local();
      expect(await ids.concat(known, ids).map('id').toArray()).toEqual([1, 2, 1, 2, 1, 2]);
    });

    it('is one subquery of the statement', () => {
      const text = selfJoin(tablesIn(engine)).explain();
      expect(text.match(/GROUP BY/g)).toHaveLength(1);
      expect(text.includes('AS MATERIALIZED')).toBe(engine.name !== 'Trino');
    });
  });

  it('sends an array whose own steps the planner has rewritten', () => {
    const given = from([1, 2, 3].map((id) => ({ id })));
    const firsts = given.window({ orderBy: ['id'] }, { n: rowNumber() }).where('n', '<=', 2);
    const pairs = firsts.crossJoin(given, { as: 'same' }).filter((r) => r.id === r.same.id);
    return expectSame(engine, (t) => t.people.orderBy('id').semiJoin(pairs, { on: { id: 'id' } }));
  });

  it('filters by what an or implies for each side of a join', () =>
    expectSame(engine, (t) =>
      t.orders
        .orderBy('id')
        .join(t.people, { on: { person: 'id' }, as: 'buyer' })
        .filter((r) => (r.id < 9 && r.buyer.age > 30) || !(r.id < 20 || r.buyer.id > 9)),
    ));
}
