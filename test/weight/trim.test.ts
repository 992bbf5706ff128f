import { runInNewContext } from 'node:vm';
import { from } from 'quern';
import { afterAll, describe, expect, it } from 'vitest';
import { Application } from '../../bench/suite/bundles.js';
import { QUERY_METHODS } from '../../src/plugin/query-methods.js';
import * as groups from '../../src/query/methods/index.js';
import { markText } from '../plugin/mark-text.js';

/** The groups that a file's queries start with, or 'all' if it keeps its import. */
function groupsOf(body: string) {
  const code = markText(`import { from } from 'quern/lite';\n${body}`, { language: 'tsx', trims: ['quern/lite'] });
  const list = /NO_SETTINGS, \[(.*?)\]/.exec(code)?.[1];
  return list === undefined ? 'all' : (list.match(/(?<=\.)\w+/g) ?? []).sort().join(' ');
}

describe('which methods a file needs', () => {
  it.each([
    ['from(a).filter(f).toArray();', ''],
    ['export const total = (a) => from(a).where(c).sum();', 'conditions summaries'],
    ['const q = from(a); q.count(); console.log(q.explain());', 'inspection'],
    ['let q = from(a); if (c) q = q.distinct(); q.select("a").first();', 'fields sets'],
    ['from(a).join(from(b).reversed(), on).count();', 'joins sequences'],
    ['const right = from(b); const left = from(a); left.concat(right).count();', 'sets'],
    ['for (const row of from(a).groupBy("k").aggregate(c)) use([...from(row)]);', 'groups'],
    ['(from(a) as Query<1>)!["window"](o, f).count();', 'windows'],
    ['from(a).count(); use({ from: 1 }, range.from, (from) => from, <X from="a" />);', ''],
  ])('%s needs "%s"', (body, needed) => {
    expect(groupsOf(body)).toBe(needed);
  });

  it.each([
    'export const q = from(a);',
    'const q = from(a); export { q };',
    'export let q; q = from(a);',
    'export default from(a);',
    'export { from };',
    'a.map(from);',
    'use({ from });',
    'const f = () => from(a);',
    'async function f() { return await from(a); }',
    'use(from(a));',
    'const q = from(a); use({ q });',
    'const q = from(a); const r = q; use(r);',
    'const q = from(a); use(<Table rows={q} />);',
    'const q = from(a); use(<q.join />);',
    'const q = from(a); use({ [q]: 1, ...q });',
    'const { join } = from(a);',
    'this.q = from(a);',
    'undeclared = from(a);',
    'let q; use(q = from(a));',
    'let q; q ??= from(a);',
    'function f(q) { q = from(a); return arguments[0]; }',
    'from(a)[name]();',
    'from(a).pipe(f);',
    'from(a).constructor();',
    'from(a).someLaterMethod();',
    'use(from(a).filter.call);',
    'from(a).map(from(b)).count();',
    'array.concat(from(a));',
    'let q = from(a); q = array; q.concat(from(b)).count();',
    'for (const name in from(a)) use(name);',
    'const q = from(a); eval("q.explain()");',
  ])('%s keeps them all', (body) => {
    expect(groupsOf(body)).toBe('all');
  });

  it('knows the methods that queries have, each in its group', () => {
    const grouped = Object.entries(groups).flatMap(([group, { steps = {}, groupSteps = {}, terminals = {} }]) => [
      ...Object.keys({ ...steps, ...groupSteps }).map((name) => [name, { group, isTerminal: false }]),
      ...Object.keys(terminals).map((name) => [name, { group, isTerminal: true }]),
    ]);
    const pipeline = Object.getPrototypeOf(from([]));
    const basics = [pipeline, Object.getPrototypeOf(pipeline)].flatMap((prototype) =>
      Object.getOwnPropertyNames(prototype)
        .filter((name) => !['constructor', 'pipe', 'toJSON'].includes(name))
        .map((name) => [name, { group: undefined, isTerminal: prototype !== pipeline }]),
    );
    expect(Object.fromEntries(QUERY_METHODS)).toEqual(Object.fromEntries([...basics, ...grouped]));
  });
});

const JOINS = ['join', 'leftJoin', 'fullJoin', 'groupJoin'].map((join) => `${join}(rows, { on: { n: 'n' }, as: 'r' })`);

/** A use of every method, by group. */
const USES = {
  basics: [
    ...['filter', 'map', 'orderBy', 'find', 'some', 'every', 'none'].map((name) => `${name}((r) => r.n)`),
    ...['skip(1)', 'orderBy("n").limit(2)', 'map("n").sorted()', 'toArray()', 'count()', 'first()'],
  ],
  asOf: ['asOfJoin(rows, { at: "n", as: "r" })', 'asOfJoin([{ n: 2, m: 1 }], { at: "n", select: ["m"] })'],
  concurrency: ['mapAsync(async (r) => r.n)', 'local()'],
  conditions: ['where("n", "in", [1, 2]).where("n", ">", 1)'],
  containers: ['toSet()', 'toMap("n")'],
  crossJoins: ['crossJoin(rows, { as: "r" })', 'crossJoin(rows, { as: "r" }).filter((row) => row.n === row.r.n)'],
  dataTable: ['search("a", "k")', 'page({ offset: 1, limit: 1 })'],
  effects: ['peek((r) => r.n)', 'forEach((r) => r.n)'],
  fields: ['select("n")', 'omit("n")', 'rename({ n: "m" })', 'extend({ m: (r) => r.n })'],
  firstLook: ['describe()', 'toText({ limit: 2 })'],
  flattening: ['flatMap((r) => [r])'],
  groups: [
    'groupBy({ y: datePart("year", (r) => new Date(r.n * 4e10)) }).aggregate({})',
    'groupBy("k").aggregate({ m: median("n") })',
    'aggregate({ m: median("n") })',
  ],
  inspection: ['explain()', 'plan()'],
  joins: [
    ...JOINS,
    'join([{ n: 2, m: 1 }], { on: "n", select: ["m"] })',
    'semiJoin(rows, { on: { n: "n" } })',
    'antiJoin(rows, { on: { n: "k" } })',
  ],
  reshaping: [
    'unpivot(["n"], { name: "name", value: "value" })',
    'groupBy("k").pivot("n", [1, 2], median("n"))',
    'groupBy("k").rollup({ m: median("n") })',
  ],
  running: ['toAsync()', 'options({ optimize: false })'],
  sampling: ['sample(2, { seed: 1 })'],
  sequences: [
    ...['indexed()', 'takeWhile((r) => r.n > 1)', 'dropWhile((r) => r.n > 1)', 'reversed()', 'zip(rows)', 'chunk(2)'],
    ...['sliding(2)', 'scan((t, r) => t + r.n, 0)', 'gather(gatherer({ step: (_, r) => [r] }))'],
  ],
  sets: ['distinct("k")', 'concat(rows).limit(4)', 'union(rows)', 'intersect(rows)', 'except(rows)'],
  sharing: ['cache()'],
  summaries: [
    ...['sum', 'average', 'min', 'max', 'minBy', 'maxBy'].map((name) => `${name}("n")`),
    ...['last()', 'reduce((t, r) => t + r.n, 0)', 'collect(groupingBy("k"))'],
  ],
  windows: ['window({ orderBy: ["n"] }, { place: rank(), m: median("n") })'],
};

/** Runs each use in both backends. A step is also explained under a filter to move, and with fields to leave out. */
function appOf(uses: string[]): string {
  const results = uses.flatMap((use) => {
    const query = `from(rows).options({ compile }).${use}`;
    if (QUERY_METHODS.get(/^\w+/.exec(use)[0]).isTerminal) return query;
    const explained = ["filter((r) => r.k === 'a').limit(1)", "map('k')"].map((next) => `${query}.${next}.explain()`);
    return [`${query}.toArray()`, ...explained];
  });
  return `
    import { datePart, from, gatherer, groupingBy, median, rank } from 'quern/lite';
    const rows = [{ n: 3, k: 'a' }, { n: 1, k: 'b' }, { n: 2, k: 'a' }];
    globalThis.results = Promise.all([false, true].flatMap((compile) => [${results}]))
      .then((all) => JSON.stringify(all, (_, value) => (value?.size ? [...value] : value)));`;
}

describe('a bundle with one group of methods', () => {
  const application = new Application();
  afterAll(() => application.remove());

  async function run(app: string) {
    const code = await application.bundle('esbuild', app, { plugin: true });
    const page = { AbortController };
    runInNewContext(code, page);
    return { length: code.length, results: await page.results };
  }

  it('is tried for every group and method', () => {
    expect(Object.keys(USES)).toEqual(['basics', ...Object.keys(groups).sort()]);
    const untried = [...QUERY_METHODS]
      .filter(([name, { group = 'basics' }]) => !USES[group].some((use) => `.${use}`.includes(`.${name}(`)))
      .map(([name]) => name);
    // The first needs Node's threads, and the second gives timings, which differ between two runs.
    expect(untried, 'Add these to USES').toEqual(['parallel', 'analyze']);
  });

  it.each(Object.entries(USES))('%s runs and plans as it does with all of them', async (_group, uses) => {
    const trimmed = await run(appOf(uses));
    const whole = await run(`${appOf(uses)} globalThis.from = from;`);
    expect(trimmed.length).toBeLessThan(whole.length - 10_000);
    expect(trimmed.results).toBe(whole.results);
  });
});
