import { count, desc, first, groupingBy, max, sum } from 'quern';
import { describe, expect, it } from 'vitest';
import { type Engine, expectSame, tablesIn } from './harness.js';

/** The places where the statement does less work than the steps say. */
export function rewriteTests(engine: Engine): void {
  const totals = (t) =>
    t.orders
      .orderBy('id')
      .groupBy('person', 'team')
      .aggregate({ n: count(), earliest: first('id') });
  const some = (t) => t.people.orderBy(desc('age'), 'id').limit(12);
  const on = { id: 'person' };
  const withOrders = (t) => t.people.groupJoin(t.orders.orderBy('id'), { on, as: 'orders' });

  describe('rewrites', () => {
    it.each([
      ['join', (t) => some(t).join(totals(t), { on, as: 'total' })],
      ['leftJoin', (t) => some(t).leftJoin(totals(t).where('n', '>', 1), { on, as: 'total' })],
      ['semiJoin', (t) => some(t).semiJoin(totals(t), { on: { id: 'person', team: 'team' } })],
      ['antiJoin', (t) => some(t).antiJoin(totals(t), { on })],
      ['a join on a total', (t) => some(t).join(totals(t), { on: { id: 'n' }, as: 'total' })],
      ['a join with a page of groups', (t) => some(t).join(totals(t).limit(5), { on, as: 'total' })],
      ['fullJoin', (t) => some(t).fullJoin(totals(t), { on, as: 'total' }).count()],
    ])('groups only the rows that %s needs', (_, build) => expectSame(engine, build));

    it.each([
      ['by its own fields', (t) => withOrders(t).orderBy(desc('age'), 'id').skip(2).limit(9)],
      [
        'by its matches',
        (t) =>
          withOrders(t)
            .orderBy(desc(['orders', 'length']), 'id')
            .limit(4),
      ],
      ['with its total', (t) => withOrders(t).orderBy('id').page({ offset: 1, limit: 4 })],
    ])('takes a page of a groupJoin %s', (_, build) => expectSame(engine, build));

    it.each([
      ['a key that may be missing', groupingBy('team', count())],
      ['a date', groupingBy('day', max('paid'))],
      [
        'two keys',
        groupingBy(
          'team',
          groupingBy((o) => o.amount > 10, sum('id')),
        ),
      ],
    ])('runs groupingBy on %s as GROUP BY', async (_, collector) => {
      await expectSame(engine, (t) => t.orders.orderBy('id').collect(collector));
      expect(tablesIn(engine).orders.explain({ collector })).toContain('GROUP BY');
    });

    it.each([
      (r) => /backs?.slash/.test(r.s),
      (r) => /quotedx{0}"/.test(r.s),
      (r) => /absent|line/.test(r.s),
      (r) => /(absent)?line/.test(r.s),
      (r) => /LINE\n/i.test(r.s),
      (r) => /\x6cine\s/.test(r.s),
      (r) => /undef.n/.test(r.s),
    ])('searches for the plain text in %s first', async (test) => {
      expect(await expectSame(engine, (t) => t.texts.filter(test).orderBy('id'))).toHaveLength(1);
    });

    it('takes a list of 40,000 ids', () => {
      const ids = Array.from({ length: 40_000 }, (_, index) => (index < 5 ? index : 1e9 + index));
      return expectSame(engine, (t) => t.orders.where('id', 'in', ids).count());
    });
  });
}
