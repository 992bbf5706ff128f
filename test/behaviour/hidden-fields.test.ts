// Own fields that `Object.keys` does not list, in the steps that copy a row.
import assert from 'node:assert/strict';
import { of, rowNumber } from 'quern';
import { describe } from 'vitest';
import { always, gives, onArrays, returns } from './modes.js';

const withHidden = (row: object, name: string, descriptor: PropertyDescriptor) =>
  Object.defineProperty(row, name, descriptor);

function orders() {
  const total = {
    get() {
      return this.p * 2;
    },
  };
  return of(withHidden({ p: 1 }, 'total', total), withHidden({ p: 2 }, 'total', { value: 4 }));
}

const COPIES = {
  extend: () => orders().extend({ q: 'p' }),
  omit: () => orders().omit('p'),
  rename: () => orders().rename({ p: 'q' }),
  join: () => orders().join(of({ p: 1 }, { p: 2 }), { on: { p: 'p' }, as: 'other' }),
  window: () => orders().window({}, { n: rowNumber() }),
  'a copy of a copy': () => orders().extend({ q: 'p' }).omit('p').extend({ r: 'q' }),
};

for (const [step, copies] of Object.entries(COPIES)) {
  describe(`a hidden field after ${step}`, () => {
    returns('is read by name', (set) => set(copies()).sum('total'), 6);
    gives('is read by a callback', () => copies().map((row) => row.total), [2, 4]);

    always('is in the copy, still hidden', async (set) => {
      const [row] = await set(copies()).toArray();
      assert.equal(row.total, 2);
      assert.ok(!Object.keys(row).includes('total'));
    });

    always('is dropped by a spread', async (set) => {
      const spread = copies().map((row) => ({ ...row, more: 1 }));
      assert.equal(await set(spread.where('total', '>', 0)).count(), 0);
      assert.equal(await set(spread).sum('total'), 0);
    });
  });
}

describe('a hidden field', () => {
  gives('can be omitted', () => orders().omit('total').map('total'), [undefined, undefined]);
  gives('is replaced by a field that is renamed onto it', () => orders().rename({ p: 'total' }), [
    { total: 1 },
    { total: 2 },
  ]);

  always('stays hidden under a new name', async (set) => {
    const renamed = set(orders().rename({ total: 'sum' }));
    const [row] = await renamed.toArray();
    assert.deepEqual([Object.keys(row), row.sum, row.total], [['p'], 2, undefined]);
    assert.equal(await renamed.sum('sum'), 6);
  });

  for (const name of ['total', '__proto__']) {
    always(`named ${name} becomes an ordinary last field when it is set`, async (set) => {
      const copies = () => of(withHidden({ p: 1 }, name, { value: 2 })).extend({ q: 'p' });
      const [extended] = await set(copies().extend({ [name]: () => 9 })).toArray();
      const [assigned] = await set(copies()).toArray();
      assigned[name] = 9;
      for (const row of [extended, assigned]) assert.equal(JSON.stringify(row), `{"p":1,"q":1,"${name}":9}`);
    });
  }

  always('keeps the value that it had when the row was copied', async (set) => {
    const [original] = orders().toArray();
    const [copy] = await set(of(original).extend({ q: 'p' })).toArray();
    original.p = 100;
    assert.equal(copy.total, 2);
  });

  always('whose getter throws fails only a query that reads it', async (set) => {
    const get = () => assert.fail('not loaded');
    const copies = set(of(withHidden({ p: 1 }, 'total', { get })).extend({ q: 'p' }));
    assert.deepEqual(await copies.toArray(), [{ p: 1, q: 1 }]);
    await assert.rejects(async () => copies.sum('total'), /not loaded/);
  });
});

describe('a field with a symbol key', () => {
  const [shown, hidden] = [Symbol('shown'), Symbol('hidden')];
  const rows = () => of(Object.defineProperty({ p: 1, [shown]: 2 }, hidden, { value: 3 }));
  const other = () => of({ p: 1, q: 1 });
  const copies = {
    extend: [() => rows().extend({ q: 'p' }), { p: 1, q: 1 }],
    omit: [() => rows().omit('p'), {}],
    rename: [() => rows().rename({ p: 'q' }), { q: 1 }],
    unpivot: [() => rows().unpivot(['p'], { name: 'key', value: 'q' }), { key: 'p', q: 1 }],
    'a join with select': [() => rows().join(other(), { on: { p: 'p' }, select: ['q'] }), { p: 1, q: 1 }],
    window: [() => rows().window({}, { q: rowNumber() }), { p: 1, q: 1 }],
  };

  for (const [step, [copy, fields]] of Object.entries(copies)) {
    onArrays(`is copied by ${step} if it is enumerable`, async (set) => {
      const [row] = await set(copy()).toArray();
      assert.deepEqual(row, { ...fields, [shown]: 2 });
      assert.deepEqual(Object.getOwnPropertySymbols(row), [shown]);
    });
  }
});
