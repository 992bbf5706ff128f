// Which functions get a mark, and what it says.
import { describe, expect, it } from 'vitest';
import { readHelper } from '../../planner/read/read-callback.js';
import { FileChoice } from '../../src/plugin/files.js';
import { project } from '../project/commands.js';
import { markText } from './mark-text.js';

function sitesIn(code, options?) {
  const literals = markText(code, options).match(/'\{"source":(?:\\.|[^'\\])*'/g) ?? [];
  return literals.map((literal) => JSON.parse(new Function(`return ${literal}`)()));
}

const sourcesIn = (code, options?) => sitesIn(code, options).map(({ source }) => source);
const siteOf = (code, source = '() => x', options?) => sitesIn(code, options).find((site) => site.source === source);

it('ships the reading of the source, which has no marks in it', () => {
  const source = '(o) => o.items.some((item) => item.n > min)';
  expect(siteOf(`import { min } from 'a'; use(${source})`, source)).toEqual({
    source,
    reading: readHelper(source),
    names: ['min'],
    imported: ['min'],
  });
});

describe('a variable', () => {
  it.each([
    'let x = 1; x = 2',
    'let x; [{ a: x = 1 }] = b',
    'let x = 1; function later() { x++ }',
    'let x; for (x of xs);',
    'var x = 1; var x = 2',
    'while (a) { var x = 1 }',
    'for (var x of xs);',
    'export let x = 1; x++',
    '{ function x() {} }',
    'x = 1',
  ])('is reassigned after `%s`', (code) => {
    expect(siteOf(`${code}; use(() => x)`).reassigned).toEqual(['x']);
  });

  it.each([
    'function f(x) { x = 1; use(() => x) }',
    'function f(x) { var x = 1; use(() => x) }',
    'function f(x, g = () => x) { var x = 1 }',
    'function f(x) { arguments[0] = 1; use(() => x) }',
    'for (let x = 0; x < 2; x++) use(() => x)',
    'try {} catch (x) { var x = 1; use(() => x) }',
    'namespace N { export let x = 1; use(() => x) }',
    'let x = 1; (x as number) = 2; use(() => x)',
  ])('is reassigned in `%s`', (code) => {
    expect(siteOf(code, '() => x', { language: 'ts' }).reassigned).toEqual(['x']);
  });

  it.each([
    'let x = 1; { let x; x = 2 }',
    'let x = 1; function f(x) { x = 2 }',
    'const x = {}; x.a = 1; exports.x = 2',
    'var x; (function (x) { x.A = 0 })(x || (x = {}))',
    'var x; (function (x) { x.A = 0 })(x || (exports.x = x = {}))',
    'let x; (function (x) { x.A = 0 })(x = N.x || (N.x = {}))',
    'export var x = ((x) => x)(x || {})',
    'export let x = (function (x) { return x })({})',
    'enum x { A } namespace x { export const b = 1 }',
  ])('keeps its value after `%s`', (code) => {
    const { reassigned, imported } = siteOf(`${code}; use(() => x)`, '() => x', { language: 'ts' });
    expect([reassigned, imported]).toEqual([undefined, undefined]);
  });

  it.each([
    'import x from "a"',
    'import * as x from "a"',
    'const x = __toESM(require("a"))',
    'declare const x: number',
    '{ let x }',
  ])('counts as imported after `%s`', (code) =>
    expect(siteOf(`${code}; use(() => x)`, '() => x', { language: 'ts' }).imported).toEqual(['x']),
  );
});

it('names a function that calls itself', () => {
  expect(sitesIn('use(function down(n) { return n && down(n - 1) })')[0].self).toBe('down');
});

it('does not take a shadowed global for the standard one', () => {
  expect(sitesIn('import Math from "a"; use((n) => Math.abs(n))')[0].reading).toEqual({
    readable: false,
    reason: 'its file gives the standard name `Math` another meaning',
  });
});

it('gives a private field a name, unless the function sets it', () => {
  const [fixed, changed, setter] = sitesIn(`use(class { #a; #b; constructor() { this.#a = 1 }
    f = (n) => n > this.#a; g = (n) => n > this.#b; h = () => this.#b++ })`);
  expect([fixed.source, fixed.reassigned]).toEqual(['(n) => n > this_a', undefined]);
  expect([changed.source, changed.reassigned]).toEqual(['(n) => n > this_b', ['this_b']]);
  expect(setter.source).toBe('() => this.#b++');
});

it("gives Vite's settings a name, unless the function sets them", () => {
  const code = 'use((o) => o.tier === import.meta.env.TIER, () => { import.meta.env.TIER = 1 })';
  expect(sourcesIn(code)).toEqual(['(o) => o.tier === env_TIER', '() => { import.meta.env.TIER = 1 }']);
  expect(markText(code)).toContain('? import.meta.env.TIER :');
});

it('leaves a file in which taking out a type would regroup the operators', () => {
  expect(sourcesIn('use((a) => a + 1 as number * 2)', { language: 'ts' })).toEqual([]);
  expect(sourcesIn('use((a) => (a + 1 as number) * 2)', { language: 'ts' })).toEqual(['(a) => (a + 1) * 2']);
});

it('leaves the functions in which a bundler looks for a module', () => {
  expect(sourcesIn('define(function (require) { use(() => 1) }); require.ensure([], () => 2)')).toEqual(['() => 1']);
});

it.each([
  ['<T,>(a: T, b?: number, { c }: { c: 1 } = d): T => a', '(a, b, { c } = d) => a'],
  ['(a) => (a as B).c! + (<D>e) + (f satisfies G)', '(a) => (a).c + ((e)) + (f)'],
  ['(a) => (0, rules_1.isPaid)(a) && (0, a.b)()', '(a) => rules_1.isPaid(a) && (0, a.b)()'],
  ['(a) => (a + 1) as number', '(a) => (a + 1)'],
  ['function (this: A, b) { type C = 1; let d!: C; return e<C>(b) }', 'function ( b) { ; let d; return e(b) }'],
  ['(a) => { const b = a as B\n(c)(b) }', '(a) => { const b = a;\n(c)(b) }'],
  ['(a) => /* why */ a // so\n + 1', '(a) =>   a  \n + 1'],
])('takes the types and comments out of `%s`', (written, source) => {
  expect(sourcesIn(`use(${written})`, { language: 'ts' })).toEqual([source]);
});

describe('in a file that does not import Quern', () => {
  const helpersIn = (code) => sourcesIn(code, { marksCallbacks: false, language: 'jsx' });

  it('marks what can be a helper', () => {
    expect(helpersIn('export const a = (x) => x.some((y) => y)')).toEqual(['(x) => x.some((y) => y)']);
    expect(helpersIn('export const o = { m(x) { return x } }; class A { n(x) { return x } }')).toHaveLength(2);
    expect(helpersIn('const a = (min) => (x) => x > min')).toContain('(x) => x > min');
    expect(helpersIn('function a(min) { const b = (x) => x > min; return { b } }')).toContain('(x) => x > min');
    expect(helpersIn('const all = (...tests) => (x) => tests[0](x)')).toEqual(['(x) => tests[0](x)']);
    expect(helpersIn('(function (N) { function a(x) { return x } N.a = a })(N)')).toHaveLength(1);
    expect(helpersIn('let n = 0; const next = () => n++')).toEqual(['() => n++']);
  });

  it.each([
    ['a component', 'const A = () => <b onClick={() => 1} />'],
    ['a compiled component', 'function A() { return _jsx("b", { onClick: () => 1 }) }'],
    ['a hook', 'function useA() { return useState(0) }'],
    ['a large function', `const a = (x) => ${'x + '.repeat(600)}1`],
    ['a longer function with an effect', `const a = (x) => (n = ${'x + '.repeat(120)}1)`],
  ])('skips %s', (_, code) => expect(helpersIn(code)).toEqual([]));
});

it('marks the callbacks in a component of a file that imports Quern', () => {
  const code = 'function A({ min }) { return <b>{rows.filter((row) => row.n > min).count()}</b> }';
  expect(sourcesIn(code, { language: 'jsx' })).toEqual(['(row) => row.n > min']);
});

describe('the choice of files', () => {
  it('leaves out dependencies, Quern itself, and what is not a script', () => {
    const files = new FileChoice();
    const left = ['/app/node_modules/a/b.js', `${project}src/index.ts`, `${project}dist/src/index.js`, '/app/a.css'];
    expect([...left, '\0virtual.js', '/app/a.ts?raw'].filter((id) => files.wants(id))).toEqual([]);
    expect(['/app/src/a.ts', 'C:\\app\\a.cjs', '/app/a.tsx?v=1'].every((id) => files.wants(id))).toBe(true);
  });

  it('follows include and exclude', () => {
    const files = new FileChoice({ include: ['reports/**', /node_modules\/ours/], exclude: '**/*.old.js' });
    const marksCallbacks = (id, code = '') => files.optionsFor(id, code).marksCallbacks;
    expect(marksCallbacks(`${process.cwd()}/reports/a.js`)).toBe(true);
    expect(marksCallbacks('/app/a.js')).toBe(false);
    expect(marksCallbacks('/app/a.js', 'const sql = require("quern/sql")')).toBe(true);
    expect(files.wants('/app/node_modules/ours/a.js')).toBe(true);
    expect(files.wants(`${process.cwd()}/reports/a.old.js`)).toBe(false);
  });

  it('refuses other options', () => {
    expect(() => new FileChoice({ includes: 'a' })).toThrow('there is no option "includes". Use include or exclude.');
    expect(() => new FileChoice({ exclude: [1] })).toThrow('exclude holds 1. Give a glob or a regex.');
    expect(() => new FileChoice('src')).toThrow('the options are src. Pass { include, exclude }, or nothing.');
  });
});
