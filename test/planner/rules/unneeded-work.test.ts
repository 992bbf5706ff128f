import { count, from, impure, joining, max, of, pure, range, rank, sum } from 'quern';
import { csv } from 'quern/node';
import { describe, expect, it } from 'vitest';
import { checksOf, people, reusing, stepsOf } from './expect-rule.js';

const shout = (text) => text.toUpperCase();

describe('drop-unread-step', () => {
  const { fires, stays } = checksOf('drop-unread-step');

  it('drops maps and extends under count', () => {
    const query = from(people)
      .extend({ label: pure((p) => shout(p.name)) })
      .map('label');
    fires(query, 4, count());
    expect(stepsOf(query, count())).toEqual(['from']);
  });

  it('keeps a map that makes the objects which a later step copies', () => {
    const query = of(1, 2)
      .map((n) => ({ n }))
      .extend({ one: impure(() => 1) });
    stays(query, 2, count());
  });

  it('keeps an impure map', () => {
    expect(stays(from(people).map(impure((p) => p.id)), 4, count())).toMatch(/marked impure/);
  });
});

describe('drop-unneeded-sort', () => {
  const { fires, stays } = checksOf('drop-unneeded-sort');

  it('drops a sort under count', () => {
    fires(from(people).orderBy('age').where('id', '>', 1).reversed(), 3, count());
  });

  it('keeps it ahead of a limit or a sum', () => {
    stays(from(people).orderBy('age').limit(2).where('age', '<', 20), 2, count());
    stays(of(1e16, 1, 1).sorted(), 1e16 + 2, sum());
  });
});

describe('prune-fields', () => {
  const { fires, stays } = checksOf('prune-fields');

  it('leaves out fields, aggregates and window columns', () => {
    fires(
      from(people)
        .extend({ label: pure((p) => shout(p.team)) })
        .limit(3),
      105,
      sum('age'),
    );
    fires(
      from(people)
        .groupBy('team')
        .aggregate({ n: count(), oldest: max('age') })
        .map('n'),
      [2, 1, 1],
    );
    const ranked = from(people).window({ orderBy: ['age'] }, { place: rank() });
    fires(ranked.map('id'), [1, 2, 3, 4]);
    expect(stepsOf(ranked.map('id'))).toEqual(['from', 'map']);
  });

  it('does without a map whose costly field nothing reads', () => {
    const query = from(people).map(pure((p) => ({ years: p.age, label: shout(p.name) })));
    fires(query, 122, sum('years'));
    stays(query.map('label'), 'ADABOCYDI', joining());
  });

  it('keeps every field when the row escapes', () => {
    const query = of({ a: 1 })
      .extend({ b: 'a' })
      .map((r) => Object.keys(r));
    stays(query, [['a', 'b']]);
  });

  it('keeps the copy that a sort holds in place of a reused row', () => {
    fires(from(reusing(people)).extend({ unread: 'id' }).orderBy('age').map('id'), [2, 4, 1, 3]);
  });
});

describe('push-into-source', () => {
  const airports = csv(new URL('../../../node_modules/vega-datasets/data/airports.csv', import.meta.url));
  const rulesOf = (query) => query.plan().rewrites.map(({ rule }) => rule);

  it('asks a file for the columns that are read', async () => {
    const query = airports.where('iata', '=', 'SEA').map('city');
    expect(rulesOf(query)).toEqual(['push-into-source']);
    expect(await query.toArray()).toEqual(['Seattle']);
  });

  it('asks for all of them when the row escapes', async () => {
    const query = airports.limit(1).map((row) => Object.keys(row).length);
    expect(rulesOf(query)).toEqual([]);
    expect(await query.toArray()).toEqual([7]);
  });
});

describe('count-without-scan', () => {
  const { fires, stays } = checksOf('count-without-scan');

  it('counts arrays and ranges from their length', () => {
    fires(from(people).skip(1), 3, count());
    expect(range(0, 1e15).count()).toBe(1e15);
  });

  it('scans anything else', () => {
    stays(from(new Set(people)), 4, count());
    stays(from(people).where('age', '=', 17), 2, count());
  });
});
