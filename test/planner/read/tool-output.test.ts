import { expect, test } from 'vitest';
import { print, read } from './support.js';
import { compiledSources, TOOLS } from './tools.js';

const CASES = [
  { source: '(r) => r.age > min && r.ok', fields: ['age', 'ok'], body: 'row.age > min && row.ok' },
  { source: '(r) => r.a?.b.c?.[0]', fields: ['a'], body: 'row.a?.b.c?.[0]' },
  { source: '(r) => r?.a ?? 1000', fields: ['a'], body: 'row?.a ?? 1000' },
  { source: '(r) => r.s?.trim().length ?? r.n', fields: ['s', 'n'], body: 'row.s?.trim().length ?? row.n' },
  { source: '(r) => ({ x: r.a?.b, on: true })', fields: ['a'], body: '{ x: row.a?.b, on: true }' },
  { source: '({ a = 1 }) => a', fields: ['a'], body: 'row.a === undefined ? 1 : row.a' },
  { source: '(r) => { const n = r.a; if (n) return 1; return -n }', fields: ['a'], body: 'row.a ? 1 : -row.a' },
  {
    source: '(r) => { if (r.bad) throw new Error("bad"); return r.a }',
    fields: ['bad', 'a'],
    body: 'row.a',
    effects: ['throws'],
  },
  { source: '(r) => { const f = (x) => x + g; return f(r.a) + f(r.b) }', fields: ['a', 'b'] },
  { source: '(r) => { function f(x) { return x + g } return r.list.map(f) }', fields: ['list'] },
  { source: '(r) => { let n = 0; for (const x of r.list) if (x) n++; return n }', fields: ['list'] },
  { source: '(r) => { switch (r.a) { case 1: return r.b; default: return 0 } }', fields: ['a', 'b'] },
];

test.each(Object.entries(TOOLS))('callbacks read the same after %s', (name, tool) => {
  const sources = compiledSources(
    CASES.map(({ source }) => source),
    tool,
  );
  for (const [position, { fields, body, effects = [] }] of CASES.entries()) {
    const source = sources[position];
    const reading = read(source);
    const kinds = [...new Set(reading.effects.map(({ kind }) => kind))];
    // A minifier shortens the name of the helper that keeps names, and its call then looks like any other.
    if (name === 'esbuild, minifying' && source.includes('"f"')) continue;

    expect(reading.parameters, source).toEqual([{ fields }]);
    expect(kinds, source).toEqual(effects);
    expect(reading.captures.join(), source).not.toContain('cov_');
    if (body) expect(print(reading.body), source).toBe(body);
  }
});

test.each(Object.entries(TOOLS))('impure callbacks stay impure after %s', (_name, tool) => {
  const impure = ['r => { log?.(r); return r }', 'r => seen?.add?.(r)', 'r => (last ??= r)', 'r => r.a ?? nextId()'];
  for (const source of compiledSources(impure, tool)) {
    expect(read(source).effects, source).not.toEqual([]);
  }
});

test("tsx's `__name` is no effect, and is a name that a copy of the source needs", () => {
  const reading = read('r=>{const f=__name(x=>x+g,"f");function h(){}__name(h,"h");return f(r.a)}');
  expect(reading).toMatchObject({
    captures: ['g'],
    toolNames: ['__name'],
    parameters: [{ fields: ['a'] }],
    effects: [],
  });
});

test('a call of an import is an unknown function under the test runner too', () => {
  const reading = read(String((r) => print(r.term)));
  expect(reading.parameters).toEqual([{ fields: ['term'] }]);
  expect(reading.effects.map(({ kind, method }) => [kind, method])).toEqual([['calls', undefined]]);
});
