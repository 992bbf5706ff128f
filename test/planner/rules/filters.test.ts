import { bind, count, from, impure, of, pure, rowNumber } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { checksOf, people, stepsOf, teams } from './expect-rule.js';

const shout = (text) => text.toUpperCase();
const adult = 18;

describe('push-filter-below-map', () => {
  const { fires, stays } = checksOf('push-filter-below-map');
  const mapped = from(people).map(pure((p) => ({ years: p.age, label: shout(p.name) })));

  it('calls a closure on a stand-in, so that the map sees only the survivors', () => {
    const seen = [];
    const note = (name) => seen.push(name) && name;
    const query = from(people)
      .map(pure((p) => ({ years: p.age, label: note(p.name) })))
      .filter((r) => r.years > adult);
    query.toArray();
    expect(seen).toEqual(['Ada', 'Cy']);
    fires(query.map('label'), ['Ada', 'Cy']);
  });

  it('passes select, omit, rename and extend', () => {
    const query = from(people)
      .extend({ label: pure((p) => shout(p.name)) })
      .rename({ age: 'years' })
      .omit('team')
      .select('label', 'years')
      .where('years', '>', 40);
    fires(query, [{ label: 'CY', years: 52 }]);
    expect(stepsOf(query)).toEqual(['from', 'where', 'extend', 'rename', 'omit', 'select']);
  });

  it('reads through a spread only what the spread copies', () => {
    class Account {
      get rich() {
        return true;
      }
    }
    const query = of(new Account())
      .map(pure((a) => ({ ...a, label: shout(typeof a) })))
      .filter((r) => r.rich);
    fires(query, []);
  });

  it('stays when it reads a computed field', () => {
    const query = mapped.filter((r) => r.label === 'BO');
    expect(stays(query, [{ years: 17, label: 'BO' }])).toMatch(/reads label, which map/);
  });

  it('stays when the row escapes', () => {
    const query = mapped.filter((r) => Object.values(r).includes('BO'));
    expect(stays(query, [{ years: 17, label: 'BO' }])).toMatch(/whole row in `Object.values\(r\)/);
  });

  it('stays after an impure map', () => {
    const query = from(people)
      .map(impure((p) => ({ id: p.id })))
      .where('id', '=', 2);
    expect(stays(query, [{ id: 2 }])).toMatch(/marked impure/);
  });
});

describe('push-filter-below-sort', () => {
  const { fires, stays } = checksOf('push-filter-below-sort');

  it('filters first, and still makes a top-k', () => {
    const query = from(people)
      .orderBy('age')
      .filter((p) => p.id > 1)
      .limit(2);
    fires(query.map('id'), [2, 4]);
    expect(stepsOf(query)).toEqual(['from', 'filter', 'topK', 'recheck']);
  });

  it('throws only if the written query would', () => {
    const query = from(people)
      .orderBy('id')
      .filter((p) => p.team.length > 0);
    fires(query.limit(3).map('id'), [1, 2, 3]);
    expect(() => query.toArray()).toThrow(TypeError);
  });

  it('does not cross a limit', () => {
    const query = of(40, 10, 30, 20)
      .sorted()
      .limit(2)
      .filter((n) => n > 10);
    stays(query, [20]);
  });

  it('stays when a later step may change rows that are still to come', () => {
    const account = { credit: 1 };
    const charged = [];
    const charge = (order) => charged.push(order.id, order.account.credit--);
    of({ id: 2, account }, { id: 1, account })
      .orderBy('id')
      .filter((order) => order.account.credit > 0)
      .peek((order) => charge(order))
      .toArray();
    expect(charged).toEqual([1, 1]);
  });

  it('keeps a closure in place when an impure step could change what it captures, but not bound values', () => {
    const sorted = from(table(people))
      .orderBy('age')
      .map((p) => ({ id: p.id }));
    let _seen = 0;
    const ids = (query) => query.peek(() => _seen++).map('id');
    expect(stays(ids(sorted.filter((p) => p.id * 10 > adult)), [2, 4, 3])).toMatch(/the variable `adult` could change/);
    fires(ids(sorted.filter(bind({ adult }, (p, values) => p.id * 10 > values.adult))), [2, 4, 3]);
  });

  it('keeps any filter in place when a step sets a variable, which a getter of the rows of an array may read', () => {
    let _seen = 0;
    const sorted = from(people).orderBy('age').where('id', '>', 1);
    expect(stays(sorted.peek(() => _seen++).map('id'), [2, 4, 3])).toMatch(/a getter of its rows could change/);
  });
});

describe('push-filter-into-concat', () => {
  const { fires, stays } = checksOf('push-filter-into-concat');
  const both = of(1, 2).concat([3, 4]);

  it('filters each input', () => {
    const query = both.filter((n) => n % 2 === 0);
    fires(query, [2, 4]);
    expect(stepsOf(query)).toEqual(['of', 'filter', 'concat', ['from', 'filter']]);
  });

  it('leaves an impure filter alone', () => {
    expect(stays(both.filter(impure((n) => n > 3)), [4])).toMatch(/marked impure/);
  });
});

describe('push-filter-into-join', () => {
  const { fires, stays } = checksOf('push-filter-into-join');
  const on = { on: { team: 'code' }, as: 'home' };

  it('runs each filter on the side that it reads', () => {
    const query = from(people).join(teams, on).where('age', '>', 40).where(['home', 'city'], '=', 'Oslo');
    fires(query.map('id'), [3]);
    expect(stepsOf(query)).toEqual(['from', 'where', 'join', ['from', 'where']]);
  });

  it('does not throw on a row that the join would have dropped', () => {
    const query = from(people)
      .join(teams, on)
      .filter((r) => r.team.startsWith('a'));
    fires(query.map('id'), [1, 3]);
  });

  it('stays out of the right side of a left join', () => {
    const query = from(people)
      .leftJoin(teams, on)
      .filter((r) => !r.home);
    expect(stays(query.map('id'), [2, 4])).toMatch(/without a match/);
  });

  it('stays out of a full join', () => {
    expect(stays(from(people).fullJoin(teams, on).where('id', '=', 1).map('id'), [1])).toMatch(/full join/);
  });

  it('lets a loop change the right rows as it goes', () => {
    const stock = [{ code: 'a', left: 1 }];
    const served = [];
    for (const row of from(people)
      .join(stock, on)
      .filter((r) => r.home.left > 0)) {
      row.home.left--;
      served.push(row.id);
    }
    expect(served).toEqual([1]);
  });
});

describe('push-where-below-keys', () => {
  const { fires, stays } = checksOf('push-where-below-keys');

  it('passes groups, distinct and partitions', () => {
    fires(from(people).groupBy({ t: 'team' }).aggregate({ n: count() }).where('t', '=', 'a'), [{ t: 'a', n: 2 }]);
    fires(from(people).distinct('age').where('age', '<', 20).map('id'), [2]);
    const numbered = from(people).window({ partitionBy: ['team'] }, { n: rowNumber() });
    fires(numbered.where('team', '=', 'a').map('n'), [1, 2]);
  });

  it('stays when it reads another field', () => {
    stays(from(people).distinct('age').where('id', '=', 4), []);
    const either = from(people)
      .distinct('age')
      .where({
        or: [
          ['id', '=', 4],
          ['age', '=', 0],
        ],
      });
    expect(stays(either, [])).toMatch(/not a key/);
  });

  it('stays when it reads a part of an array that equality ignores', () => {
    const matches = from([...'a a'.matchAll(/a/g)]);
    stays(matches.distinct().where('index', '>', 0), []);
  });

  it('stays when it is a function, which can tell equal keys apart', () => {
    const query = of({ k: null }, { k: undefined })
      .distinct('k')
      .filter((r) => r.k === undefined);
    expect(stays(query, [])).toMatch(/where\(name/);
  });

  it('stays above an aggregate without keys', () => {
    stays(from(people).aggregate({ n: count() }).where('n', '=', 0), []);
  });
});

describe('make-join-inner', () => {
  const { fires, stays } = checksOf('make-join-inner');
  const joined = from(people).leftJoin(teams, { on: { team: 'code' }, as: 'home' });

  it('decides by the value, though both queries have one shape', () => {
    fires(joined.where(['home', 'city'], '=', 'Oslo').map('id'), [1, 3]);
    stays(joined.where(['home', 'city'], '=', null).map('id'), [2, 4]);
  });

  it('stays for a condition that a missing value passes', () => {
    stays(joined.where(['home', 'city'], '!=', 'Oslo').map('id'), [2, 4]);
  });
});

describe('carry-join-condition', () => {
  const { fires, stays } = checksOf('carry-join-condition');
  const on = { on: { team: 'code' }, as: 'home' };

  it('gives a test of the key to the other side', () => {
    const query = from(people).join(teams, on).where('team', '=', 'a');
    fires(query.map('id'), [1, 3]);
    expect(stepsOf(query)).toEqual(['from', 'where', 'join', ['from', 'where']]);
  });

  it('does not reach the left side of a left join', () => {
    stays(
      from(people)
        .leftJoin(from(teams).where('code', '=', 'a'), on)
        .map('id'),
      [1, 2, 3, 4],
    );
  });
});

describe('split-conjunction', () => {
  const { fires, stays } = checksOf('split-conjunction');
  const labelled = from(people).extend({ label: pure((p) => shout(p.name)) });

  it('moves the part that can move', () => {
    const query = labelled.filter((r) => r.age < 20 && r.label === 'BO');
    fires(query.map('id'), [2]);
    expect(stepsOf(query)).toEqual(['from', 'filter', 'extend', 'filter']);
  });

  it('keeps a capturing callback whole, and survives a part that runs ahead of its guard', () => {
    const skipped = 'DI';
    fires(labelled.filter((r) => r.label !== skipped && r.team.length === 1).map('id'), [1, 2, 3]);
  });

  it('does not split an or', () => {
    stays(labelled.filter((r) => r.age > 40 || r.label === 'BO').map('id'), [2, 3]);
  });
});

describe('reorder-filters', () => {
  const { fires, stays } = checksOf('reorder-filters');
  const guarded = from(people)
    .extend({ label: pure((p) => shout(p.name)) })
    .filter((r) => r.label !== 'DI');

  it('lets a where overtake a filter that cannot move', () => {
    const query = guarded.where('age', '<', 20);
    fires(query.map('id'), [2]);
    expect(stepsOf(query)).toEqual(['from', 'where', 'extend', 'filter']);
  });

  it('keeps a closure behind its guard', () => {
    expect(stays(guarded.filter(pure((r) => shout(r.team) === 'B')).map('id'), [2])).toMatch(/may rely on it/);
  });
});

describe('fold-conditions', () => {
  const { fires, stays } = checksOf('fold-conditions');

  it('drops a condition that always holds', () => {
    const query = from(people).where('id', 'not in', []);
    fires(query, people);
    expect(stepsOf(query)).toEqual(['from']);
  });

  it('decides by the values whether two conditions contradict each other', () => {
    const between = (low, high) => from(people).where('age', '>', low).where('age', '<', high).map('id');
    fires(between(40, 20), []);
    stays(between(20, 40), [1]);
  });

  it('still runs an impure step', () => {
    stays(
      from(people)
        .peek(() => {})
        .where({ or: [] }),
      [],
    );
  });
});
