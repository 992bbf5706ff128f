// Each program runs as it is written and with marks, and must give the same. `marked(fn)` says whether it has a mark.
import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { markText } from './mark-text.js';

/** A new context has no Quern, so the marks are in their stand-in. */
function run(code) {
  const context = { result: undefined, seen: [], module: {} };
  const prelude = 'function marked(fn) { seen.push(globalThis.__quern1?.early.has(fn) === true); return fn; }';
  runInNewContext(prelude, context);
  runInNewContext(code, context);
  return { result: JSON.stringify(context.result), seen: context.seen };
}

const NAMES = {
  'a variable': ['const f = () => 1; result = marked(f).name', 'f'],
  'a function expression': ['var f = function () {}; result = marked(f).name', 'f'],
  'a function with its own name': ['const f = function g() {}; result = marked(f).name', 'g'],
  'an argument': ['result = marked(() => 1).name', ''],
  'a property': [`const o = { 'it\\'s': () => 1 }; result = marked(o["it's"]).name`, "it's"],
  'a number as a key': ['const o = { 0x10: () => 1 }; result = marked(o[16]).name', '16'],
  'a field': ['class A { f = () => 1 } result = marked(new A().f).name', 'f'],
  'a private field': ['class A { #f = () => 1; f = this.#f } result = marked(new A().f).name', '#f'],
  'a default parameter': ['function g(f = () => 1) { return f } result = marked(g()).name', 'f'],
  'a default in a pattern': ['const { a: f = () => 1 } = {}; result = marked(f).name', 'f'],
  'an assignment': ['let f; f = () => 1; result = marked(f).name', 'f'],
  'a logical assignment': ['let f; f ??= () => 1; result = marked(f).name', 'f'],
  'an assignment to a member': ['const o = {}; o.f = () => 1; result = marked(o.f).name', ''],
  brackets: ['const f = (() => 1); result = marked(f).name', 'f'],
  'a sequence': ['const f = (0, () => 1); result = marked(f).name', ''],
  'a condition': ['const f = true ? () => 1 : 0; result = marked(f).name', ''],
};

const MARKED = {
  ...NAMES,
  'length and properties': [
    'function f(a, b = 1) { return a } result = [marked(f).length, Reflect.ownKeys(f).filter((key) => typeof key !== "string")]',
    [1, []],
  ],
  hoisting: ['result = marked(f)(); function f() { return g() } function g() { return 1 }', 1],
  'hoisting in a function': ['function f() { return marked(g)(); function g() { return 1 } } result = f()', 1],
  'hoisting in a static block': ['class A { static { result = marked(g)(); function g() { return 1 } } }', 1],
  'a variable that is declared later': ['const f = marked(() => later); const later = 1; result = f()', 1],
  'this in a method': ['const o = { n: 1, f() { return this.n } }; marked(o.f); result = o.f()', 1],
  'super in a method': ['const o = { __proto__: { n: 1 }, f() { return super.n } }; marked(o.f); result = o.f()', 1],
  'this before super()': [
    `class A { constructor(f) { this.f = f } }
     class B extends A { n = 1; constructor() { super(marked(() => this.n)) } }
     result = new B().f()`,
    1,
  ],
  'the members of a class': [
    `class A { static n = 1; static one = new A(); static s() { return this.n } m() { return 2 } }
     marked(A.s); marked(A.prototype.m);
     result = [A.name, A.s(), Reflect.ownKeys(A).sort(), Reflect.ownKeys(A.prototype)]`,
    ['A', 1, ['length', 'n', 'name', 'one', 'prototype', 's'], ['constructor', 'm']],
  ],
  'a class in a function': [
    'function make() { const A = class { m() { return 1 } }\nreturn A } marked(make().prototype.m); result = make().name',
    'A',
  ],
  "a file's directive": [`'use strict'\nfunction f() { return this } result = marked(f)() === undefined`, true],
  "a function's directive": [
    `function f() { 'use strict'\nreturn marked(g)(); function g() { return this } } result = f() === undefined`,
    true,
  ],
  'a shebang': ['#!/usr/bin/env node\nfunction f() { return 1 } result = marked(f)()', 1],
  'a line that starts with a bracket': ['const f = () => () => {}\n[marked(f), marked(f())].length\nresult = 1', 1],
  'a field before a computed one': ['class A { f = () => {}\n["g"] = 1 } marked(new A().f); result = new A().g', 1],
  'if and else without semicolons': ['let f\nif (true) f = () => {}\nelse f = 0\nresult = marked(f).name', 'f'],
  'the head of a loop': ['for (let f = () => 1; !result; ) result = marked(f)()', 1],
  'no blank after a keyword': ['function f(){return()=>1}result=marked(f())()', 1],
  'a comment at the end': ['const f = () => 1; result = marked(f)() // the end', 1],
  'line separators and quotes': [`result = marked(() => '\u2028\\'"\\\\' + \`\n\`)()`, '\u2028\'"\\\n'],
  'generators and async functions': [
    'function* f() { yield 1 } marked(async () => {}); result = [...marked(f)()]',
    [1],
  ],
  'a function in a sloppy block': ['{ function g() { return 1 } } const f = () => g(); result = marked(f)()', 1],
  'a file with its own WeakMap and Object': [
    '(function () { const WeakMap = 0, Object = 0; result = marked(() => 1)() })()',
    1,
  ],
  'module.exports': ['module.exports = { f() { return 1 } }\nresult = marked(module.exports.f)()', 1],
};

const LEFT_ALONE = {
  'a computed key': ['const k = "a", o = { [k]: () => 1 }; result = marked(o.a).name', 'a'],
  'a prototype': ['const o = { __proto__: () => 1 }; result = marked(Object.getPrototypeOf(o))()', 1],
  'an assignment in brackets': ['let f; (f) = () => 1; result = marked(f)()', 1],
  'a getter': [
    'const o = { get a() { return 1 } }; marked(Object.getOwnPropertyDescriptor(o, "a").get); result = o.a',
    1,
  ],
  'a constructor after new': ['result = new function () { this.n = 1; marked(new.target) }().n', 1],
  'a method that a spread replaces': [
    'const o = { f() { return 1 }, ...{ f: Math.abs } }; result = marked(o.f)(-2)',
    2,
  ],
  'a method that static code replaces': [
    'class A { m() { return 1 } static { this.prototype.m = Math.abs } } result = marked(new A().m)(-2)',
    2,
  ],
  'a static method that a field replaces': [
    'class A { static m = Math.abs; static m() { return 1 } } result = marked(A.m)(-2)',
    2,
  ],
  'a function that is declared twice': ['function f() { return 1 } function f() { return 2 } result = marked(f)()', 2],
  'a file with eval': ['let n = 1; const f = () => n; eval("n = 2"); result = marked(f)()', 2],
  'a file with with': ['with ({ n: 1 }) result = marked(() => n)()', 1],
  'a file with its own globalThis': ['{ const globalThis = 1; result = marked(() => globalThis)() }', 1],
  'what is inside a function without a mark': [
    'const k = "a", o = { [k]: (xs) => xs.some((x) => x > 1) }; result = String(marked(o.a))',
    '(xs) => xs.some((x) => x > 1)',
  ],
};

describe.each([false, true])('for a bundler: %s', (isForBundler) => {
  const check =
    (hasMark) =>
    (_, [code, expected]) => {
      expect(run(code).result).toBe(JSON.stringify(expected));
      const marked = markText(code, { isForBundler });
      const { result, seen } = run(marked);
      expect(result).toBe(JSON.stringify(expected));
      expect(new Set(seen)).toEqual(new Set([hasMark]));
      expect(marked.split('\n')).toHaveLength(code.split('\n').length);
    };
  it.each(Object.entries(MARKED))('marks, and keeps %s', check(true));
  it.each(Object.entries(LEFT_ALONE))('leaves %s', check(false));

  it.each([{}, { minify: true }, { target: 'es2017' }])(
    'keeps the text of a function fit to send away: %o',
    (options) => {
      const code = `
      function outer(n) { const add = (x) => x + n; return [add(1), twice(2), { m() { return 3 } }.m()]; function twice(x) { return 2 * x } }
      class Sent { m() { return [1].map((x) => x + 1) } }
      result = [String(outer), String(Sent)];`;
      const built = transformSync(markText(code, { isForBundler }), options).code;
      const [outer, Sent] = JSON.parse(run(`(() => { ${built} })()`).result);
      expect(outer).toContain('__quern1');
      expect(JSON.stringify(runInNewContext(`[(${outer})(1), new (${Sent})().m()]`))).toBe('[[2,4,3],[2]]');
    },
  );
});

it('keeps the names of members through a minifier', () => {
  const code = 'class A { f = () => 1 } result = [marked({ g: () => 1 }.g).name, marked(new A().f).name]';
  expect(run(transformSync(markText(code), { minify: true }).code)).toEqual({
    result: '["g","f"]',
    seen: [true, true],
  });
});

it('keeps the name of a class that esbuild lowers', () => {
  const code = markText('class A { m() { return 1 } } marked(A.prototype.m); result = A.name', { isForBundler: true });
  expect(run(transformSync(code, { target: 'es2017' }).code)).toEqual({ result: '"A"', seen: [true] });
});

it('leaves a file that it cannot parse, or has marked', () => {
  expect(markText('const f = () => ;')).toBe('const f = () => ;');
  const once = markText('const f = () => 1;');
  expect(markText(once)).toBe(once);
});
