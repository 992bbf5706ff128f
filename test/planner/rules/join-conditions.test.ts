import { from } from 'quern';
import { describe, expect, it } from 'vitest';
import { checksOf, people, stepsOf, teams } from './expect-rule.js';

describe('hash-cross-join', () => {
  const { fires, stays } = checksOf('hash-cross-join');
  const pairs = from(people).crossJoin(teams, { as: 't' });
  const ids = (query) => query.map('id');

  it('hashes an equality between the sides', () => {
    const least = 40;
    fires(ids(pairs.filter((r) => r.team === r.t.code)), [1, 3]);
    fires(ids(pairs.filter(({ t, team, age }) => age > least && t.code === team)), [3]);
    fires(ids(pairs.where((r) => r.team === r.t.code, '=', true)), [1, 3]);
    fires(ids(pairs.filter((r) => r.team === r.t.code && r.name.length + 1 === r.t.city.length)), [1]);
    expect(stepsOf(pairs.filter((r) => r.team === r.t.code))).toEqual(['from', 'hashCrossJoin', ['from'], 'filter']);
  });

  it('hashes each join of a chain', () => {
    const triples = pairs.crossJoin(people, { as: 'p' }).filter((r) => r.team === r.t.code && r.p.team === r.t.code);
    fires(ids(triples), [1, 1, 3, 3]);
    expect(stepsOf(triples).filter((step) => step === 'hashCrossJoin')).toHaveLength(2);
  });

  it('means what === means', () => {
    const keys = [null, undefined, Number.NaN, 0, -0, '0', 0n, new Date(0), new Date(0), [null], [null], {}];
    const rows = keys.map((key, id) => ({ id, key }));
    const expected = rows.flatMap((a) => rows.filter((b) => a.key === b.key).map((b) => [a.id, b.id]));
    const matches = from(rows)
      .crossJoin(rows, { as: 'b' })
      .filter((r) => r.key === r.b.key);
    fires(
      matches.map((r) => [r.id, r.b.id]),
      expected,
    );
  });

  it.each([false, true])('throws for a key just where the filter would, with compile: %s', (compile) => {
    const rows = [{ id: 1, o: { k: 1 } }, { id: 2 }, { id: 3, o: { k: 1 } }];
    const cross = (left, right) => from(left).crossJoin(right, { as: 'b' }).options({ compile });
    const careless = (r) => r.o.k === r.b.o.k;
    expect(() => cross(rows, [rows[0]]).filter(careless).count()).toThrow(TypeError);
    expect(() => cross([rows[0]], rows).filter(careless).count()).toThrow(TypeError);
    expect(cross(rows, []).filter(careless).count()).toBe(0);
    expect(cross(rows, rows).filter(careless).first().id).toBe(1);
    fires(ids(cross(rows, rows).filter((r) => (r.o ? r.b.o : false) && r.o.k === r.b.o.k)), [1, 1, 3, 3]);
  });

  it('stays for anything that does not require the same value', () => {
    stays(ids(pairs.filter((r) => r.team === r.t.code || r.id === 4)), [1, 3, 4, 4]);
    stays(ids(pairs.where((r) => r.team === r.t.code, '=', false)), [1, 2, 2, 3, 4, 4]);
    const loose = from([{ id: 1 }]).crossJoin(['1'], { as: 'text' });
    // biome-ignore lint/suspicious/noDoubleEquals: it converts, so it cannot be hashed
    stays(ids(loose.filter((r) => r.id == r.text)), [1]);
  });

  it('stays if the rows may change', () => {
    const changing = pairs
      .filter((r) => r.team === r.t.code)
      .peek((r) => {
        r.seen = true;
      });
    expect(stays(ids(changing), [1, 3])).toContain('could change');
  });
});

describe('push-implied-filter', () => {
  const { fires, stays } = checksOf('push-implied-filter');
  const on = { on: { team: 'code' }, as: 't' };
  const both = (age, city) => ({
    and: [
      ['age', '=', age],
      [['t', 'city'], '=', city],
    ],
  });
  const either = { or: [both(36, 'Oslo'), both(52, 'Lima')] };

  it('gives each side its part of a condition or a callback', () => {
    const byCondition = from(people).join(teams, on).where(either);
    fires(byCondition.map('id'), [1]);
    expect(byCondition.explain()).toContain('where(age = 36 or age = 52)');
    expect(byCondition.explain()).toContain('where(city = "Oslo" or city = "Lima")');

    const age = 52;
    const byCallback = from(people)
      .join(teams, on)
      .filter((r) => (r.age === 36 && r.t.city === 'Lima') || (r.age === age && r.t.city === 'Oslo'));
    fires(byCallback.map('id'), [3]);
    expect(stepsOf(byCallback)).toEqual(['from', 'join', ['from', 'filter'], 'filter']);
  });

  it('takes the part on through further joins', () => {
    const members = from(people).join(teams, on);
    const query = from([{ member: 1 }, { member: 3 }])
      .join(members, { on: { member: 'id' }, as: 'm' })
      .filter((r) => (r.member === 1 && r.m.t.city === 'Oslo') || (r.member === 3 && r.m.t.city === 'Lima'));
    fires(query.map('member'), [1]);
    expect(stepsOf(query)).toEqual(['from', 'filter', 'join', ['from', 'join', ['from', 'filter']], 'filter']);
  });

  it('adds no error for a part that has lost its guard', () => {
    const rows = [{ team: 'a', o: { x: 1 } }, { team: 'c' }];
    const query = from(rows)
      .join(teams, on)
      .filter((r) => (r.t.city === 'Oslo' && r.o.x === 1) || (r.t.city === 'Lima' && r.team === 'c'));
    fires(query.map('team'), ['a', 'c']);
  });

  it('leaves alone a side that a branch does not test, or whose absence shows', () => {
    const untested = {
      or: [
        ['age', '=', 36],
        [['t', 'city'], '=', 'Oslo'],
      ],
    };
    stays(from(people).join(teams, on).where(untested).map('id'), [1, 3]);
    const orUnmatched = { or: [both(36, 'Lima'), both(17, null)] };
    const left = from(people).leftJoin(teams, on).where(orUnmatched);
    fires(left.map('id'), [2, 4]);
    expect(stepsOf(left)).toEqual(['from', 'where', 'leftJoin', ['from'], 'where']);
    stays(from(people).fullJoin(teams, on).where(orUnmatched).map('id'), [2, 4]);
  });
});
