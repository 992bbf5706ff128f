import { describe, expect, test } from 'vitest';
import { read } from './support.js';

const kindsOf = (source) => read(source).effects.map(({ kind }) => kind);

describe('a proven callback', () => {
  test.each([
    'r => { let n = 0; for (const x of r.list) n += x; n++; return n }',
    'r => r.list.map(x => x.parts.filter(y => y > min)).filter(Boolean).map(Math.abs)',
    'r => { const ok = x => x > 1; return r.list.every(ok) && ok(r.a) }',
    'r => { function two() { return 2 } return r.a * two() }',
    'r => allowed.some(x => x.id === r.id) || ids.has(r.id) || byId.get(r.id)',
    'r => r.a > this.min && r.b < this.#max',
    'r => Math.sqrt(2) * r.a',
    'r => { const { abs } = Math; const M = Math; return abs(M.round(r.a)) }',
    'r => /^a/g.test(r.name)',
    'r => { const pattern = /^a/; return pattern.test(r.name) }',
    'r => new Date(r.time).getTime()',
    'r => r.name.replace(/a/g, "b").replace("c", c => c + c)',
    'r => Object.assign(Object.assign({}, r), { a: 1 })',
    'r => __spreadProps(__spreadValues({}, r), { a: 1 })',
    'r => { const o = { r }; o.n = 1; return o }',
    'r => { const { a, ...rest } = r; delete rest.b; return rest }',
    'r => [...r.list].sort().concat(r.list.slice().reverse(), r.name.split("").sort())',
    'r => { const out = []; r.list.forEach(x => out.push(x)); return out }',
    'r => r.list.reduce((counts, x) => { counts[x] = 1; return counts }, {})',
  ])('%s', (source) => {
    expect(read(source).effects).toEqual([]);
  });
});

describe('a call that cannot be seen', () => {
  test.each([
    ['r => weigh(r.a)', { path: ['weigh'] }],
    ['r => nextId()', { path: ['nextId'] }],
    ['r => (0, helpers.add)(r.a, 1)', { path: ['helpers', 'add'] }],
    ['r => repo.save(r)', { path: ['repo', 'save'], method: 'save' }],
    ['r => this.check(r)', { path: ['this', 'check'] }],
    ['r => r.account.take()', { method: 'take' }],
    ['r => r.price.add(1)', { method: 'add' }],
    ['r => zero.add(r.price).toFixed(2)', { method: 'add' }],
    ['r => r.list.map(helper)', { path: ['helper'] }],
    ['r => r.list.some(r.test)', {}],
    ['r => repo.find(r.id)', {}],
    ['r => api.get(r.url, options)', { method: 'get' }],
    ['r => [...r.list].sort(byName)', { path: ['byName'] }],
    ['r => r.name.replace(/a/, replacer)', { path: ['replacer'] }],
    ['r => Array.from(r.list, mark)', { path: ['mark'] }],
    ['r => Array.from(...r.args)', {}],
    ['r => r.list.map(x => x())', {}],
    ['r => new Money(r.a)', { path: ['Money'] }],
    ['r => id`a`', { path: ['id'] }],
    ['r => Math.frobnicate(r.a)', { method: 'frobnicate' }],
    ['r => { const Math = ids; return Math.abs(r.a) }', { method: 'abs' }],
    ['r => { let f = () => 1; if (r.a) f = other; return f() }', {}],
  ])('%s', (source, details) => {
    expect(read(source).effects).toMatchObject([{ kind: 'calls', ...details }]);
  });
});

describe('a change', () => {
  test.each([
    ['r => { ({ a: last.a } = r) }', ['outer']],
    ['r => this.count++', ['outer']],
    ['r => delete r.a', [0]],
    ['({ list }) => list.map(x => x.seen = true)', [0, 'outer']],
    ['(sums, r) => { sums[r.key] += r.n; return sums }', [0]],
    ['(a, b) => { const t = flag ? a : b; t.n = 1 }', [0, 1]],
    ['r => { const o = { ...r }; o.inner.n = 1; return o }', [0]],
    ['r => { let o = {}; o = r; o.n = 1 }', [0]],
    ['r => r.list.reduce((last, x) => { last.seen = true; return x }, {})', [0, 'outer']],
    ['r => r.list.filter(x => x.a).at(0).parts.pop()', [0, 'outer']],
    ['r => { try { r.a.b } catch (error) { error.seen = true } }', [0, 'outer']],
    ['r => new Uint8Array(r.buffer).fill(0)', [0, 'outer']],
    ['r => !seen.has(r.id) && seen.add(r.id)', ['outer']],
    ['r => { r.tags.add(1) }', [0]],
    ['(state, r) => { state.rows.push(r); return state }', [0]],
    ['r => r.list.sort()', [0]],
    ['r => r.date.setHours(0)', [0]],
    ['r => log?.["push"]?.(r)', ['outer']],
    ['r => Array.prototype.push.call(log, r)', ['outer']],
    ['r => { var _a; return (_a = log.push) == null ? void 0 : _a.call(log, r) }', ['outer']],
    ['r => Object.assign(r, { a: 1 })', [0]],
    ['r => Reflect.set(cache, r.a, 1)', ['outer']],
  ])('%s', (source, targets) => {
    expect(read(source).effects).toMatchObject([{ kind: 'mutates', targets }]);
  });

  test('reaches an object that an earlier statement stored', () => {
    const targets = (source) => read(source).effects.map((effect) => effect.targets);
    expect(targets('(s, r) => { s.last = r; s.last.seen = true }')).toEqual([[0], [0, 1]]);
    expect(targets('r => { const box = []; box.push(r); box[0].seen = true }')).toEqual([[0]]);
    expect(targets('(s, r) => { s.rows.push(r); s.ids.add(r.id); s.last = r }')).toEqual([[0], [0], [0]]);
  });
});

describe('another effect', () => {
  test.each([
    ['r => n++', 'assigns'],
    ['r => { [a] = r.list }', 'assigns'],
    ['r => { for (key in r.map) {} }', 'assigns'],
    ['r => { if (!r.a) throw new Error("no a"); return r.a }', 'throws'],
    ['r => JSON.parse(r.text)', 'throws'],
    ['r => r.texts.map(JSON.parse)', 'throws'],
    ['r => BigInt(r.id)', 'throws'],
    ['r => new URL(r.link).host', 'throws'],
    ['r => r.a > Math.random()', 'varies'],
    ['r => { const { now } = Date; return r.a > now() }', 'varies'],
    ['r => r.at < new Date()', 'varies'],
    ['r => Date(r.at)', 'varies'],
    ['r => console.log(r) || r.a', 'prints'],
    ['r => pattern.test(r.name)', 'matches'],
    ['r => { log(r); return r }', 'discards'],
    ['r => (log(r), r)', 'discards'],
    ['r => void log(r)', 'discards'],
    ['r => { r.a && app.log?.(r) }', 'discards'],
    ['r => { new Audit(r) }', 'discards'],
    ['r => { const unused = log(r); return r }', 'discards'],
    ['r => { api.get(r.id); return r }', 'discards'],
    ['r => r.list.forEach(x => save(x))', 'discards'],
    ['async r => r.a', 'waits'],
    ['r => { debugger; return r }', 'construct'],
  ])('%s %s', (source, kind) => {
    expect(kindsOf(source)).toEqual([kind]);
  });

  test('says nothing about the rest of its callback', () => {
    expect(kindsOf('o => { total += charge(o) }')).toEqual(['assigns', 'calls']);
    expect(kindsOf('o => charge(o, new Date())')).toEqual(['calls', 'varies']);
  });
});

test('a reading survives JSON', () => {
  const reading = read('function f(r) { cache.n += r.price.add(1); return r.list.map(rules.check) }');
  expect(JSON.parse(JSON.stringify(reading))).toStrictEqual(reading);
});
