import { count, from, max, pure, sum } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { checksOf, people, stepsOf, teams } from './expect-rule.js';

describe('push-where-below-rollup', () => {
  const { fires, stays } = checksOf('push-where-below-rollup');
  const rolledUp = from(people).groupBy('team', 'age').rollup({ n: count() });

  it('moves a test that no subtotal passes, and leaves out the levels without that key', () => {
    fires(rolledUp.where('team', '=', 'b'), [
      { team: 'b', age: 17, level: 2, n: 1 },
      { team: 'b', age: undefined, level: 1, n: 1 },
    ]);
    fires(rolledUp.where('age', '>', 40).where('team', '!=', 'b'), [{ team: 'a', age: 52, level: 2, n: 1 }]);
  });

  it('leaves a test that a subtotal passes', () => {
    expect(stays(rolledUp.where('team', '=', null).map('n'), [1, 1, 4])).toContain('It may keep a subtotal');
    stays(rolledUp.where('level', '=', 0).map('n'), [4]);
  });
});

describe('push-filter-below-unpivot', () => {
  const { fires, stays } = checksOf('push-filter-below-unpivot');
  const long = from(people).unpivot(['name', 'age'], { name: 'key', value: 'value' });

  it('moves a filter on the fields that are kept', () => {
    fires(long.filter((row) => row.id === 2).map('value'), ['Bo', 17]);
    fires(long.where('age', '=', 17), []);
  });

  it('leaves one on the name or the value', () => {
    expect(stays(long.where('value', '=', 17).map('id'), [2, 4])).toContain('It reads value');
  });
});

describe('an as-of join', () => {
  const bands = [
    { team: 'a', from: 0, band: 'young' },
    { team: 'a', from: 50, band: 'old' },
  ];
  const options = { on: 'team', at: { age: 'from' }, select: ['band'] };
  const banded = from(people).asOfJoin(bands, options);

  it('lets a filter into its left side, and never into its right', () => {
    const { fires, stays } = checksOf('push-filter-into-join');
    fires(banded.where('id', '=', 3).map('band'), ['old']);
    expect(stays(banded.where('band', '=', 'young').map('id'), [1])).toContain('a different row as the nearest');
  });

  it('carries a test of on to the right side, but not one of at', () => {
    const { fires, stays } = checksOf('carry-join-condition');
    fires(from(people).where('team', '=', 'a').asOfJoin(bands, options).map('band'), ['young', 'old']);
    stays(from(people).where('age', '>', 51).asOfJoin(bands, options).map('band'), ['old']);
  });
});

it('moves a test of a selected field into the right side of a join', () => {
  const query = from(people)
    .leftJoin(teams, { on: { team: 'code' }, select: ['city'] })
    .where('city', '=', 'Oslo');
  checksOf('make-join-inner').fires(query.map('id'), [1, 3]);
  checksOf('push-filter-into-join').fires(query.map('id'), [1, 3]);
});

it('moves a test of a key below a pivot', () => {
  const query = from(people).groupBy('team').pivot('age', [17], count()).where('team', '=', 'b');
  expect(stepsOf(query)).toEqual(['from', 'where', 'pivot', 'map']);
});

it('prunes the aggregates of a rollup, and the fields that lead to each step', () => {
  const { fires } = checksOf('prune-fields');
  const extended = from(people).extend({ unread: pure((person) => person.name.repeat(2)) });
  fires(
    from(people)
      .groupBy('team')
      .rollup({ n: count(), top: max('age') })
      .map('n'),
    [2, 1, 1, 4],
  );
  fires(extended.groupBy('team').pivot('age', [17], sum('id')).map('17'), [0, 2, 4]);
  fires(extended.unpivot(['id'], { name: 'key', value: 'value' }).map('value'), [1, 2, 3, 4]);
  fires(extended.asOfJoin([{ id: 2, x: 1 }], { at: 'id', select: ['x'] }).map('x'), [undefined, 1, 1, 1]);
  expect(
    from(teams)
      .join(table(people), { on: { code: 'team' }, select: ['age'] })
      .explain(),
  ).toMatch(/columns \[(team, age|age, team)\]/);
});

it('explains each step as it was called', () => {
  const lines = (query) =>
    query
      .explain()
      .split('\n\n')[0]
      .split('\n')
      .slice(2, -1)
      .map((line) => line.trim());
  const byTeam = from(people).groupBy('team');
  expect(lines(byTeam.pivot('age', [17, null], count()))).toEqual([
    'pivot(by team: cells = pivoting(count() for age in [17, null]))',
    'map(a field for each value) · part of the pivot',
  ]);
  expect(lines(byTeam.rollup({ n: count() }).unpivot(['n'], { name: 'k', value: 'v' }))).toEqual([
    'rollup(by team: n = count())',
    'unpivot(n into k and v)',
  ]);
  expect(
    lines(from(people).asOfJoin(teams, { on: { team: 'code' }, at: 'id', tolerance: 2, select: ['city'] })),
  ).toEqual([
    'asOfJoin(at id >= id, within 2, on team = code, select city)',
    '└─ from(array)',
    'lift(city) · part of the asOfJoin',
  ]);
});
