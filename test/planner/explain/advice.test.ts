// explain() names what held a step, and gives a fix that applies.
import { desc, from, impure, pure } from 'quern';
import { expect, it } from 'vitest';

const rows = from([{ id: 1, name: 'a', price: { add: (n) => n } }]);
const check = (id) => id > 0;
const rulesOf = (query) => query.plan().rewrites.map(({ rule }) => rule);
const adviceOf = (query) => JSON.stringify(query.plan().blocked);

it('names the unknown call, and pure() then frees the step', () => {
  const filtered = (vouch) => rows.orderBy(desc('id')).filter(vouch((r) => check(r.id)));
  const [held] = filtered((fn) => fn).plan().blocked;
  expect(held.reason).toContain('check(r.id)');
  expect(held.fix).toContain('pure(');
  expect(rulesOf(filtered(pure))).toContain('push-filter-below-sort');
});

it('names a call in another step, and pure() on that one frees it', () => {
  const filtered = (vouch) => rows.map(vouch((r) => ({ id: r.id, ok: check(r.id) }))).filter((r) => r.id > 0);
  expect(adviceOf(filtered((fn) => fn))).toMatch(/check\(r\.id\).*pure\(/);
  expect(rulesOf(filtered(pure))).toContain('push-filter-below-map');
});

it('does not offer pure() where it would not help', () => {
  let seen = 0;
  const sorted = rows.orderBy('id');
  const queries = [sorted.filter((r) => check(r.id) && seen++ < 3), sorted.filter(impure((r) => check(r.id)))];
  for (const query of queries) {
    expect(query.plan().blocked).not.toEqual([]);
    expect(adviceOf(query)).not.toMatch(/\bpure\(/);
  }
});

it('says so where pure() alone would not be enough', () => {
  const query = rows.orderBy('id').filter((r) => check(r.id));
  expect(adviceOf(query.limit(1))).toMatch(/second cause.*may be slow.*write it before that step/);
});

it('does not ask for fields where a filter looks at the whole value', () => {
  const names = rows.map((r) => r.name.repeat(r.id));
  for (const query of [names.filter(Boolean), names.filter((name) => name !== '')]) {
    expect(adviceOf(query)).not.toMatch(/instead of the row/);
  }
});

it("calls a decimal's add an unknown method", () => {
  const advice = adviceOf(rows.orderBy('id').filter((r) => r.price.add(1) > 0));
  expect(advice).toContain('an unknown method');
  expect(advice).not.toContain('mutates an object');
});

it('moves an arrow that reads this', () => {
  class Report {
    min = 0;
    query = () => rows.orderBy('id').filter((r) => r.id > this.min);
  }
  expect(rulesOf(new Report().query())).toContain('push-filter-below-sort');
});
