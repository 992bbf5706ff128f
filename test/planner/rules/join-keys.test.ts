import { count, from, impure, range, sum, toArray } from 'quern';
import { describe, expect, it } from 'vitest';
import { checksOf, stepsOf } from './expect-rule.js';

const { fires, stays } = checksOf('pass-join-keys');

const sales = Array.from({ length: 2000 }, (_, n) => ({ n, shop: n % 500, code: `s${n % 500}`, amount: n % 7 }));
const shops = [
  { id: 9, code: 's9', isOpen: true },
  { id: 3, code: 's3', isOpen: true },
  { id: 4, code: 's4', isOpen: false },
  { id: 777, code: 's777', isOpen: true },
];
const open = from(shops).where('isOpen', '=', true);
const salesOf = (...ids) => sales.filter(({ shop }) => ids.includes(shop));
const totalOf = (id) => salesOf(id).reduce((total, { amount }) => total + amount, 0);

const BY_SHOP = { on: { shop: 'id' } };
const BY_ID = { on: { id: 'shop' } };

/** How many rows each key filter passed on, lowest first. */
function passedBy(step) {
  return [...step.inputs.flatMap(passedBy), ...(step.op === 'keyFilter' ? [step.rowsOut] : [])];
}

describe('the keys of the right side', () => {
  it('are tested ahead of the filters of the left', () => {
    const query = from(sales).where('amount', '>', 0).semiJoin(open, BY_SHOP);
    const expected = salesOf(3, 9).filter(({ amount }) => amount > 0);
    fires(query, expected);
    expect(stepsOf(query)).toEqual(['from', 'keyFilter', 'where', 'semiJoin', ['from', 'where']]);
    expect(passedBy(query.analyze())).toEqual([8]);
    expect(query.explain()).toContain("keyFilter(shop) · by a join's keys, if they are integers");
  });

  it('go below a groupBy on the key, also where it is text or a callback', () => {
    const totals = from(sales)
      .groupBy({ place: (sale) => sale.code })
      .aggregate({ total: sum('amount') });
    const query = totals.semiJoin(open, { on: [(row) => row.place, 'code'] });
    fires(
      query,
      [3, 9].map((id) => ({ place: `s${id}`, total: totalOf(id) })),
    );
    expect(passedBy(query.analyze())).toEqual([8]);
  });

  it('go into the right side of an earlier join', () => {
    const query = range(0, 3000)
      .map((n) => ({ n }))
      .join(sales, { on: { n: 'n' }, as: 'sale' })
      .semiJoin(open, { on: [['sale', 'shop'], 'id'] });
    fires(
      query,
      salesOf(3, 9).map((sale) => ({ n: sale.n, sale })),
    );
    expect(stepsOf(query)).toContainEqual(['from', 'keyFilter']);
  });

  it('leave an endless left side lazy', () => {
    let pulls = 0;
    function* endless() {
      for (;;) yield { shop: pulls++ };
    }
    const query = from(endless)
      .extend({ twice: (row) => row.shop * 2 })
      .semiJoin(open, BY_SHOP)
      .limit(2);
    expect(stepsOf(query)).toContain('keyFilter');
    expect(query.map('twice').toArray()).toEqual([6, 18]);
    expect(pulls).toBe(10);
  });

  it('stop above a step with an effect, a limit, and a group on something else', () => {
    const chain = (left) => stepsOf(left.semiJoin(open, BY_SHOP)).slice(0, 3);
    const checked = (sale) => {
      if (sale.n < 0) throw new Error('negative');
      return true;
    };
    expect(chain(from(sales).filter(checked))).toEqual(['from', 'filter', 'keyFilter']);
    expect(chain(from(sales).where('n', '>', 0).limit(5))).toEqual(['from', 'where', 'limit']);
    expect(chain(from(sales).groupBy('amount').aggregate({ shop: count() }))).toEqual([
      'from',
      'aggregate',
      'keyFilter',
    ]);
  });

  it('do not reach a side whose unmatched rows show, a small side, or a query that may change rows', () => {
    const others = sales.filter(({ shop }) => shop !== 3 && shop !== 9);
    stays(from(sales).antiJoin(open, BY_SHOP), others);
    stays(from(sales).leftJoin(open, { ...BY_SHOP, as: 'at' }), 2000, count());
    stays(from(sales.slice(0, 20)).semiJoin(open, BY_SHOP), [sales[3], sales[9]]);
    stays(
      from(sales)
        .semiJoin(open, BY_SHOP)
        .filter(impure(() => true)),
      salesOf(3, 9),
    );
  });

  it('are tested no longer once too few rows are dropped, but never leave a part of a group', () => {
    const early = Array.from({ length: 5000 }, (_, n) => ({ shop: n === 0 ? 4 : 3 }));
    const left = from([...early, { shop: 4 }, { shop: 4 }]);
    expect(passedBy(left.semiJoin(open, BY_SHOP).analyze())).toEqual([5001]);

    const lists = left.groupBy('shop').aggregate({ rows: toArray() });
    const thirds = lists.extend({ third: (group) => group.rows[2].shop }).semiJoin(open, BY_SHOP);
    fires(thirds.map('third'), [3]);
    expect(passedBy(thirds.analyze())).toEqual([4999]);
  });

  it('are not passed by a whole table that only adds a field', () => {
    const query = from(sales)
      .join(shops, { ...BY_SHOP, as: 'at' })
      .join(shops, { on: { code: 'code' }, as: 'named' });
    stays(query, 12, count());
  });

  it('leave it to a key that throws to do so', () => {
    const left = from([...sales, null]).where('amount', '!=', 1);
    const query = left.semiJoin(open, { on: [(sale) => sale.shop, 'id'] });
    expect(stepsOf(query)).toContain('keyFilter');
    for (const compile of [false, true]) expect(() => query.options({ compile }).count()).toThrow(TypeError);
  });
});

describe('the keys of a smaller left side', () => {
  it('filter the right side, and rows still come in left order', () => {
    const query = open.join(sales, { ...BY_ID, as: 'sale' }).map((row) => row.sale.n);
    fires(query, [9, 509, 1009, 1509, 3, 503, 1003, 1503]);
    expect(passedBy(query.analyze())).toEqual([8]);
    expect(query.explain()).toContain('join(on id = shop, as sale) · left side first');
  });

  it('serve the joins that keep unmatched left rows', () => {
    const totals = from(sales)
      .groupBy('shop')
      .aggregate({ total: sum('amount') });
    const withTotals = open.leftJoin(totals, { ...BY_ID, as: 'sold' }).map((row) => row.sold?.total);
    fires(withTotals, [totalOf(9), totalOf(3), undefined]);
    expect(stepsOf(withTotals)).toContainEqual(['from', 'keyFilter', 'aggregate']);
    fires(open.antiJoin(sales, BY_ID), [shops[3]]);
    fires(
      open.groupJoin(sales, { ...BY_ID, as: 'sales' }).map((row) => row.sales.length),
      [4, 4, 0],
    );
  });

  it('are not passed by a left side that turns out longer, which is joined in batches', () => {
    const left = range(0, 5000)
      .where([], '>=', 0)
      .filter((n) => n >= 0)
      .filter((n) => n < 1e6);
    const query = left.semiJoin(sales, { on: [(n) => n % 2500, 'n'] });
    fires(
      query,
      range(0, 5000)
        .filter((n) => n % 2500 < 2000)
        .toArray(),
    );
    expect(passedBy(query.analyze())).toEqual([2000]);
  });

  it('do not put an error of the left side ahead of earlier ones', () => {
    const left = from([{ id: 3, at: {} }, { id: 9 }]).filter((shop) => shop.at.left === undefined);
    for (const compile of [false, true]) {
      const joined = (right) => left.join(right, { ...BY_ID, as: 'sale' }).options({ compile });
      expect(joined(sales).explain()).toContain('left side first');
      expect(() => joined(sales).toArray()).toThrow(/reading 'left'/);
      expect(() =>
        joined(sales)
          .map((row) => row.none.later)
          .toArray(),
      ).toThrow(/reading 'later'/);
      expect(() => joined(from(sales).filter((sale) => sale.none.right)).toArray()).toThrow(/reading 'right'/);
    }
  });

  it('are not read ahead from an iterator, for an early stop, or beside an effect', () => {
    const matched = [shops[0], shops[1], shops[2]];
    stays(from(() => shops.values()).antiJoin(sales, BY_ID), [shops[3]]);
    stays(from(shops).semiJoin(sales, BY_ID).limit(3), matched);
    stays(
      from(shops)
        .semiJoin(sales, BY_ID)
        .filter(() => Math.random() >= 0),
      matched,
    );
    stays(from(shops).fullJoin(sales, { ...BY_ID, as: 'sale' }), 2001, count());
  });

  it('are not read ahead from threads, and no keys are passed on them', () => {
    const rulesOf = (query) => query.plan().rewrites.map(({ rule }) => rule);
    expect(rulesOf(from(shops).parallel().where('id', '>', 0).local().antiJoin(sales, BY_ID))).toEqual([]);
    expect(rulesOf(from(sales).parallel().where('amount', '>', 0).semiJoin(open, BY_SHOP))).toEqual([]);
  });

  it('may come from a cache that the left side uses twice', () => {
    const cached = open.cache();
    fires(cached.semiJoin(cached, { on: { id: 'id' } }).semiJoin(sales, BY_ID), [shops[0], shops[1]]);
  });

  it('are chosen anew for the sizes of each run', () => {
    const unmatched = (left, right) => from(left).antiJoin(right, { on: { n: 'n' } });
    for (let round = 0; round < 2; round++) {
      fires(unmatched(sales.slice(0, 2), sales.slice(1)), sales.slice(0, 1));
      stays(unmatched(sales, sales.slice(0, 2)), sales.slice(2));
    }
  });
});

it('says that a filter which tests only integers drops no text keys', () => {
  const query = from(sales).where('amount', '>', 0).semiJoin(open, { on: 'code' });
  expect(query.plan().rewrites.at(-1).description).toMatch(/only if they are integers/);
  expect(query.explain()).toContain("keyFilter(code) · by a join's keys, if they are integers");
});
