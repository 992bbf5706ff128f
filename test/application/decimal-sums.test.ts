import assert from 'node:assert/strict';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import Decimal from 'decimal.js';
import { average, from, median, of, quantile, stdDev, sum, summarize } from 'quern';
import { describe } from 'vitest';
import { always, assertRefusal, refuses, returns } from '../behaviour/modes.js';

const StrictBig = Object.assign(Big(), { strict: true, DP: 2 });
const CLASSES = {
  'decimal.js': Decimal,
  'decimal.js with 5 digits': Decimal.clone({ precision: 5 }),
  'big.js': Big,
  'strict big.js': StrictBig,
  'bignumber.js': BigNumber,
  'bignumber.js with 2 places': BigNumber.clone({ DECIMAL_PLACES: 2 }),
};

describe.each(Object.entries(CLASSES))('%s', (_name, Type) => {
  const rowsOf = (...texts) => from(texts.map((text, at) => ({ odd: at % 2, v: text && new Type(text) })));
  const textOf = (decimal) => {
    assert.equal(decimal.constructor, Type);
    return decimal.toFixed();
  };

  always('adds exactly', async (set) => {
    const rows = rowsOf('1e30', '0.1', null, '0.2', '-0.000000000000000000001');
    assert.equal(textOf(await set(rows).sum('v')), '1000000000000000000000000000000.299999999999999999999');
    assert.equal(textOf(await set(rows).average('v')), '250000000000000000000000000000.07499999999999999999975');
    const groups = await set(
      rowsOf('1', '0.1', '2', '0.2')
        .groupBy('odd')
        .aggregate({ s: sum('v'), a: average('v') }),
    ).toArray();
    assert.deepEqual(
      groups.flatMap(({ s, a }) => [s, a].map(textOf)),
      ['3', '1.5', '0.3', '0.15'],
    );
  });

  always('rounds an endless average as its class divides', async (set) => {
    assert.equal(textOf(await set(rowsOf('1', '1', '0')).average('v')), new Type('2').div('3').toFixed());
  });

  always('adds each frame as it adds those rows alone', async (set) => {
    const texts = ['0.1', '1e25', null, null, null, '-0.7', '3.333', '0.2', '5'];
    const show = (value) => (typeof value === 'object' ? textOf(value) : value);
    for (const [before, after] of [
      [0, 0],
      [1, 0],
      [2, 1],
      [0, Infinity],
      [Infinity, 0],
      [Infinity, Infinity],
    ]) {
      const framed = rowsOf(...texts).window({ rows: [before, after] }, { s: sum('v'), a: average('v') });
      const expected = texts.map((_, at) => {
        const frame = rowsOf(...texts.slice(Math.max(0, at - before), at + after + 1));
        return [frame.sum('v'), frame.average('v')].map(show);
      });
      assert.deepEqual(
        (await set(framed).toArray()).map(({ s, a }) => [s, a].map(show)),
        expected,
      );
    }
  });
});

const total = async (set, ...values) => String(await set(from(values)).sum());

returns('whole numbers may be among decimals', (set) => total(set, 1, new Big('0.1'), 0, new Decimal('0.2')), '1.3');
returns('NaN spreads', (set) => total(set, new Decimal(1), new Decimal(Number.NaN)), 'NaN');
returns('an infinity stays', (set) => total(set, new BigNumber(-Infinity), new BigNumber(1)), '-Infinity');
refuses('fractions may not', (set) => total(set, 0.1, 0.2, new Decimal(1)), 'NOT_A_NUMBER', /^sum: .*Convert/);
refuses('a sum too long to hold', (set) => total(set, new Decimal('1e900000000'), new Decimal(1)), 'TOO_LARGE');

always('collectors that would round refuse decimals', async (set) => {
  for (const collector of [median(), quantile(0.1), stdDev(), summarize()]) {
    await assertRefusal(() => set(of(new Decimal(1))).collect(collector), 'NOT_A_NUMBER', /toNumber\(\)/);
  }
});
