import { count, from, max, sum, toArray } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { checksOf, people, stepsOf } from './expect-rule.js';

describe('share-subquery', () => {
  const { fires, stays } = checksOf('share-subquery');
  const totalsOf = (rows) => rows.groupBy('team').aggregate({ years: sum('age'), size: count(), ids: toArray() });
  const oldestOf = (totals, again = totals) =>
    totals.semiJoin(again.aggregate({ most: max('years') }), { on: { years: 'most' } }).map('team');

  it('computes an aggregate once, with just the fields that its uses read', () => {
    let reads = 0;
    const watched = people.map(({ team, age }) => ({
      team,
      get age() {
        reads++;
        return age;
      },
    }));
    const query = oldestOf(totalsOf(from(watched)));
    fires(query, ['a']);
    for (const compile of [false, true]) {
      reads = 0;
      query.options({ compile }).toArray();
      expect(reads).toBe(people.length);
    }
    expect(query.explain()).toContain('cache(#1) · the same rows again');
    expect(query.explain()).toContain('leaves out size and ids');
  });

  it('computes an aggregate of a table once', () => {
    fires(oldestOf(totalsOf(from(table(people)))), ['a']);
  });

  it('stays for other values, though the shape is the same', () => {
    const above = (age) => totalsOf(from(people).where('age', '>', age));
    fires(oldestOf(above(0), above(0)), ['a']);
    stays(oldestOf(above(0), above(40)), []);
  });

  it('stays over an iterator, an effect, or a step that keeps all its rows', () => {
    stays(oldestOf(totalsOf(from(new Set(people)))), ['a']);
    stays(oldestOf(totalsOf(from(people).peek(() => {}))), ['a']);
    const adults = from(people).where('age', '>', 18).map('id');
    stays(adults.concat(adults), [1, 3, 1, 3]);
  });

  it.each([false, true])('gives its uses no object in common, with compile: %s', (compile) => {
    for (const totals of [totalsOf(from(people)), from(people).aggregate({ size: count() })]) {
      const [[a, b]] = totals.zip(totals).options({ compile }).toArray();
      expect(a).toEqual(b);
      expect(a).not.toBe(b);
      if (a.ids) expect(a.ids).not.toBe(b.ids);
    }
  });
});

it('drops a cache that is used once', () => {
  const { fires, stays } = checksOf('drop-lone-cache');
  const sorted = from(people).orderBy('age').cache();
  fires(sorted.limit(1).map('id'), [2]);
  expect(stepsOf(sorted.limit(1))).toEqual(['from', 'topK']);
  stays(sorted.limit(1).concat(sorted.skip(3)).map('id'), [2, 3]);
});

it('tells the input of a cache what all its uses read', () => {
  const { fires, stays } = checksOf('merge-cache-demand');
  const rows = from([{ n: 1 }])
    .extend({ a: (r) => r.n + 1, b: (r) => r.n + 2, c: (r) => r.n + 3 })
    .cache();
  const both = rows.map('a').concat(rows.map('b'));
  fires(both, [2, 3]);
  expect(both.explain()).toContain('leaves out c,');
  stays(rows.map('a').concat(rows), [2, { n: 1, a: 2, b: 3, c: 4 }]);
});

it('reads a cache when it would as written, if an effect could show the time', () => {
  let offset = 0;
  const rows = from([{ n: 1 }])
    .map((r) => ({ n: r.n + offset }))
    .cache();
  const moving = from([{ n: 0 }]).peek(() => {
    offset = 10;
  });
  expect(rows.where('n', 'in', []).concat(moving, rows).map('n').toArray()).toEqual([0, 1]);
});

it.each([false, true])('lets a cached join of tables see what its uses change, with compile: %s', (compile) => {
  const members = from(table(people))
    .join(table([{ team: 'a', seats: 1 }]), { on: 'team', as: 'club' })
    .filter((r) => r.club.seats > 0)
    .cache();
  const seated = members.peek((r) => {
    r.club.seats--;
  });
  expect(seated.concat(members).map('id').options({ compile }).toArray()).toEqual([1, 1]);
  expect(members.concat(members).map('id').options({ compile }).toArray()).toEqual([1, 3, 1, 3]);
});
