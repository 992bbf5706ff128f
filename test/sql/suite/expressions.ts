import { bind } from 'quern';
import { describe, it } from 'vitest';
import { computing, type Engine, expectSame } from './harness.js';

/** Callbacks mean what JavaScript says, on the values where SQL would say something else. */
export function expressionTests(engine: Engine): void {
  const same = (table, selectors, digits = 17) => expectSame(engine, computing(table, selectors), { digits });

  describe('callbacks', () => {
    it('compare numbers, NaN and missing values', () =>
      same('pairs', [
        (r) => r.a === r.b,
        (r) => r.a !== r.b,
        (r) => r.a < r.b,
        (r) => r.a <= r.b,
        (r) => r.a > r.b,
        (r) => !(r.a >= r.b),
        (r) => r.a > 0.5,
        (r) => 1 >= r.a,
        (r) => r.a === 0,
        (r) => r.a === undefined,
        (r) => r.a === null,
        // biome-ignore lint/suspicious/noDoubleEquals: loose equality is what is tested
        (r) => r.a == r.b,
        (r) => r.a == null,
        (r) => (r.a ?? null) < r.b,
        (r) => (r.a ?? null) === r.b,
        (r) => (r.a ?? null) === (r.b ?? null),
        (r) => [r.b, 2, Number.NaN].includes(r.a),
        (r) => ![1, 3, undefined].includes(r.a),
      ]));

    it('do arithmetic in doubles', () =>
      same('pairs', [
        (r) => r.a + r.b,
        (r) => r.a - r.b,
        (r) => r.a * r.b,
        (r) => r.a / r.b,
        (r) => r.a / 0,
        (r) => r.id / 2,
        (r) => r.id * 2147483647,
        (r) => 1 / -r.a,
        (r) => r.a % 2,
        (r) => 1 / (r.a % -1),
        (r) => r.a + 0.2,
        (r) => (r.a ?? null) + 1,
        (r) => +(r.a > 0) + 1,
        ...(engine.name === 'PostgreSQL' ? [] : [(r) => r.a % r.b]),
      ]));

    it('choose with && || ?? and ?:', () =>
      same('pairs', [
        (r) => r.a && r.b,
        (r) => r.a || r.b,
        (r) => r.a ?? r.b,
        (r) => r.a ?? r.b ?? -1,
        (r) => !r.a,
        (r) => Boolean(r.a),
        (r) => (r.a && r.b > 0 ? 'yes' : 'no'),
        (r) => (r.a > 0 ? r.b : null),
        (r) => (r.a > 0 ? { b: r.b } : r.a < 0 ? { c: [r.a, 1] } : null),
        (r) => (r.a > 0 ? { b: r.b, one: 1 } : undefined)?.one,
        (r) => ({ b: 'old', ...(r.a > 0 ? { b: 'new' } : {}) }),
        (r) => (r.a > 0 ? [1] : [r.a, 2]),
        (r) => typeof r.a,
        ({ a, b = 5 }) => {
          const total = a + b;
          if (total > 2) return total;
          return -total;
        },
      ]));

    it('round and pick with Math', () =>
      same('pairs', [
        (r) => Math.round(r.a),
        (r) => Math.floor(r.a),
        (r) => Math.ceil(r.a),
        (r) => Math.trunc(r.a),
        (r) => Math.abs(r.a),
        (r) => Math.sign(r.a),
        (r) => Math.sqrt(r.a),
        (r) => Math.min(r.a, r.b),
        (r) => Math.max(r.a, r.b, 0.25),
        (r) => r.a * Math.PI * Math.sqrt(2),
        (r) => Number.isNaN(r.a),
        (r) => Number.isFinite(r.a),
        (r) => Number.isInteger(r.a),
      ]));

    it('give NaN and infinities outside the domain of a function', () =>
      same(
        'pairs',
        [
          (r) => r.a ** r.b,
          (r) => r.a ** 2,
          (r) => Math.exp(r.a * 200),
          (r) => Math.log(r.a),
          (r) => Math.log2(r.a),
          (r) => Math.log10(r.a),
          (r) => Math.cbrt(r.a),
          (r) => Math.sin(r.a) + Math.cos(r.b) + Math.tan(r.a),
          (r) => Math.asin(r.a) + Math.acos(r.b) + Math.atan(r.a),
          (r) => Math.atan2(r.a, r.b),
        ],
        11,
      ));

    it('print and round numbers of any size', () =>
      same('numbers', [(r) => `${r.x}`, (r) => String(-r.x), (r) => `#${r.id}: ${r.x > 0}`, (r) => Math.round(r.x)]));

    it('work on text', () =>
      same('texts', [
        (r) => r.s?.length,
        (r) => r.s?.startsWith('a%'),
        (r) => r.s?.endsWith('\u0301'),
        (r) => r.s?.endsWith(''),
        (r) => r.s?.includes('\\'),
        (r) => r.s?.includes('_'),
        (r) => "Ann O'Neil".includes(r.s),
        (r) => r.s?.trim(),
        (r) => r.s?.trimStart(),
        (r) => r.s?.trimEnd(),
        (r) => r.s?.toUpperCase(),
        (r) => r.s?.toLowerCase() === 'ann',
        (r) => r.s?.slice(2),
        (r) => r.s?.slice(0, 3),
        (r) => r.s?.slice(-2),
        (r) => r.s?.slice(2, -2),
        (r) => r.s?.slice(3, 2),
        (r) => (r.s ?? '').slice((r.id % 2) * 3, -2.5 * (r.id % 2)),
        (r) => `<${r.s}>`,
        (r) => r.s || 'blank',
        (r) => r.s < 'a',
        (r) => ['Ann', "O'Neil", ''].includes(r.s),
      ]));

    it('test regexes', () =>
      same('texts', [
        (r) => /^a/i.test(r.s),
        (r) => /e$/.test(r.s),
        (r) => /^\w+$/.test(r.s),
        (r) => /\d{2}|\s/.test(r.s),
        (r) => /^\d$/.test(r.s),
        (r) => /^(an+|B.b)$/.test(r.s),
        (r) => /a\.c|[\]\\-]/.test(r.s),
        (r) => /^[^a-z]+?$/.test(r.s),
        (r) => /^.{4}$/u.test(r.s),
        (r) => /é/i.test(r.s),
        (r) => /\\p?s/.test(r.s),
        (r) => /^(?<none>|{|[^\s\S])$/.test(r.s),
        (r) => /line.$/s.test(r.s),
      ]));

    it('read dates in UTC', () =>
      same('people', [
        (r) => r.seen?.getTime(),
        (r) => [r.seen?.getUTCFullYear(), r.seen?.getUTCMonth(), r.seen?.getUTCDate(), r.seen?.getUTCDay()],
        (r) => [r.seen?.getUTCHours(), r.seen?.getUTCMinutes(), r.seen?.getUTCSeconds(), r.seen?.getUTCMilliseconds()],
        (r) => r.seen > new Date('2024-02-29'),
        (r) => r.seen - new Date(0),
        (r) => r.seen && r.age,
      ]));

    it('compute with bigints and booleans', () =>
      same('people', [
        (r) => (r.big ?? 1n) * 4n + 1n,
        (r) => [(r.big ?? 1n) / 2n, (r.big ?? 1n) % 2n, -(r.big ?? 1n)],
        (r) => r.big === 9007199254740993n,
        (r) => r.big > 0,
        (r) => `${r.big} ${r.active}`,
        (r) => Number(r.big),
        (r) => r.active === false,
        (r) => r.active && r.age > 17,
        (r) => r.active ?? true,
      ]));

    it('take values from bind', () =>
      same('people', [
        bind({ min: 18 }, (r, { min }) => r.age >= min),
        bind({ teams: ['red', "'); --"] }, (r, values) => values.teams.includes(r.team)),
        bind({ ids: new Set([1, 2]) }, (r, { ids }) => ids.has(r.id)),
        bind({ key: 'name', prefix: 'A' }, (r, { key, prefix }) => r[key].startsWith(prefix.toLowerCase())),
        bind({ max: undefined }, (r, { max }) => max === undefined || r.age < max),
        bind({ since: new Date('2024-03-01') }, (r, { since }) => r.seen >= since),
      ]));
  });
}
