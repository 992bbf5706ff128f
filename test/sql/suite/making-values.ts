import { bind, count, desc, max, min } from 'quern';
import { describe, expect, it } from 'vitest';
import { computing, type Engine, expectSame, tablesIn } from './harness.js';
import { seeded } from './tables.js';

/** Callbacks that make text and dates, or look values up. */
export function makingValueTests(engine: Engine): void {
  const same = (table, selectors) => expectSame(engine, computing(table, selectors), { digits: 17 });
  const refuses = (table, selector, message) =>
    expect(() => tablesIn(engine)[table].map(selector).explain()).toThrow(message);
  /** JavaScript would cut an astral character in half, which no database can hold. */
  const sameWithoutAstral = (selectors) =>
    expectSame(engine, (t) =>
      computing('texts', selectors)({ texts: t.texts.where({ not: ['s', 'includes', '😀'] }) }),
    );

  describe('callbacks that make text', () => {
    it('find and pad by UTF-16 units', () =>
      same('texts', [
        (r) => r.s?.indexOf('a'),
        (r) => r.s?.indexOf('😎'),
        (r) => r.s?.indexOf(''),
        (r) => 'Ann and Bob'.indexOf(r.s),
        (r) => r.s?.padStart(8),
        (r) => r.s?.padEnd(7.9, 'xy'),
        (r) => r.s?.padStart(r.id - 3, '0'),
        (r) => r.s?.padStart(9, ''),
        (r) => r.s?.padEnd(r.s.length + 4, '😀'),
        (r) => '#'.padEnd(11, r.s ?? ''),
        (r) => String(r.id).padStart(3, '0'),
      ]));

    it('replace text', () =>
      same('texts', [
        (r) => r.s?.replace('n', '_'),
        (r) => r.s?.replaceAll('n', '\\1'),
        (r) => r.s?.replace('.', ''),
        (r) => r.s?.replace('a', "[$$ $& $` $' $1 $<x> $]"),
        (r) => r.s?.replaceAll('n', '$&$$&'),
        (r) => r.s?.replace('', '>'),
        (r) => r.s?.replaceAll('\\', '/'),
        (r) => 'Dear {name}, {name}'.replaceAll('{name}', () => r.s),
        (r) => 'Ann & ann'.replace(r.s, r.id),
        bind({ to: '$&!' }, (r, { to }) => r.s?.replace('n', to)),
        (r) => 'Ann & ann'.replaceAll(r.s, '<$&>'),
      ]));

    it('replace and split at the empty pattern', () =>
      sameWithoutAstral([
        (r) => r.s?.replaceAll('', '\\$&-'),
        (r) => r.s?.replace(/(?:)/g, '1'),
        (r) => r.s?.replace(/(?:)/, '1'),
        (r) => r.s?.split(''),
        (r) => 'a Bob Ann'.split(r.s ?? ' '),
      ]));

    it('replace by a regex', () =>
      same('texts', [
        (r) => r.s?.replace(/n/, '$$1\\'),
        (r) => r.s?.replace(/[an]+/gi, '<$&>'),
        (r) => r.s?.replaceAll(/\s+/g, ' '),
        (r) => r.s?.replace(/^\s+|\s+$/g, ''),
        (r) => r.s?.replace(/^\w/g, '$&$&'),
        (r) => r.s?.replace(/e$/, 'E'),
        (r) => r.s?.replace(/x*/, '-'),
        (r) => r.s?.replace(/([A-Z])([a-z]*)/, '$2$1 $3 $10 $01 $0'),
        (r) => r.s?.replace(/(?<letter>[a-z])(\d*)/gi, '$<letter>7$<other>'),
        (r) => r.s?.replace(/(a)|(n)/g, '[$1|$2]'),
        (r) => 'a-b-c'.replace(/-/g, () => r.s),
        bind({ digits: /\d/g }, (r, { digits }) => r.s?.replace(digits, '#')),
      ]));

    it('replace as JavaScript does by random regexes, or refuse', async () => {
      const random = seeded(5);
      const pick = (items) => items[Math.floor(random() * items.length)];
      const counted = (atom) => atom + pick(['', '', '', '+', '*', '?', '{1,2}', '+?', '*?']);
      const piece = (depth) =>
        depth > 0 && random() < 0.3
          ? pick([counted, String])(`(${choice(depth - 1)})`)
          : counted(pick(['a', 'n', '[an]', '[a-z]', '\\w', '[^\\W_]']));
      const row = (depth) => Array.from({ length: pick([1, 2, 3]) }, () => piece(depth)).join('');
      const choice = (depth) => Array.from({ length: pick([1, 1, 2]) }, () => row(depth)).join('|');
      const selectors = Array.from({ length: engine.pipelines * 2 }, () => {
        const regex = new RegExp(pick(['', '', '^']) + choice(2) + pick(['', '', '$']), pick(['', 'g', 'gi']));
        const selector = bind({ regex }, (r, { regex }) => `${r.s} banana nanna`.replace(regex, '<$&:$1:$2>'));
        return Object.assign(selector, { toString: () => String(regex) });
      });
      const translated = selectors.filter((selector) => {
        try {
          return tablesIn(engine).texts.map(selector).explain();
        } catch (error) {
          expect(error.code).toBe('NOT_TRANSLATABLE');
          return false;
        }
      });
      expect(translated.length).toBeGreaterThan(selectors.length / 20);
      await same('texts', translated);
    });

    it('refuse what would differ', () => {
      refuses('texts', (r) => 'a'.replace('a', r.s), 'Pass a function');
      refuses('texts', (r) => r.s.replace(/a*/g, '-'), 'one may be empty');
      refuses('texts', (r) => r.s.replace(/a/g, '$`'), '$` or');
      refuses('texts', (r) => r.s.replaceAll(/a/, ''), 'not global');
      refuses('texts', (r) => r.s.replace(/a/, (match) => match), 'this use of a parameter');
      refuses(
        'texts',
        bind({ log: console.log }, (r, { log }) => r.s.replace('a', log)),
        'using a function as text',
      );
      refuses('texts', (r) => r.s.split(/(a)/), 'with a group');
      refuses('texts', (r) => r.s.split(',', 2), 'with a limit');
      refuses('texts', (r) => r.s.indexOf('a', 2), 'with a position');
    });
  });

  describe('callbacks that make dates', () => {
    it('write them as ISO text', () =>
      same('orders', [
        (r) => r.day.toISOString(),
        (r) => r.paid?.toISOString(),
        (r) => new Date((r.id - 20) * 4.1234567e14).toISOString(),
        (r) => new Date(-62_135_596_800_000 + (r.id - 20) * 2e9).toISOString(),
        (r) => new Date(253_402_300_799_980 + r.id).toISOString(),
      ]));

    it('make them of numbers, and an invalid one of what is no time', () =>
      same('pairs', [
        (r) => new Date(r.a),
        (r) => new Date(r.a ?? null),
        (r) => new Date(r.a * 1e15).getTime(),
        (r) => new Date(r.a * 1e15).getUTCFullYear(),
        (r) => new Date(r.a * 1e15).getUTCMonth(),
        (r) => new Date(r.a * 1e15).getUTCDate(),
        (r) => new Date(r.a * 1e10).getUTCDay(),
        (r) => new Date(r.a) > new Date(r.b),
        (r) => new Date(r.a) <= new Date(1),
        (r) => Date.UTC(r.a),
        (r) => Date.UTC(2024, r.a, r.b),
        (r) => Date.UTC(r.id * 25 - 300, r.id - 100, 29, r.a, 61, -r.id, r.b),
        () => Date.UTC(2024, 1, 29),
      ]));

    it('compute with columns', () =>
      same('orders', [
        (r) => new Date(r.paid),
        (r) => new Date(r.day.getTime() + 86_400_000),
        (r) => new Date(Date.UTC(r.day.getUTCFullYear(), r.day.getUTCMonth() + 1, 0)),
      ]));

    it('order, group and test invalid dates as in memory', async () => {
      const dated = (t) => t.pairs.extend({ at: (r) => new Date(r.a) });
      await expectSame(engine, (t) => dated(t).orderBy(desc('at'), 'id'));
      await expectSame(engine, (t) => dated(t).where('at', '>', new Date(0)).orderBy('id'));
      await expectSame(engine, (t) => dated(t).where('at', '=', new Date(Number.NaN)).orderBy('id'));
      await expectSame(engine, (t) => dated(t).groupBy('at').aggregate({ rows: count() }), { ordered: false });
      await expectSame(engine, (t) => dated(t).aggregate({ first: min('at'), last: max('at') }));
    });

    it('refuse to parse them, or to use local time', () => {
      refuses('texts', (r) => new Date(r.s), 'parsing a date');
      refuses('texts', (r) => new Date(r.id, 1), 'Date.UTC');
    });
  });

  describe('look-ups', () => {
    const labels = { red: 'Rot', blue: "it's", '': 'none', green: null, undefined: 'no team' };
    const details = { red: { rank: 1, tags: ['a'] }, blue: { rank: 2, tags: [] }, Red: null };
    const ages = new Map<unknown, unknown>([
      [0, 'zero'],
      [18, 'adult'],
      ['17', 'text'],
      [null, 'null'],
      [undefined, 'unknown'],
    ]);
    const scores = new Map([
      [Number.NaN, -1],
      [1.5, 3],
      [0, 7],
    ]);
    const values = {
      labels,
      details,
      ages,
      scores,
      bigs: new Map([[-7n, true]]),
      byAge: { 18: 1, '017': 2, '-2.5': 3, NaN: 4 },
    };

    it('find values in objects, arrays and Maps', () =>
      same('people', [
        bind(values, (r, { labels }) => labels[r.team]),
        bind(values, (r, { labels }) => labels[r.name] ?? 'other'),
        bind(values, (r, { details }) => details[r.team]),
        bind(values, (r, { details }) => details[r.team]?.rank),
        bind(values, (r, { byAge }) => [byAge[r.age], byAge[r.score], byAge[r.big]]),
        bind(values, (r, { ages }) => [ages.get(r.age), ages.get(r.age ?? null), ages.has(r.age), ages.get(18)]),
        bind(values, (r, { scores }) => scores.get(r.score) ?? 0),
        bind(values, (r, { bigs }) => bigs.get(r.big)),
        bind({ none: {} }, (r, { none }) => none[r.team] ?? 1),
        (r) => ({ true: 'on', false: 'off' })[r.active],
        (r) => ['zero', r.name, 'two'][r.id % 4],
      ]));

    it('see the entries of each run', async () => {
      const changing = new Map([['red', 1]]);
      const lookUp = bind({ changing }, (r, { changing }) => changing.get(r.team));
      await same('people', [lookUp]);
      changing.set('red', 2);
      await same('people', [lookUp]);
      changing.set('blue', 3);
      await same('people', [lookUp]);
    });

    it('refuse what they cannot see into', () => {
      class WithDefault extends Map {
        get = () => 0;
      }
      const large = new Map(Array.from({ length: 1001 }, (_, key) => [key, key]));
      refuses(
        'people',
        bind({ map: new WithDefault() }, (r, { map }) => map.get(r.id)),
        'calling get()',
      );
      refuses(
        'people',
        bind({ map: large }, (r, { map }) => map.get(r.id)),
        'the most is 1000',
      );
      refuses(
        'people',
        bind({ map: new Map() }, (r, { map }) => map.get(r.seen)),
        'by identity',
      );
      refuses(
        'people',
        bind({ mixed: { a: 1, b: 'b' } }, (r, { mixed }) => mixed[r.name]),
        'one type',
      );
    });
  });
}
