import { bind, count, desc, from, impure, of, range, reducing, sum } from 'quern';
import { describe, expect, test } from 'vitest';

describe('a step keeps what it was given', () => {
  test('the values of a condition, deeply', () => {
    const rows = from([{ at: new Date(5), key: { parts: [1] } }]);
    const at = new Date(5);
    const keys = new Set([{ parts: [1] }]);
    const path = ['key'];
    const condition = {
      and: [
        ['at', '=', at],
        [path, 'in', keys],
      ],
    };
    const query = rows.where(condition);
    at.setTime(0);
    for (const key of keys) key.parts.push(2);
    path[0] = 'other';
    condition.and.push({ or: [] });
    expect(query.count()).toBe(1);
    expect(rows.where('at', '=', at).count()).toBe(0);
  });

  test('bound values, as they are when the step is built', async () => {
    const values = { limits: new Map([['min', [1]]]) };
    const minimum = bind(values, (_, { limits }) => limits.get('min')[0]);
    values.limits.get('min')[0] = 2;
    const query = of(0).map(minimum);
    const later = of(0).mapAsync(minimum);
    values.limits.get('min')[0] = 3;
    expect([query.first(), await later.first(), minimum(0)]).toEqual([2, 2, 3]);
  });

  test('bound values that are cyclic, deep, or have a field named __proto__', () => {
    const values = JSON.parse('{ "__proto__": { "x": 1 } }');
    values.self = values;
    for (let depth = 0; depth < 50_000; depth++) values.list = { next: values.list };
    const copy = of(0)
      .map(bind(values, (_, given) => given))
      .first();
    expect(copy === values || copy.list.next === values.list.next).toBe(false);
    expect(copy.self === copy).toBe(true);
    expect(Object.keys(copy)).toEqual(['__proto__', 'self', 'list']);
    expect(copy.x).toBeUndefined();
  });

  test('objects that are looked up by identity', () => {
    const row = { id: 1 };
    const url = new URL('file:///a');
    expect(of(row).some(bind(new Set([row]), (item, chosen) => chosen.has(item)))).toBe(true);
    expect(of({ url }).where('url', 'in', [url]).count()).toBe(1);
  });
});

describe('steps of one shape', () => {
  test('do not share closures, marks or kinds of selector', () => {
    const above = (min) => (n) => n > min;
    expect([1, 2].map((min) => of(1, 2, 3).filter(above(min)).count())).toEqual([2, 1]);

    const second = (_, values) => values;
    expect([of(1).map(second).first(), of(1).map(bind(7, second)).first()]).toEqual([undefined, 7]);

    const rows = of({ 'a.b': 1, a: { b: 2 } });
    expect([rows.map('a.b').first(), rows.map(['a', 'b']).first()]).toEqual([1, 2]);
  });

  test("ignore a function's own toString", () => {
    const even = Object.assign((n) => n % 2 === 0, { toString: () => '() => true' });
    expect(of(1, 2).filter(even).options({ compile: true }).toArray()).toEqual([2]);
  });

  test('tell concats of different widths apart', () => {
    expect(of(1).concat([2], [3]).toArray()).toEqual([1, 2, 3]);
    expect(
      of(1)
        .concat(of(2).concat([3]).limit(1))
        .toArray(),
    ).toEqual([1, 2]);
    expect(of(1).concat([2]).toArray()).toEqual([1, 2]);
  });
});

test('impure and bind nest in either order, and stay callable', () => {
  for (const mark of [
    (fn) => impure(bind(10, fn)),
    (fn) => bind(10, impure(fn)),
    (fn) => bind(0, impure(bind(10, fn))),
  ]) {
    const seen = [];
    const note = (n) => seen.push(n);
    const marked = mark((n, more) => note(n + more));
    expect(of(1, 2).map(marked).count()).toBe(2);
    marked(3);
    expect(seen).toEqual([11, 12, 13]);
  }
});

test('a collector or an order key can be used twice in a step, and in other queries', () => {
  const total = sum((row) => row.n);
  const key = desc((row) => row.n);
  const rows = of({ n: 1 }, { n: 2 });
  expect(rows.aggregate({ a: total, n: count(), b: total }).first()).toEqual({ a: 3, n: 2, b: 3 });
  expect(rows.orderBy(key, key).limit(1).collect(total)).toBe(2);
});

test('an initial value of undefined is one, and reduce takes any value as it is', () => {
  const pair = (a, b) => `${a}${b}`;
  expect([of(1).reduce(pair), of(1).reduce(pair, undefined)]).toEqual([1, 'undefined1']);
  expect(of(1).collect(reducing(pair, undefined))).toBe('undefined1');
  expect(of().reduce(pair, pair)).toBe(pair);
});

test('terminals that count give their own answers, sync and async', async () => {
  const big = (n) => n > 1;
  const answers = (query) => [query.some(big), query.every(big), query.none(big), query.forEach(big), query.find(big)];
  const expected = [true, false, false, undefined, 2];
  expect(answers(of(1, 2))).toEqual(expected);
  const promises = answers(of(1, 2).toAsync());
  expect(promises.every((answer) => answer instanceof Promise)).toBe(true);
  expect(await Promise.all(promises)).toEqual(expected);
});

test('a second input brings its mode and its signal', async () => {
  await expect(of(1).concat(of(2).toAsync()).toArray()).resolves.toEqual([1, 2]);
  const reason = new Error('stop');
  const live = of(1).toAsync().options({ signal: new AbortController().signal });
  await expect(live.zip(of(2).options({ signal: AbortSignal.abort(reason) })).toArray()).rejects.toBe(reason);
});

test('a step that does nothing gives the same query', () => {
  const query = of(1);
  for (const same of [from(query), query.where(undefined), query.concat()]) expect(same).toBe(query);
});

describe('large conditions', () => {
  const rows = from([{ id: 4_999 }, { id: 5_000 }]);
  const tests = Array.from({ length: 5_000 }, (_, id) => ['id', '=', id]);

  test('an or of 5,000 runs, flat or nested either way', () => {
    const leftDeep = tests.reduce((all, one) => ({ or: [all, one] }));
    const rightDeep = tests.reduce((all, one) => ({ or: [one, all] }));
    for (const condition of [{ or: tests }, leftDeep, rightDeep]) {
      expect(rows.where(condition).toArray()).toEqual([{ id: 4_999 }]);
    }
  });

  test('nesting stops at 100', () => {
    const negated = (times) => tests.slice(0, times).reduce((inner) => ({ not: inner }), ['id', '=', 5_000]);
    expect(rows.where(negated(100)).toArray()).toEqual([{ id: 5_000 }]);
    expect(() => rows.where(negated(101))).toThrow(expect.objectContaining({ code: 'TOO_LARGE' }));
  });

  test('one that contains itself, or doubles at each level, is refused', () => {
    const sameKind = { or: [] };
    sameKind.or.push(sameKind);
    const alternating = { or: [] };
    alternating.or.push({ and: [alternating] });
    const doubling = tests.slice(0, 60).reduce((inner) => ({ and: [inner, inner] }));
    for (const condition of [sameKind, alternating, doubling]) {
      expect(() => rows.where(condition)).toThrow(expect.objectContaining({ code: 'TOO_LARGE' }));
    }
  });
});

test('orderBy with no keys gives the rows as they are, lazily', async () => {
  expect(of(3, 1, 2).orderBy().toArray()).toEqual([3, 1, 2]);
  expect(of(1, 3, 2).orderBy(desc()).orderBy().toArray()).toEqual([3, 2, 1]);
  expect(await range(0, Infinity).toAsync().orderBy().limit(2).toArray()).toEqual([0, 1]);
});
