import fc from 'fast-check';
import { bind, from, impure, pure, source } from 'quern';
import { describe, expect, it } from 'vitest';
import { people, stepsOf } from './expect-rule.js';

const COLUMNS = { id: 'number', name: 'string', age: 'number?', paid: 'boolean', seen: 'date' };

/** What a source is asked for by one run, and the steps that are left. */
function handedBy(build, definition = {}) {
  const requests = [];
  const record = ({ signal: _, ...request }) => {
    requests.push(request);
    return [];
  };
  const scan = pure((request) => record(request));
  const query = build(source({ label: 'people', accepts: () => 'exact', scan, ...definition }));
  query.toArray();
  return { ...requests[0], steps: stepsOf(query).slice(1) };
}

describe('conditions', () => {
  const both = (q) =>
    q
      .where({
        and: [
          ['age', '>', 18],
          ['name', '=', 'Ada'],
        ],
      })
      .map('id')
      .limit(5);

  it('drops an exact filter and its column, and then hands over the limit', () => {
    expect(handedBy(both)).toEqual({
      conditions: [
        ['age', '>', 18],
        ['name', '=', 'Ada'],
      ],
      columns: ['id'],
      limit: 5,
      steps: ['limit', 'map'],
    });
  });

  it.each(['inexact', false])(
    'keeps the part that is answered %s, with its column, and hands over no limit',
    (answer) => {
      const { conditions, columns, limit } = handedBy(both, {
        accepts: ([name]) => (name === 'age' ? 'exact' : answer),
      });
      expect(conditions).toHaveLength(answer ? 2 : 1);
      expect(columns.toSorted()).toEqual(['id', 'name']);
      expect(limit).toBeUndefined();
    },
  );

  it('passes a pure filter, but no effect and no limit', () => {
    const byId = (q) => q.where('id', '=', 1);
    expect(handedBy((q) => byId(q.filter((r) => r.age % 2))).conditions).toEqual([['id', '=', 1]]);
    expect(handedBy((q) => byId(q.filter(impure(() => true)))).conditions).toEqual([]);
    expect(handedBy((q) => byId(q.limit(3)))).toMatchObject({ conditions: [], limit: 3 });
  });

  it('asks again for each run of a cached shape', () => {
    const accepts = ([, , value]) => (value < 10 ? 'exact' : false);
    const handed = [1, 50, 2].map((id) => handedBy((q) => q.where('id', '=', id), { accepts }));
    expect(handed.map(({ conditions }) => conditions)).toEqual([[['id', '=', 1]], [], [['id', '=', 2]]]);
    expect(handedBy((q) => q.where('id', '=', 1), { accepts: undefined }).steps).toEqual(['where']);
  });

  it('gives the source copies, which it may change', () => {
    const spoil = (condition) => condition[2].pop();
    const scan = ({ conditions }) => conditions.map(spoil).map((id) => ({ id }));
    const query = source({ label: 'ids', accepts: (condition) => spoil(condition) && 'exact', scan });
    const two = query.where('id', 'in', [1, 2]).map('id');
    expect([two.toArray(), two.toArray()]).toEqual([[2], [2]]);
  });

  it('hands over nothing without the planner', () => {
    expect(handedBy((q) => both(q).options({ optimize: false }))).toMatchObject({
      conditions: [],
      columns: undefined,
      limit: undefined,
    });
  });
});

describe('limits', () => {
  it.each([
    ['a skip and a limit', (q) => q.skip(10).limit(5), 15],
    ['a step with effects that keeps the count', (q) => q.peek(() => {}).limit(5), 5],
    ['a skip alone', (q) => q.skip(10), undefined],
    ['an endless limit', (q) => q.limit(Infinity), undefined],
    ['a sort', (q) => q.orderBy('id').limit(5), undefined],
    ['distinct', (q) => q.distinct('id').limit(5), undefined],
  ])('%s', (_, build, limit) => expect(handedBy(build).limit).toBe(limit));
});

describe('callbacks', () => {
  const since = new Date(5);

  it.each([
    [(r) => r.age > 30, [['age', '>', 30]], []],
    [
      (r) => -1 >= r.id && r.name !== 'Bo',
      [
        ['id', '<=', -1],
        ['name', '!=', 'Bo'],
      ],
      [],
    ],
    [
      (r) => !r.paid || r.name.startsWith('A'),
      [{ or: [{ not: ['paid', '=', true] }, ['name', 'startsWith', 'A']] }],
      [],
    ],
    [(r) => [1, 2].includes(r.id), [['id', 'in', [1, 2]]], []],
    [bind({ since }, (r, values) => r.seen > values.since), [['seen', '>', since]], []],
    [
      (r) => r.age < 30,
      [
        {
          or: [
            ['age', '<', 30],
            ['age', '=', null],
          ],
        },
      ],
      ['filter'],
    ],
    [(r) => r.other > 30, [{ not: ['other', '<=', 30] }], ['filter']],
    [(r) => r.home?.city === 'Oslo', [[['home', 'city'], '=', 'Oslo']], ['filter']],
    [(r) => r.id === 1 && r.age % 2, [['id', '=', 1]], ['filter']],
    [(r) => r.home.city === 'Oslo', [], ['filter']],
    [(r) => r.tags?.length === 0, [], ['filter']],
    [(r) => r.length === 0, [['length', '=', 0]], ['filter']],
    [(r) => r.id > '1', [], ['filter']],
    [(r) => r.other !== 1, [], ['filter']],
    [bind(since, (r, time) => r.seen === time), [], ['filter']],
    [(r) => r.seen > since, [], ['filter']],
  ])('%s', (predicate, conditions, steps) => {
    expect(handedBy((q) => q.filter(predicate), { columns: COLUMNS })).toMatchObject({ conditions, steps });
  });

  it('keeps just the rows that the callback keeps, whatever they hold', () => {
    const values = {
      n: [-1, 0, -0, 1, 2, Number.NaN, Infinity, null, undefined],
      s: ['', '0', '1', 'a', 'ab', null, undefined],
      b: [true, false, null],
      any: [0, 1, '1', 'a', '', true, 1n, null, undefined, Number.NaN, new Date(1), [1], {}],
    };
    const columns = { n: 'number?', s: 'string?', b: 'boolean?' };
    const row = fc.record(
      Object.fromEntries(Object.entries(values).map(([name, all]) => [name, fc.constantFrom(...all)])),
    );
    const field = fc.constantFrom('r.n', 'r.s', 'r.b', 'r.any');
    const literal = fc.constantFrom('0', '-0', '1', '-1', '1n', '""', '"1"', '"a"', 'true', 'null', 'undefined');
    const operator = fc.constantFrom('===', '!==', '==', '!=', '<', '<=', '>', '>=');
    const { test } = fc.letrec((tie) => ({
      test: fc.oneof(
        { maxDepth: 2 },
        fc
          .tuple(field, operator, literal, fc.boolean())
          .map(([a, op, b, flip]) => (flip ? `${b} ${op} ${a}` : `${a} ${op} ${b}`)),
        field,
        fc.tuple(literal, literal, field).map(([a, b, read]) => `[${a}, ${b}].includes(${read})`),
        tie('test').map((part) => `!(${part})`),
        fc.tuple(tie('test'), fc.constantFrom('&&', '||'), tie('test')).map(([a, op, b]) => `(${a}) ${op} (${b})`),
      ),
    }));
    const rows = fc.sample(row, { seed: 1, numRuns: 80 });
    let narrowed = 0;
    const scan = ({ conditions }) => {
      narrowed += Math.sign(conditions.length);
      return from(rows).where({ and: conditions }).options({ optimize: false, compile: false });
    };
    const store = source({ label: 'mixed', columns, accepts: () => 'exact', scan }).options({ compile: false });
    const keepsTheSame = (text) => {
      const predicate = new Function(`return (r) => ${text}`)();
      expect(store.filter(predicate).toArray()).toEqual(rows.filter(predicate));
    };
    fc.assert(fc.property(test, keepsTheSame), { seed: 1, numRuns: 1500 });
    expect(narrowed).toBeGreaterThan(300);
  });
});

it('explains what was handed over, without a scan', () => {
  const accepts = ([name]) => (name === 'age' ? 'exact' : 'inexact');
  const api = source({ label: 'people', size: 2000, accepts, scan: () => expect.fail('scanned') });
  const adults = api.where('age', '>', 18);
  expect(adults.map('id').limit(2).explain()).toContain(
    'source(people, about 2,000 rows, columns [id], where age > 18, limit 2)',
  );
  expect(adults.where('team', '=', 'a').explain()).toMatch(
    /age > 18, and applies it exactly.*team = "a", and .* checks its rows/s,
  );
});

it('gives the same rows on threads, and to analyze()', async () => {
  const scan = ({ conditions }) => from(people).where({ and: conditions });
  const young = source({ label: 'people', accepts: () => 'exact', scan }).where('age', '<', 18);
  expect(
    await young
      .parallel({ workers: 1 })
      .map((r) => r.id * 2)
      .toArray(),
  ).toEqual([4, 8]);
  expect(String(young.analyze())).toContain('where age < 18');
});

describe('mistakes', () => {
  const scan = () => [];
  it.each([
    [undefined, /source: the argument is undefined/],
    [{ scan }, /label is undefined/],
    [{ label: 'a' }, /source "a": scan is undefined/],
    [{ label: 'a', scan, accept: scan }, /no option accept\b/],
    [{ label: 'a', scan, accepts: true }, /accepts is true/],
    [{ label: 'a', scan, size: -1 }, /size is -1/],
    [{ label: 'a', scan, columns: { id: 'int' } }, /source "a".*id/],
  ])('refuses %j', (definition, message) => expect(() => source(definition)).toThrow(message));

  it.each([true, undefined, Promise.resolve('exact')])('refuses the answer %s', (answer) => {
    const query = source({ label: 'a', scan, accepts: () => answer }).where('id', '=', 1);
    expect(() => query.count()).toThrow(
      /source "a": accepts gave .* for id = 1. It must give 'exact', 'inexact' or false/,
    );
  });
});
