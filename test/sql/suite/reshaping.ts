import * as q from 'quern';
import { describe, expect, it } from 'vitest';
import { type Engine, expectSame, tablesIn } from './harness.js';

const { desc } = q;
const byId = (table) => table.orderBy(desc('id'));
const DAY = 86_400_000;

const SUMMARY = {
  rows: q.count(),
  total: q.sum('age'),
  mean: q.average('age'),
  teams: q.countDistinct((r) => [r.name, r.active]),
  first: q.first('name'),
  oldest: q.maxBy('age'),
  ids: q.mapping('id', q.toArray()),
};

/** Queries whose order is fixed, so it must be the same as in memory. */
const ORDERED = {
  'pivot by text': (t) => byId(t.people).groupBy('active').pivot('team', ['red', 'blue', 'pink', null], q.sum('age')),
  'pivot by numbers, into lists': (t) =>
    byId(t.people).groupBy('team').pivot('age', [0, 18, 99], q.mapping('name', q.toArray())),
  'pivot by dates, and then a test of a cell': (t) =>
    byId(t.orders)
      .groupBy('person')
      .pivot('day', [new Date('2024-02-29'), new Date('1969-07-20')], q.count())
      .where('2024-02-29T00:00:00.000Z', '>', 0),
  'pivot of no rows': (t) => t.nothing.groupBy('id').pivot('x', [1], q.count()),

  unpivot: (t) => t.people.orderBy('team', 'id').unpivot(['age', 'score', 'absent'], { name: 'what', value: 'age' }),
  'unpivot, and a page of it': (t) =>
    byId(t.orders).limit(9).unpivot(['paid', 'day'], { name: 'event', value: 'time' }).skip(3).limit(8),
  'unpivot of one field': (t) => byId(t.people).unpivot(['team'], { name: 'what', value: 'text' }),

  rollup: (t) => byId(t.people).groupBy('team', 'active').rollup(SUMMARY),
  'rollup by NaN, dates and a computed key': (t) =>
    byId(t.people)
      .groupBy('score', 'seen', { adult: (r) => (r.age >= 18 ? true : null) })
      .rollup({ rows: q.count() }),
  'rollup of no rows': (t) => byId(t.people).where('id', '<', 0).groupBy('team').rollup(SUMMARY),
  'rollup, and a test of a key': (t) =>
    byId(t.people).groupBy('team', 'active').rollup(SUMMARY).where('team', '=', 'red'),
  'rollup, and its subtotals alone': (t) =>
    byId(t.people).groupBy('team', 'active').rollup({ rows: q.count() }).where('active', '=', null),

  'join with select': (t) => byId(t.orders).join(byId(t.people), { on: 'team', select: ['name', 'seen'] }),
  'leftJoin with select, and a test of it': (t) =>
    byId(t.orders)
      .leftJoin(t.people, { on: { person: 'id' }, select: ['name', 'age'] })
      .where('age', '!=', 18),

  ...Object.fromEntries(
    ['backward', 'forward', 'nearest'].flatMap((direction) => [
      [
        `asOfJoin ${direction}, by dates`,
        (t) => byId(t.orders).asOfJoin(byId(t.people), { on: 'team', at: { day: 'seen' }, direction, as: 'near' }),
      ],
      [
        `asOfJoin ${direction}, within a tolerance, with NaN and infinities`,
        (t) =>
          byId(t.numbers).asOfJoin(byId(t.pairs), { at: { x: 'a' }, direction, tolerance: 1.5, select: ['a', 'b'] }),
      ],
    ]),
  ),
  'asOfJoin on NaN, within days': (t) =>
    byId(t.orders).asOfJoin(t.people.orderBy('id'), {
      on: { rating: 'score' },
      at: { paid: 'seen' },
      tolerance: 10 * DAY,
      select: ['name', 'big'],
    }),
  'asOfJoin by text': (t) =>
    byId(t.people).asOfJoin(byId(t.orders), { at: { name: 'team' }, direction: 'forward', as: 'next' }),
  'asOfJoin of lists, and of an array': (t) =>
    byId(t.posts)
      .asOfJoin(t.posts.where('id', '!=', 3), { at: [(r) => r.id - 1, 'id'], as: 'before' })
      .asOfJoin(
        [
          { from: 2, band: 'low' },
          { from: 4, band: 'high' },
        ],
        { at: { id: 'from' }, select: ['band'] },
      ),
  'asOfJoin of no rows': (t) => byId(t.people).asOfJoin(t.nothing, { at: 'id', as: 'none' }),
  'asOfJoin on keys that are never equal': (t) =>
    byId(t.people).asOfJoin(t.orders, { on: { name: 'id' }, at: 'id', as: 'none' }),
};

const UNORDERED = {
  'unpivot, then pivot': (t) =>
    t.people
      .select('id', 'age', 'score')
      .unpivot(['age', 'score'], { name: 'what', value: 'amount' })
      .groupBy('id')
      .pivot('what', ['age', 'score'], q.max('amount')),
  'rollup of decimals': (t) => t.orders.groupBy('team', 'day').rollup({ total: q.sum('amount') }),
  'rollup, counted': (t) =>
    t.orders
      .groupBy('team')
      .rollup({ total: q.sum('amount') })
      .count(),
  'asOfJoin, then groups': (t) =>
    t.orders
      .asOfJoin(t.people, { on: 'team', at: 'id', direction: 'nearest', select: ['name'] })
      .groupBy('name')
      .aggregate({ total: q.sum('amount') }),
};

const REFUSED = [
  [(t) => t.people.unpivot(['age', 'team'], { name: 'what', value: 'v' }), /unpivot.*a number in some rows/s],
  [(t) => t.people.unpivot(['age'], { name: 'name', value: 'v' }), /unpivot.*already has name/s],
  [(t) => t.orders.join(t.people, { on: 'id', select: ['team'] }), /join.*already has team/s],
  [(t) => t.orders.asOfJoin(t.people, { at: { id: 'seen' }, as: 'p' }), /asOfJoin.*a number with a date/s],
  [(t) => t.people.asOfJoin(t.people, { at: 'big', tolerance: 1, as: 'p' }), /asOfJoin.*distance from a bigint/s],
];

export function reshapingTests(engine: Engine): void {
  describe('reshaping', () => {
    it.each(Object.entries(ORDERED))('%s', (_, build) => expectSame(engine, build));
    it.each(Object.entries(UNORDERED))('%s', (_, build) => expectSame(engine, build, { ordered: false }));

    it('refuses what it cannot do exactly', async () => {
      for (const [build, message] of REFUSED) {
        await expect(async () => build(tablesIn(engine)).toArray()).rejects.toMatchObject({
          code: 'NOT_TRANSLATABLE',
          message: expect.stringMatching(message),
        });
      }
    });
  });
}
