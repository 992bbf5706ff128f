import assert from 'node:assert/strict';
import { collector, count, from, impure, joining, mapping, max, reducing, sum, toArray } from 'quern';
import { describe, it } from 'vitest';
import { always, assertRefusal, gives, refuses, returns } from './modes.js';

const sales = [
  { region: 'north', city: 'Oslo', quarter: 'Q1', amount: 1 },
  { region: 'south', city: 'Rome', quarter: 'Q2', amount: 2 },
  { region: 'north', city: null, quarter: null, amount: 4 },
  { region: 'north', city: 'Oslo', quarter: 'Q1', amount: 8 },
  { region: 'west', city: 'Cork', quarter: 'Q9', amount: 16 },
];

class Reading {
  #celsius;
  constructor(at, celsius) {
    Object.assign(this, { at });
    this.#celsius = celsius;
  }
  get celsius() {
    return this.#celsius;
  }
  get kelvin() {
    return this.#celsius + 273;
  }
}

describe('pivot', () => {
  const byRegion = () => from(sales).groupBy('region');

  gives(
    'gives a field for each value, and keeps a group that has none of them',
    () => byRegion().pivot('quarter', ['Q1', 'Q2', null, 'Q1'], sum('amount')),
    [
      { region: 'north', Q1: 9, Q2: 0, null: 4 },
      { region: 'south', Q1: 0, Q2: 2, null: 0 },
      { region: 'west', Q1: 0, Q2: 0, null: 0 },
    ],
  );
  gives(
    'names a date by its ISO text, and takes any name',
    () =>
      from([
        { cells: 1, v: new Date(0) },
        { cells: 1, v: '__proto__' },
        { cells: 1, v: 1 },
      ])
        .groupBy('cells')
        .pivot('v', [new Date(0), '__proto__', '1'], count()),
    [{ cells: 1, '1970-01-01T00:00:00.000Z': 1, ['__proto__']: 1, 1: 0 }],
  );
  always('gives each empty cell a result of its own', async (set) => {
    const [row] = await set(byRegion().pivot('quarter', ['a', 'b'], toArray())).toArray();
    assert.deepEqual([row.a, row.b], [[], []]);
    assert.notEqual(row.a, row.b);
  });
  always('calls its selector once for each row, however many values there are', async (set) => {
    let calls = 0;
    const amountOf = impure((sale) => ++calls && sale.amount);
    const values = Array.from({ length: 2000 }, (_, value) => value);
    const [north] = await set(byRegion().pivot(amountOf, values, count())).toArray();
    assert.deepEqual([calls, north[8], north[2], Object.keys(north).length], [sales.length, 1, 0, 2001]);
  });
  it('refuses values that cannot each have a field', async () => {
    const pivot = (values) => () => byRegion().pivot('quarter', values, count());
    await assertRefusal(pivot('Q1'), 'BAD_ARGUMENT', /^pivot: the list of values is "Q1"/);
    await assertRefusal(pivot([1, '1']), 'BAD_ARGUMENT', /1 and "1" would both become "1"/);
    await assertRefusal(pivot(['region']), 'BAD_ARGUMENT', /would replace the key region/);
    for (const value of [[], {}, new Date(Number.NaN)]) {
      await assertRefusal(pivot([value]), 'BAD_ARGUMENT', /^pivot: a value is/);
    }
  });
});

describe('unpivot', () => {
  const into = { name: 'key', value: 'value' };

  gives(
    'gives a row for each name, missing or not',
    () => from([{ a: 1, id: 7, b: null }]).unpivot(['b', 'a', 'c'], into),
    [
      { id: 7, key: 'b', value: null },
      { id: 7, key: 'a', value: 1 },
      { id: 7, key: 'c', value: undefined },
    ],
  );
  gives(
    'may reuse a name that it takes apart, and no longer has the others',
    () =>
      from([{ a: 1, b: 2 }])
        .unpivot(['a', 'b'], { name: 'key', value: 'a' })
        .select('a', 'b'),
    [
      { a: 1, b: undefined },
      { a: 2, b: undefined },
    ],
  );
  gives(
    'reads getters, and keeps the others working',
    () =>
      from([new Reading(1, 20)])
        .unpivot(['celsius'], into)
        .map((row) => [row.value, row.kelvin, row.celsius]),
    [[20, 293, undefined]],
  );
  refuses(
    'does not replace a value that it keeps',
    (set) => set(from([{ key: 'mine', a: 1 }]).unpivot(['a'], into)).toArray(),
    'BAD_ROW',
    /^unpivot: the row already has key, and its value "mine" would be lost/,
  );
  it('refuses bad arguments', async () => {
    await assertRefusal(() => from([]).unpivot([], into), 'BAD_ARGUMENT', /^unpivot: the list of names is \[\]/);
    await assertRefusal(() => from([]).unpivot(['a']), 'BAD_ARGUMENT', /the option name is undefined/);
    await assertRefusal(() => from([]).unpivot(['a'], { name: 'x', value: 'x' }), 'BAD_ARGUMENT', /both x/);
  });
});

describe('rollup', () => {
  gives(
    'gives the groups, the subtotals and the total, and tells a missing key from one that is not set',
    () =>
      from(sales.slice(0, 4))
        .groupBy('region', 'city')
        .rollup({ total: sum('amount') }),
    [
      { region: 'north', city: 'Oslo', level: 2, total: 9 },
      { region: 'south', city: 'Rome', level: 2, total: 2 },
      { region: 'north', city: null, level: 2, total: 4 },
      { region: 'north', city: undefined, level: 1, total: 13 },
      { region: 'south', city: undefined, level: 1, total: 2 },
      { region: undefined, city: undefined, level: 0, total: 15 },
    ],
  );
  gives(
    'has a total of no rows',
    () =>
      from([])
        .groupBy('a')
        .rollup({ n: count(), top: max('b') }),
    [{ a: undefined, level: 0, n: 0, top: undefined }],
  );
  returns(
    'shows collectors the rows in their order, in one pass',
    (set) =>
      set(from(sales.values()))
        .groupBy('region', 'city')
        .rollup({
          joined: mapping('amount', joining(' ')),
          folded: reducing((text, sale) => `${sale.amount}${text}`, ''),
          own: collector({ create: () => [], add: (list, sale) => [...list, sale.amount] }),
        })
        .last(),
    { region: undefined, city: undefined, level: 0, joined: '1 2 4 8 16', folded: '168421', own: [1, 2, 4, 8, 16] },
  );
  it('keeps the name level for itself', async () => {
    await assertRefusal(() => from([]).groupBy('level').rollup({}), 'BAD_ARGUMENT', /^rollup: .*named level/);
    await assertRefusal(
      () => from([]).groupBy('a').rollup({ level: count() }),
      'BAD_ARGUMENT',
      /^rollup: .*named level/,
    );
    await assertRefusal(() => from([]).groupBy('a').rollup({ a: count() }), 'BAD_ARGUMENT', /^rollup: a is already/);
  });
});

describe('a join with select', () => {
  const names = [{ id: 1, name: 'Ada', age: 36 }];

  gives('adds just those fields', () => from([{ id: 1 }, { id: 2 }]).leftJoin(names, { on: 'id', select: ['name'] }), [
    { id: 1, name: 'Ada' },
    { id: 2, name: undefined },
  ]);
  gives(
    'takes instances on both sides',
    () =>
      from([new Reading(1, 20)])
        .join([{ at: 1, name: 'noon' }], { on: 'at', select: ['name'] })
        .map((row) => [row.kelvin, JSON.stringify(row)])
        .concat(from([{ at: 1 }]).join([new Reading(1, 20)], { on: 'at', select: ['kelvin'] })),
    [[293, '{"at":1,"name":"noon"}'], { at: 1, kelvin: 293 }],
  );
  for (const step of ['join', 'leftJoin', 'asOfJoin']) {
    const options = { [step === 'asOfJoin' ? 'at' : 'on']: 'id', select: ['name'] };
    refuses(
      `${step} does not replace a value of the left row, even if only the new one is read`,
      (set) =>
        set(
          from([{ id: 1, name: 'mine' }])
            [step](names, options)
            .map('name'),
        ).toArray(),
      'BAD_ROW',
      new RegExp(`^${step}: the left row already has name, and its value "mine" would be lost`),
    );
  }
  it('refuses bad options', async () => {
    const join = (step, options) => () => from([])[step](names, { on: 'id', ...options });
    await assertRefusal(join('join', { as: 'a', select: ['name'] }), 'BAD_ARGUMENT', /both as and select/);
    await assertRefusal(join('join', { select: 'name' }), 'BAD_ARGUMENT', /^join: select is "name"/);
    await assertRefusal(join('fullJoin', { select: ['name'] }), 'BAD_ARGUMENT', /no option select/);
  });
});

describe('asOfJoin', () => {
  const marks = [
    { t: 20, mark: 'c' },
    { t: 10, mark: 'a' },
    { t: null, mark: 'none' },
    { t: 20, mark: 'd' },
    { t: 10, mark: 'b' },
    { t: Number.NaN, mark: 'none' },
  ];
  const marksAt = (times, options, right = marks) =>
    from(times.map((t) => ({ t })))
      .asOfJoin(right, { at: 't', select: ['mark'], ...options })
      .map((row) => row.mark ?? '-');
  const TIMES = [25, 5, 10, 15, 16, 14, undefined, Number.NaN];

  gives('looks back, to the last of equals', () => marksAt(TIMES, {}), [...'d-bbbb--']);
  gives('looks forward, to the first of equals', () => marksAt(TIMES, { direction: 'forward' }), [...'-aaccc--']);
  gives('finds the nearest, and the earlier of two', () => marksAt(TIMES, { direction: 'nearest' }), [...'dabbcb--']);
  gives('reaches exactly as far as its tolerance', () => marksAt(TIMES, { tolerance: 5 }), [...'d-bb-b--']);
  gives('matches nothing where there are no right rows', () => marksAt([1], {}, []), ['-']);
  gives('orders text', () => marksAt(['2024-02'], {}, [{ t: '2024-03' }, { t: '2024-01', mark: 'a' }]), ['a']);
  gives(
    'measures bigints exactly',
    () => marksAt([2n ** 62n + 1n, 2n ** 62n + 2n], { tolerance: 1 }, [{ t: 2n ** 62n, mark: 'a' }]),
    ['a', '-'],
  );
  gives(
    'keeps to equal keys, and a missing one matches nothing',
    () =>
      from([
        { k: 'a', t: 2 },
        { k: 'b', t: 2 },
        { k: null, t: 2 },
      ])
        .asOfJoin(
          [
            { k: 'a', t: 1 },
            { k: null, t: 1 },
            { k: 'c', t: 2 },
          ],
          { on: 'k', at: 't', as: 'before' },
        )
        .map('before'),
    [{ k: 'a', t: 1 }, undefined, undefined],
  );
  refuses(
    'refuses points of two types',
    (set) => set(marksAt([new Date(15)], {})).toArray(),
    'NOT_COMPARABLE',
    /^asOfJoin: cannot compare 1970.* with 20/,
  );
  refuses(
    'refuses a distance between texts',
    (set) => set(marksAt(['a'], { direction: 'nearest' }, [{ t: 'b' }])).toArray(),
    'NOT_A_NUMBER',
    /^asOfJoin: cannot measure a distance from "b"/,
  );
  refuses('refuses points without an order', (set) => set(marksAt([1], {}, [{ t: {} }])).toArray(), 'NOT_ORDERABLE');
  it('refuses bad options', async () => {
    for (const [option, value] of [
      ['at', undefined],
      ['at', { a: 'a', b: 'b' }],
      ['direction', 'back'],
      ['tolerance', -1],
      ['tolerance', '5m'],
    ]) {
      await assertRefusal(
        () => marksAt([], { [option]: value }),
        'BAD_ARGUMENT',
        new RegExp(`^asOfJoin: ${option} is`),
      );
    }
  });
});
