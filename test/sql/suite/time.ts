import { Decimal } from 'decimal.js';
import * as quern from 'quern';
import { count, datePart, dateRange, from, startOf, sum } from 'quern';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { describeRows } from '../../../src/collectors/describe.js';
import { CHANGES, rowsAround, selectorsBy } from '../../time/hard-times.js';
import { createTable, type Engine, expectSame, tablesIn } from './harness.js';

const timeZone = 'America/New_York';

export function timeTests(engine: Engine): void {
  describe('the calendar', () => {
    const rows = CHANGES.flatMap(([change, , time]) => rowsAround(time).map((row) => ({ change, ...row })));
    const columns = { change: ['string', 'varchar'], id: ['number', 'integer'], at: ['date?', 'timestamp(3)'] };
    beforeAll(() => createTable(engine, 'changes', columns, rows));

    it.each(CHANGES)('is the same as in memory for %s', async (change, zone) => {
      const stored = engine.db.table([engine.schema, 'changes'], { change: 'string', id: 'number', at: 'date?' });
      const answers = (source) =>
        source.where('change', '=', change).orderBy('id').extend(selectorsBy(quern, zone)).toArray();
      expect(await answers(stored)).toEqual(await answers(from(rows)));
    });

    it.each(['UTC', timeZone])('reads days and times with a zone, in %s', async (zone) => {
      for (const at of ['day', 'paid']) {
        await expectSame(engine, ({ orders }) => orders.orderBy('id').extend({ at }).extend(selectorsBy(quern, zone)));
      }
    });

    it.each(['UTC', timeZone])('serves as a key, in %s', async (zone) => {
      const month = startOf('month', 'paid', { timeZone: zone });
      const hour = startOf('hour', 'paid', { timeZone: zone });
      const grouped = ({ orders }) => orders.groupBy('team', { month, hour }).aggregate({ n: count() });
      await expectSame(engine, grouped, { ordered: false });
      await expectSame(engine, (tables) => grouped(tables).where('month', '>', new Date(0)), { ordered: false });
      await expectSame(engine, ({ orders }) => orders.orderBy(month, 'id').distinct(hour).map('id'));
      await expectSame(engine, ({ orders }) => orders.orderBy('id').window({ partitionBy: [month] }, { n: count() }));
      await expectSame(engine, ({ orders, people }) =>
        orders.semiJoin(people, { on: [month, startOf('month', 'seen', { timeZone: zone })] }).count(),
      );
      await expectSame(engine, ({ orders }) =>
        orders.aggregate({ last: quern.max(hour) }).map(startOf('week', 'last', { timeZone: zone })),
      );
      await expectSame(engine, (tables) => grouped({ orders: tables.orders.where('id', '<', 0) }));
    });

    it('takes dates that a callback made, which may be invalid', () =>
      expectSame(engine, ({ people }) => {
        const made = (person) => new Date(person.score * 1e9);
        return people.orderBy('id').extend({ start: startOf('day', made, { timeZone }), hour: datePart('hour', made) });
      }));

    it('fills gaps from either side of a join', async () => {
      const start = new Date('2024-02-27T05:00Z');
      const days = dateRange(start, new Date('2024-03-13'), 'day', { timeZone }).map((day) => ({ day }));
      const daily = (orders) =>
        orders.groupBy({ day: startOf('day', 'paid', { timeZone }) }).aggregate({ total: sum('id') });
      const filled = await expectSame(engine, ({ orders }) =>
        days.leftJoin(daily(orders), { on: { day: 'day' }, as: 'sold' }),
      );
      expect([filled.length, filled.filter(({ sold }) => sold).length]).toEqual([15, 2]);
      await expectSame(engine, ({ orders }) => daily(orders).fullJoin(days, { on: { day: 'day' }, as: 'calendar' }), {
        ordered: false,
      });
    });

    it('refuses what is no date, and too many dates', async () => {
      const { orders } = tablesIn(engine);
      await expect(async () => orders.map(startOf('day', 'team')).toArray()).rejects.toThrow(
        /startOf\(\) takes a date/,
      );
      const minutes = dateRange(new Date(0), new Date(), 'minute');
      await expect(async () => orders.crossJoin(minutes, { as: 'at' }).toArray()).rejects.toThrow(
        /more than 10000 dates/,
      );
    });
  });

  describe('a first look', () => {
    it.each(['people', 'orders', 'posts', 'nothing', 'awkward'])('describes %s', (name) =>
      expectSame(engine, (tables) => tables[name].describe()),
    );

    it('describes values, joined rows and fields without a value', async () => {
      await expectSame(engine, ({ people }) => people.map('age').describe());
      await expectSame(engine, ({ people }) => people.where('age', '=', null).select('id', 'age', 'absent').describe());
      await expectSame(engine, ({ orders, people }) =>
        orders
          .select('person')
          .leftJoin(people.select('id'), { on: { person: 'id' }, as: 'buyer' })
          .describe(),
      );
    });

    it('leaves the counting to the database', async () => {
      const add = vi.spyOn(describeRows, 'add');
      expect(await tablesIn(engine).people.describe()).toHaveLength(8);
      expect(add).not.toHaveBeenCalled();
      add.mockRestore();
    });

    it.runIf(engine.name !== 'SQLite')('describes decimals', async () => {
      const amounts = engine.db.table([engine.schema, 'orders'], { amount: quern.decimal(Decimal) });
      const [expected] = from(await amounts.toArray()).describe();
      expect(await amounts.describe()).toEqual([
        { ...expected, type: 'decimal', mean: expect.closeTo(expected.mean, 9) },
      ]);
    });

    it('prints the first rows', () => expectSame(engine, ({ orders }) => orders.orderBy('id').toText({ limit: 3 })));
  });
}
