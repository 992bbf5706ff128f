import { describe, expect, test } from 'vitest';
import { readCallback } from '../../../planner/read/read-callback.js';
import { print, read } from './support.js';

describe('forms of function', () => {
  test.each([
    'r => r.a',
    '(r) => { return r.a; }',
    'function (r) { return r.a }',
    'function named(r) { "use strict"; return r.a }',
    'pick(r) { return r.a }',
    'async(r) { return r.a }',
    'get(r) { return r.a }',
    '"two words"(r) { return r.a }',
    '[this.key](r) { return r.a }',
    'r => r.a // trailing',
  ])('%s', (source) => {
    const { name: _name, ...reading } = read(source);
    expect(reading).toEqual({
      readable: true,
      isAsync: false,
      captures: [],
      capturedPaths: [],
      toolNames: [],
      parameters: [{ fields: ['a'] }],
      neededParameters: 1,
      neededInPlace: 1,
      hasLoop: false,
      effects: [],
      body: { kind: 'member', object: { kind: 'parameter', index: 0 }, name: 'a', optional: false },
      exact: true,
    });
  });

  test.each([
    ['async r => (await r.a).b', true],
    ['async *pick(r) { yield r.a }', true],
    ['function* (r) { yield* r.a }', false],
  ])('%s has an opaque body', (source, isAsync) => {
    expect(read(source)).toMatchObject({ isAsync, parameters: [{ fields: ['a'] }], exact: false });
    expect(read(source).effects.map(({ kind }) => kind)).toEqual(isAsync ? ['waits'] : []);
    expect(read(source).body.kind).toBe('opaque');
  });
});

describe('unreadable sources', () => {
  test.each([
    [String(Math.max), 'native'],
    [String(read.bind(null)), 'native'],
    ['function a0(a0) { [bytecode] }', 'does not give its source'],
    ['function(){/* ecmascript */}', 'does not give its source'],
    ['function f() {"ecmascript"}', 'does not give its source'],
    ['[object Function]', 'not the source'],
    ['', 'not the source'],
    ['a => 1), (b => 2', 'not the source'],
    ['a(r) {}, b(r) {}', 'not the source'],
    ['class A {}', 'class'],
    ['r => new (class {})()', 'class'],
    ['function (r) { return r.a > this.min }', '`this`'],
    ['r => r.list.map(function () { return this.a })', '`this`'],
    ['f(r) { return super.f(r) }', '`super`'],
    ['function () { return arguments[0].a }', '`arguments`'],
    ['r => new.target', '`new.target`'],
    ['r => eval("r.a")', '`eval`'],
    ['r => { with (r) return a }', '`with`'],
    ['r => import.meta.url', '`import.meta`'],
    ['r => import(r.a)', '`import()`'],
    ['(...rows) => rows[0].a', 'rest'],
    ['r => { using file = open(r.a); return 1 }', '`using`'],
    ['r => { { function f() {} } return f(r.a) }', 'inside a block'],
    ['r => { const cov_a = () => r; cov_a().s[0]++; return 1 }', 'coverage counter'],
  ])('%s', (source, reason) => {
    expect(readCallback(source)).toEqual({ readable: false, reason: expect.stringContaining(reason) });
  });

  test('very long, deep and tangled ones', () => {
    expect(readCallback(`r => { var a; ${'a=f(a);'.repeat(2500)} return a }`).reason).toContain('too complex');
    expect(readCallback(`r => "${'a'.repeat(30_000)}"`).reason).toContain('too long');
    expect(readCallback(`r => r${'.a'.repeat(5000)}`).reason).toContain('too deeply');
    expect(readCallback(`r => ${'['.repeat(9000)}${']'.repeat(9000)}`).readable).toBe(false);
  });
});

describe('captures', () => {
  test.each([
    ['r => b + a + b + Math.PI + undefined', ['b', 'a', 'Math', 'undefined']],
    ['r => ({ key: r.name, short, [computed]: 1 })', ['short', 'computed']],
    ['r => { out: for (;;) break out; }', []],
    ['r => { { const a = 1; } return a }', ['a']],
    ['r => { a = 1; { var a; } return f(a); function f() {} }', []],
    ['r => { for (const a of r.list) {} return a }', ['a']],
    ['r => { try {} catch ({ message }) { return message } return message }', ['message']],
    ['r => { switch (a) { case 1: let a; } }', ['a']],
    ['(r, b = a) => { var a; return b }', ['a']],
    ['({ [key]: a = fallback }) => a', ['key', 'fallback']],
    ['r => r.list.map(function walk(n) { return walk(n) })', []],
    ['function walk(r) { return walk(r.next) }', ['walk']],
    ['r => r.list.some(x => x > this.#min)', ['this']],
  ])('%s', (source, captures) => {
    expect(read(source).captures).toEqual(captures);
  });
});

describe('fields', () => {
  test.each([
    ['r => r.a.b + r["c d"] + r[0] + r[`e`] + r?.f + r.a', ['a', 'c d', '0', 'e', 'f']],
    ['({ a, b: { c }, d = 1, "e f": g }) => 1', ['a', 'b', 'd', 'e f']],
    ['r => { const { a, b } = r; return a }', ['a', 'b']],
    ['r => r.a.method()', ['a']],
    ['r => (0, r.f)()', ['f']],
    ['r => r.list.some(item => item > r.x)', ['list', 'x']],
    ['r => { const x = () => r.x; function y() { return r.y } return x() + [1].map(y) }', ['x', 'y']],
    ['r => r.list.map(r => r.inner)', ['list']],
    ['r => { { let r = other; use(r) } return r.a }', ['a']],
    ['r => { var r; return r.a }', ['a']],
    ['r => { r = r.a; return r.b }', ['a', 'b']],
    ['r => r == null ? void 0 : r.a', ['a']],
    ['r => 1', []],
  ])('%s', (source, fields) => {
    expect(read(source).parameters).toEqual([{ fields }]);
  });

  test.each([
    ['r => check(r)', 'check(r)'],
    ['r => r[key]', 'r[key]'],
    ['r => () => r.x', '() => r.x'],
    ['r => { const x = () => r.x; return keep(x) }', '() => r.x'],
    ['r => keep(() => [1].map(() => r.x))', '() => [1].map(() => r.x)'],
    ['r => table[r]', 'table[r]'],
    ['r => r.method()', 'r.method()'],
    ['r => (r?.method)()', '(r?.method)()'],
    ['r => r.tag`a`', 'r.tag`a`'],
    ['r => ({ ...r })', '...r'],
    ['r => r > 1', 'r > 1'],
    ['r => r == null', 'r == null'],
    ['r => r', 'r'],
    ['r => "a" in r', '"a" in r'],
    ['r => r.#a', 'r.#a'],
    ['r => #a in r', '#a in r'],
    ['r => r.constructor', 'r.constructor'],
    ['r => r.__proto__', 'r.__proto__'],
    ['r => { r.a = 1 }', 'r.a = 1'],
    ['r => delete r?.a', 'delete r?.a'],
    ['r => { r ??= {}; return r.a }', 'r ??= {}'],
    ['(r = {}) => r.a', 'r = {}'],
    ['({ a, ...rest }) => a', '{ a, ...rest }'],
    ['({ toString }) => 1', '{ toString }'],
    ['([a]) => a', '[a]'],
  ])('%s escapes', (source, text) => {
    expect(read(source).parameters[0].escape).toBe(text);
  });

  test('each parameter has its own', () => {
    expect(read('(a, b, c = a.z) => a.x - b.y').parameters).toEqual([
      { fields: ['z', 'x'] },
      { fields: ['y'] },
      { fields: [], escape: 'c = a.z' },
    ]);
  });
});

describe('body', () => {
  test.each([
    ['r => r.a > min && !r.b', 'row.a > min && !row.b'],
    ['r => [1e3, 0x10n, !0, void 0, null, `t`, /a/i, -1]', '[1000, 16n, true, undefined, null, "t", /a/i, -1]'],
    ['r => ({ a: 1, a: 2, [k]: 3, ...r, ["__proto__"]: 4 })', '{ a: 1, a: 2, [k]: 3, ...row, __proto__: 4 }'],
    ['r => (r.a?.b).c + r.a?.b.c', '(row.a?.b).c + row.a?.b.c'],
    ['r => { if (r.a) return 1; else if (r.b) return 2; }', 'row.a ? 1 : row.b ? 2 : undefined'],
    ['(r, values) => r.a + values.b', 'row.a + argument2.b'],
  ])('%s is exact', (source, body) => {
    expect([print(read(source).body), read(source).exact]).toEqual([body, true]);
  });

  test.each([
    ['({ a, b: { c } = {} }) => a + 1', 'row.a + 1'],
    ['({ a = 1 }) => a', 'row.a === undefined ? 1 : row.a'],
    ['r => { const c = r.a.b; return r.ok && c }', 'row.ok && row.a.b'],
    ['r => { const c = r.a?.b; return c.d }', '(row.a?.b).d'],
    ['r => { if (!r.a) throw new Error("no"); return r.a }', 'row.a'],
    ['r => { let n = 1; const m = n; if (r.a) n += 2; return [n, m] }', '[row.a ? 1 + 2 : 1, 1]'],
    ['r => { r = r.a; return r.b }', 'row.a.b'],
    ['r => { return a; var a = 1 }', 'undefined'],
    ['r => { return a; const a = 1 }', '<a variable that is used before it is defined>'],
    ['r => { let n = 0; for (const x of r.list) n += x; return { id: r.id, n } }', '{ id: row.id, n: <a loop> }'],
    ['r => { for (const x of r.list) if (x) return x; return 1 }', '<a loop>'],
    ['r => { let n = 0; const f = () => n = 1; return [f(), n][1] }', expect.stringMatching(/defines>\]\[1\]$/)],
    ['r => { const o = {}; return o === o }', expect.stringContaining('used more than once')],
    ['r => { const l = [1]; return l.includes(r.a) || l.length }', '[1].includes(row.a) || [1].length'],
    ['r => { const p = /a/g; return p.test(r.a) && p.test(r.b) }', expect.stringContaining('more than once')],
    ['r => { const x = Math.random(); return x - x }', '<a call that does not depend on the row>'],
    ['r => { const a = r.a; r.a = 1; return a }', '<a change to an object>'],
    ['r => { const l = [1]; l.push(2); return l.length }', '<a change to an object>'],
    ['r => (0, lib.f)(r.a)', '<a call of an imported or detached function>(row.a)'],
    ['([a]) => a', '<array destructuring>'],
    ['r => r.l.some((x, i) => x > r.a)', 'row.l.some(((argument1Of15, argument2Of15) => (argument1Of15 > row.a)))'],
    ['r => { const k = r.a; return () => { if (k) return 1; return k } }', '(() => (row.a ? 1 : row.a))'],
    ['r => { let k = 1; const f = () => k; k = 2; return f }', expect.stringContaining('may change before')],
    ['r => { var f = () => k, k = 2; return f }', expect.stringContaining('may change before')],
    ['r => { const o = {}; return r.l.map(() => o) }', expect.stringContaining('used more than once')],
    ['r => r.l.map(async () => 1)', 'row.l.map(<a nested async function or generator>)'],
    ['r => r.l?.map((x) => x).length', 'row.l?.map(((argument1Of15) => (argument1Of15))).length'],
    ['r => ({ __proto__: r })', '<an object with an accessor or a prototype>'],
    ['r => ({ get a() { return 1 } })', '<an object with an accessor or a prototype>'],
    ['r => r.a?.f(...r.b).c', '<a call with a spread>'],
    ['r => 1e999', '<an infinite number>'],
  ])('%s is not exact', (source, body) => {
    expect([print(read(source).body), read(source).exact]).toEqual([body, false]);
  });

  test('a term that would double with each statement is opaque', () => {
    const doublings = Array.from({ length: 200 }, (_, n) => `const v${n + 1} = v${n} + v${n};`);
    expect(JSON.stringify(read(`v0 => { ${doublings.join('')} return v200 }`).body).length).toBeLessThan(100_000);
    const forks = 'if (r.a) { if (r.b) return 1 }'.repeat(200);
    expect(JSON.stringify(read(`r => { ${forks} return 2 }`).body).length).toBeLessThan(200_000);
    expect(read(`r => { let a = 0; ${'if (a) a = a + 1;'.repeat(100)} return a }`).body.kind).toBe('opaque');
  });

  test('a wide object is kept', () => {
    const fields = Array.from({ length: 1000 }, (_, n) => `f${n}: r.f${n}`);
    expect(read(`r => ({ ${fields} })`).body.entries).toHaveLength(1000);
  });
});

test('a reading is cached, until many other texts have been read', () => {
  const first = readCallback('r => r.cached');
  expect(readCallback('r => r.cached')).toBe(first);
  for (let n = 0; n < 100; n++) readCallback(`r => "${'a'.repeat(10_000)}${n}"`);
  expect(readCallback('r => r.cached')).not.toBe(first);
});
