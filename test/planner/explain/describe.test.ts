import * as quern from 'quern';
import { describe, expect, test } from 'vitest';
import { describeCall, labelOf, showLabel } from '../../../planner/explain/describe.js';
import { shortenCode } from '../../../planner/explain/shorten-code.js';
import { showSource } from '../../../planner/explain/show-source.js';
import { field } from '../../../planner/expr/expr.js';
import { readCallback } from '../../../planner/read/read-callback.js';

const { asc, bind, count, desc, from, impure, lag, range, rank, sum } = quern;

/** A function with exactly this source, whatever has compiled the test. */
const fn = (source) => new Function(`return ${source}`)();
const rows = from([]);

describe('a step as written', () => {
  test.each([
    ['from(array)', rows],
    ['from(iterable)', from(new Set())],
    ['of(…)', quern.of(1)],
    ['empty()', quern.empty()],
    ['range(0, 10)', range(0, 10)],
    ['rangeClosed(9, 0, -3)', quern.rangeClosed(9, 0, -3)],
    ['filter(f => f.delay > threshold)', rows.filter(fn('(f) => f.delay > threshold'))],
    ['filter(Boolean)', rows.filter(Boolean)],
    ['map(sqrt)', rows.map(Math.sqrt)],
    ['map(impure(r => r))', rows.map(impure(fn('r => r')))],
    ['map(bind({ n: 2 }, (r, v) => r * v.n))', rows.map(bind({ n: 2 }, fn('(r, v) => r * v.n')))],
    ['map(airport."US Gross")', rows.map(['airport', 'US Gross'])],
    ['map("row")', rows.map('row')],
    ['where((r => r.a) between [1, 2])', rows.where(fn('r => r.a'), 'between', [1, 2])],
    [
      'where(a = 1 and (b = 2 or not (c = null)))',
      rows.where({ and: [['a', '=', 1], { or: [['b', '=', 2], { not: ['c', '=', null] }] }] }),
    ],
    ['limit(5)', rows.limit(5)],
    ['skip(5)', rows.skip(5)],
    ['sorted()', rows.sorted()],
    ['sorted((a, b) => a - b)', rows.sorted(fn('(a, b) => a - b'))],
    ['orderBy(a, b desc, c missing first)', rows.orderBy('a', desc('b'), asc('c', { missing: 'first' }))],
    ['distinct()', rows.distinct()],
    ['distinct(a, b)', rows.distinct('a', 'b')],
    ['scan((a, b) => a + b, 0)', rows.scan(fn('(a, b) => a + b'), 0)],
    ['rename(a to "b c")', rows.rename({ a: 'b c' })],
    ['extend(b: r => r.a + 1)', rows.extend({ b: fn('r => r.a + 1') })],
    ['leftJoin(on origin = iata, as airport)', rows.leftJoin([], { on: { origin: 'iata' }, as: 'airport' })],
    ['semiJoin(on a = b and c = d)', rows.semiJoin([], { on: { a: 'b', c: 'd' } })],
    ['crossJoin(as other)', rows.crossJoin([], { as: 'other' })],
    ['aggregate(n = count())', rows.aggregate({ n: count() })],
    [
      'aggregate(by state: n = count(a), total = sum(b))',
      rows.groupBy('state').aggregate({ n: count('a'), total: sum('b') }),
    ],
    [
      'window(by a, order by b, rows [6, 0]: n = rank(), p = lag(b, 2))',
      rows.window({ partitionBy: ['a'], orderBy: ['b'], rows: [6, 0] }, { n: rank(), p: lag('b', 2) }),
    ],
    ['mapAsync(r => r, 4 at once, unordered)', rows.mapAsync(fn('r => r'), { concurrency: 4, ordered: false })],
  ])('%s', (line, query) => {
    expect(showLabel(query.plan().written.inputs[0])).toBe(line);
  });

  test.each([
    ['sum()', sum()],
    ['quantile(0.9, delay)', quern.quantile(0.9, 'delay')],
    ['joining(", ")', quern.joining(', ')],
    ['toMap(id, name)', quern.toMap('id', 'name')],
    ['maxBy(a, b desc)', quern.maxBy('a', desc('b'))],
    ['groupingBy(a, combine(n = count()))', quern.groupingBy('a', quern.combine({ n: count() }))],
  ])('collect(%s)', (detail, collector) => {
    expect(rows.plan({ collector }).written).toMatchObject({ op: 'collect', detail });
  });

  test('a huge step still has a short line', () => {
    const many = Array.from({ length: 50_000 }, (_, n) => n);
    const query = rows
      .where({ or: many.map((n) => [`f${n}`, 'in', n === 0 ? many : [n]]) })
      .options({ optimize: false });
    expect(showLabel(query.plan().written.inputs[0])).toMatch(/^where\(f0 in .{20,120} or … 49,99\d more\)$/);
  });
});

describe('a step that the planner made', () => {
  const [first, second] = [{ param: 0 }, { param: 1 }];
  const predicate = { kind: 'call', callback: { source: 'r => r.age > min', fn: first } };
  const on = (value, name, source) => ({
    kind: 'on',
    value,
    row: { kind: 'record', fields: [{ name, value: source }] },
  });
  const filter = { op: 'filter', step: 'filter', predicate: on(predicate, 'age', field('age')) };
  const term = { kind: 'term', term: readCallback('u => (u.a + 1) * 2').body };

  test.each([
    ['slice(10, 15)', { op: 'slice', step: 'limit', start: first, end: second }],
    ['topK(15 by a desc)', { op: 'topK', step: 'orderBy', keys: [{ by: field('a'), descending: true }], end: second }],
    ['topK(5 by a, skip 10)', { op: 'topK', step: 'orderBy', keys: [{ by: field('a') }], start: first, end: second }],
    [
      'from(array, skip 10, limit 5)',
      { op: 'source', step: 'from', kind: 'array', bounds: { start: first, end: second } },
    ],
    ['filter(r => r.age > min) on { age: row.age }', filter],
    [
      'filter(r => r.age > min) on { age: row.age } on { age: (row.a + 1) * 2 }',
      { ...filter, predicate: on(filter.predicate, 'age', term) },
    ],
    ['filter(r => r.age > min) on { age: row.a?.b }', { ...filter, predicate: on(predicate, 'age', field('a', 'b')) }],
    ['filter(r => r.age > min) · leaves errors to recheck', { ...filter, predicate, errorFlag: 0 }],
    ['recheck(r => r.age > min) · only if the moved filter threw', { ...filter, op: 'recheck', errorFlag: 0 }],
  ])('%s', (line, node) => {
    expect(showLabel(labelOf({ inputs: [], ...node }, [10, 15]))).toBe(line);
  });

  test('in a sentence it has no note', () => {
    expect(describeCall({ ...filter, errorFlag: 0, inputs: [] }, [])).toBe('filter(r => r.age > min)');
  });
});

test.each([
  ['(r)=>r.a>-1&&!r.b?{x:r.a-1,y:[1,2]}:{}', 'r => r.a > -1 && !r.b ? { x: r.a - 1, y: [1, 2] } : {}'],
  ['(r) => {\n  // why\n  return r.tags\n    .includes("a  //b"); /* c */\n}', 'r => r.tags.includes("a  //b")'],
  ['r=>{cov_1a().f[0]++;cov_1a().s[1]++;return r.a;}', 'r => r.a'],
  ['(r) => (0,__vite_ssr_import_0__.slow)(r, __vite_ssr_import_1__.LIMIT)', 'r => slow(r, LIMIT)'],
  ['r=>/[/]a+/.test(r.in)?r.a/2/r.b:typeof-r.c', 'r => /[/]a+/.test(r.in) ? r.a / 2 / r.b : typeof-r.c'],
  ['r=>r.n++-1e-3+r?.a*.5', 'r => r.n++ - 1e-3 + r?.a * .5'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the source of a template
  ['r=>`a+${r.a+`${{}}`}-`+1', 'r => `a+${r.a + `${{}}`}-` + 1'],
  ['r => `a\nb`', 'r => `a b`'],
  ['function () { [native code] }', 'a native function'],
  ['not \\ JavaScript', 'not \\ JavaScript'],
])('the source %j is shown as %s', (source, shown) => {
  expect(showSource(source)).toBe(shown);
});

test.each([
  ['f => ({ a: f.first, b: f.second })', 'f => ({ a: f.first, … })'],
  ['f => check(f.first + f.second + f.third)', 'f => check(f.first + …)'],
  ['f => g("a ) string that goes on and on")', 'f => g("a ) string that …")'],
  [`"${'😀'.repeat(30)}"`, `"${'😀'.repeat(12)}…"`],
])('%s is cut to %s', (code, cut) => {
  expect(shortenCode(code, 25)).toBe(cut);
});
