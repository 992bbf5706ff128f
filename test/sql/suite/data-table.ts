import { desc, from } from 'quern';
import { describe, expect, it } from 'vitest';
import { createTable, type Engine, expectSame } from './harness.js';

export function dataTableTests(engine: Engine): void {
  describe('a data table', () => {
    it.each(['ANN', 'emile', 'zoé RED', '%', '\\', '$1?', '1', "o'n e"])('searches for %s', (text) =>
      expectSame(engine, ({ people }) => people.search(text, 'name', 'team', 'age').orderBy('id').map('id')),
    );

    it('folds case and accents as in memory', async () => {
      const texts = ['Łódź', 'Strauß', 'Zoe\u0308 İnce', 'ΟΔΟΣ', 'Ærø', 'Ёлка', 'Việt', 'がっこう', '😀 x'];
      const rows = texts.map((text) => ({ text }));
      await createTable(engine, 'folded', { text: ['string', 'varchar'] }, rows);
      const table = engine.db.table([engine.schema, 'folded'], { text: 'string' });
      for (const word of ['lodz', 'strauss', 'aus', 'zoe ince', 'οδος', 'aero', 'елк', 'VIET', 'が', '😀']) {
        const expected = from(rows).search(word, 'text').toArray();
        expect(expected).toHaveLength(1);
        expect(await table.search(word, 'text').toArray()).toEqual(expected);
      }
    });

    it.each([
      { offset: 2, limit: 5 },
      { offset: 500, limit: 5 },
      { offset: 0, limit: 0 },
      { offset: 3, limit: Infinity },
    ])('gives the page %o with the true total', async (options) => {
      const page = ({ people }) => people.where('age', '>', 0).orderBy(desc('age'), 'id').page(options);
      expect((await expectSame(engine, page)).total).toBeGreaterThan(10);
    });

    it('gives a page of missing values, of groups, and of no rows', async () => {
      const options = { offset: 1, limit: 40 };
      await expectSame(engine, ({ people }) => people.orderBy('id').map('team').page(options));
      await expectSame(engine, ({ people }) => people.select('team').distinct().orderBy('team').page(options));
      await expectSame(engine, ({ people }) => people.where('id', '<', 0).page(options));
    });
  });
}
