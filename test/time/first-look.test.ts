import { Temporal } from '@js-temporal/polyfill';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { count, empty, from, generate, of, range } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';
import { always, assertRefusal } from '../behaviour/modes.js';

const lines = (...texts) => texts.join('\n');

class Entity {
  #name = 'Ann';
  bookkeeping = {};
  toJSON() {
    return { name: this.#name };
  }
}

describe('describe', () => {
  const rows = [
    { n: 3, s: 'b', none: null, mixed: 1 },
    { n: null, s: 'a', at: new Date(5), mixed: '1', list: [1] },
    { n: 3, s: 'b', at: new Date(2), big: 3n, list: [1] },
    { n: 0, s: '', at: new Date(5), big: 4n, ok: true, inner: { a: 1 } },
  ];

  always('has a row for each field, in first-seen order', async (set) => {
    const expected = [
      ['n', 'number', 3, 1, 2, 0, 3, 2],
      ['s', 'string', 4, 0, 3, '', 'b', undefined],
      ['none', 'missing', 0, 4, 0, undefined, undefined, undefined],
      ['mixed', 'mixed', 2, 2, 2, undefined, undefined, undefined],
      ['at', 'date', 3, 1, 2, new Date(2), new Date(5), undefined],
      ['list', 'array', 2, 2, 1, undefined, undefined, undefined],
      ['big', 'bigint', 2, 2, 2, 3n, 4n, 3.5],
      ['ok', 'boolean', 1, 3, 1, true, true, undefined],
      ['inner', 'object', 1, 3, 1, undefined, undefined, undefined],
    ];
    const summaries = await set(from(rows)).describe();
    expect(summaries.map(Object.values)).toEqual(expected);
    expect(Object.keys(summaries[0]).join()).toBe('field,type,count,missing,distinct,min,max,mean');
    expect(await set(from(table(rows))).describe()).toEqual(expect.arrayContaining(summaries));
    expect(await set(empty()).describe()).toEqual([]);
  });

  it('takes rows that are values, entities, or have awkward names', () => {
    expect(of(2, undefined, 4).describe()).toMatchObject([{ field: 'value', count: 2, missing: 1, mean: 3 }]);
    expect(of(new Entity()).describe()).toMatchObject([{ field: 'name', min: 'Ann' }]);
    expect(of({ ['__proto__']: 1 }, {}).describe()).toMatchObject([{ field: '__proto__', count: 1, missing: 1 }]);
  });

  it('compares value objects by value', () => {
    const [price, at] = of(
      { price: new Decimal('1.50'), at: dayjs(7) },
      { price: new Decimal('1.5'), at: new Date(7) },
      { price: new Decimal(3), at: new Date(Number.NaN) },
    ).describe();
    expect(price).toMatchObject({ type: 'decimal', distinct: 2, max: new Decimal(3), mean: 2 });
    expect(at).toMatchObject({ type: 'date', distinct: 2, min: dayjs(7), max: dayjs(7) });
  });

  it('refuses an argument', () => assertRefusal(() => of(1).describe('a'), 'BAD_ARGUMENT', /select\(\) first/));
});

describe('toText', () => {
  always('aligns columns and spreads nested fields', async (set) => {
    const rows = [
      { day: new Date('2024-03-01'), shop: undefined, total: 0.1 + 0.2, tags: ['a', 1] },
      { day: new Date('2024-03-02'), shop: { name: 'Kiosk', opened: new Date(6e4) }, total: 1200, tags: null },
    ];
    expect(await set(from(rows)).toText()).toBe(
      lines(
        'day         shop.name  shop.opened           total  tags',
        '----------  ---------  --------------------  -----  --------',
        '2024-03-01                                     0.3  ["a", 1]',
        '2024-03-02  Kiosk      1970-01-01T00:01:00Z   1200',
      ),
    );
  });

  always('says if there are more rows, or none, and reads just one more', async (set) => {
    let pulls = 0;
    expect(await set(generate(() => ++pulls)).toText({ limit: 1 })).toBe(
      lines('value', '-----', '    1', '… more rows'),
    );
    expect(pulls).toBe(2);
    expect(await set(of('a')).toText({ limit: 1 })).toBe(lines('value', '-----', 'a'));
    expect(await set(empty()).toText()).toBe('(no rows)');
    expect((await set(range(0, 99)).toText()).split('\n')).toHaveLength(23);
    expect((await set(range(0, 99)).toText({ limit: Infinity })).split('\n')).toHaveLength(101);
  });

  const holdsItself = [];
  holdsItself.push(holdsItself);

  it.each([
    ['x'.repeat(40), 'x'.repeat(40)],
    ['x'.repeat(41), `${'x'.repeat(39)}…`],
    ['👩‍🔬'.repeat(21), `${'👩‍🔬'.repeat(19)}…`],
    ['a\nb\u001b[2J\u202e', 'a\\nb\\u001b[2J\\u202e'],
    [10n ** 45n, `1${'0'.repeat(45)}`],
    [1.23456789e-9, '1.23457e-9'],
    [new Decimal('0.1234567890'), '0.123456789'],
    [new Temporal.PlainDate(2024, 1, 2), '2024-01-02'],
    [dayjs(1), '1970-01-01T00:00:00.001Z'],
    [dayjs(0), '1970-01-01'],
    [new Error('gone'), 'Error: gone'],
    [[Object.assign(new Error('gone'), { code: 404 })], '[{code: 404, message: "gone"}]'],
    [new Date(Number.NaN), 'Invalid Date'],
    [new Map([['a', { b: null }]]), '[["a", {b: null}]]'],
    [holdsItself, '[[[[…]]]]'],
    [{}, '{}'],
    [new Entity(), 'Ann'],
  ])('shows cell %#', (cell, text) => {
    expect(of({ cell }).toText().split('\n')[2].trim()).toBe(text);
  });

  it('counts the places that a terminal gives to characters', () => {
    expect(of({ a: '東京', b: 1 }, { a: 'e\u0301', b: 2 }).toText()).toBe(
      lines('a     b', '----  -', '東京  1', 'e\u0301     2'),
    );
  });

  it("shows a pivot's keys before cells that are named by numbers", () => {
    const byYear = of({ shop: 'a', year: 2024 }).groupBy('shop').pivot('year', [2023, 2024], count());
    expect(byYear.toText()).toBe(lines('shop  2023  2024', '----  ----  ----', 'a        0     1'));
  });

  it('ends for a row that holds itself', () => {
    const row = {};
    row.self = row;
    expect(of(row).toText()).toMatch(/^self\.self\.self\n/);
  });

  it('refuses a bad limit', async () => {
    await assertRefusal(() => of(1).toText({ limit: -1 }), 'BAD_SIZE', /toText: limit is -1/);
    await assertRefusal(() => of(1).toText(5), 'BAD_ARGUMENT', /object literal with limit/);
  });
});
