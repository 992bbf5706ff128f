import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { autorun, makeAutoObservable, observable } from 'mobx';
import mongoose from 'mongoose';
import { count, from, of, pure, rowNumber } from 'quern';
import { describe } from 'vitest';
import { always, asItIs, assertRefusal, returns } from '../behaviour/modes.js';

class Account {
  #balance: number;
  deposits = 0;
  constructor(
    public id: number,
    balance: number,
    public address?: { city: string },
  ) {
    this.#balance = balance;
  }
  get balance() {
    return this.#balance;
  }
  set balance(amount) {
    this.#balance = amount;
  }
  get label() {
    return `#${this.id}`;
  }
  /** It throws without an address. */
  get city() {
    return this.address.city;
  }
  deposit(amount) {
    this.deposits++;
    this.#balance += amount;
  }
}

const json = (value) => JSON.parse(JSON.stringify(value));
const tags = [{ id: 1, tag: 'a' }];

const STEPS = {
  extend: [(query) => query.extend({ more: 'balance' }), { more: 10 }],
  'two extends': [(query) => query.extend({ a: 'id' }).extend({ b: 'a' }), { a: 1, b: 1 }],
  omit: [(query) => query.omit('absent'), {}],
  rename: [(query) => query.rename({ absent: 'other' }), {}],
  window: [(query) => query.window({ orderBy: ['balance'] }, { n: rowNumber() }), { n: 1 }],
  join: [(query) => query.join(tags, { on: { id: 'id' }, as: 't' }), { t: tags[0] }],
  leftJoin: [(query) => query.leftJoin([], { on: { id: 'id' }, as: 't' }), {}],
  fullJoin: [(query) => query.fullJoin(tags, { on: { id: 'id' }, as: 't' }), { t: tags[0] }],
  groupJoin: [(query) => query.groupJoin(tags, { on: { id: 'id' }, as: 't' }), { t: tags }],
  crossJoin: [(query) => query.extend({ a: 'id' }).crossJoin([5], { as: 't' }), { a: 1, t: 5 }],
};

describe('an instance as a row', () => {
  for (const [name, [step, added]] of Object.entries(STEPS)) {
    always(`keeps its getters and methods through ${name}`, async (set) => {
      const account = new Account(1, 10);
      const [row] = await set(step(of(account))).toArray();
      assert.ok(row instanceof Account && row !== account);
      assert.deepEqual(json(row), { id: 1, deposits: 0, ...added });
      assert.deepEqual(Object.keys(account).sort(), ['address', 'deposits', 'id']);
      row.deposit(5);
      assert.deepEqual([row.balance, row.deposits, row.label, account.balance], [15, 1, '#1', 15]);
    });
  }

  always('replaces a field without running its setter, and getters still see the instance', async (set) => {
    const account = Object.freeze(new Account(1, 10));
    const query = of(account)
      .extend({ balance: () => 0, id: () => 7 })
      .join([0], { on: ['balance', (n) => n], as: 'city' });
    const [row] = await set(query).toArray();
    assert.deepEqual([row.balance, row.id, row.city, row.label, account.balance], [0, 7, 0, '#1', 10]);
    assert.equal(await set(query.where('label', '=', '#1')).count(), 1);
  });

  always('drops and renames getters', async (set) => {
    const query = of(new Account(1, 10)).omit('label', 'deposits').rename({ balance: 'id', id: 'key' });
    const [row] = await set(query).toArray();
    assert.deepEqual([row.label, row.balance, row.id, row.key, 'label' in row], [undefined, undefined, 10, 1, false]);
    assert.deepEqual(json(row), { key: 1 });
    assert.equal(await set(query).sum('id'), 10);
  });

  always('takes a name that every object has as an own field only', async (set) => {
    const accounts = of(new Account(1, 10));
    assert.equal(await set(accounts.rename({ balance: 'valueOf' }).reversed().where('valueOf', '=', 10)).count(), 1);
    assert.deepEqual(await set(accounts.rename({ constructor: 'id' }).map('id')).toArray(), [undefined]);
  });

  always('runs a setter on the instance, and keeps other changes to itself', async (set) => {
    const account = new Account(1, 10);
    const [row] = await set(of(account).extend({ more: 'id' })).toArray();
    Object.assign(row, { id: 2, more: 3, other: 4, balance: 5 });
    delete row.deposits;
    assert.deepEqual(json(row), { id: 2, more: 3, other: 4 });
    assert.deepEqual([json(account), account.balance], [{ id: 1, deposits: 0 }, 5]);
  });

  always('can be printed, spread and frozen', async (set) => {
    const [row] = await set(of(new Account(1, 10)).extend({ more: 'id' }).omit('address', 'deposits')).toArray();
    for (const each of [() => row, () => Object.freeze(row)]) {
      assert.deepEqual({ ...each() }, { id: 1, more: 1 });
      assert.deepEqual([row.balance, row.deposit], [10, row.deposit]);
      assert.equal(inspect(row), 'Account { id: 1, more: 1 }');
    }
  });

  always('is refused by JSON.stringify if its JSON has no fields', async (set) => {
    const [row] = await set(of(new URL('https://example.com/')).extend({ more: 'host' })).toArray();
    assert.equal(row.more, 'example.com');
    await assertRefusal(() => JSON.stringify(row), 'BAD_ROW', /toJSON/);
  });
});

describe('a getter runs only where it would as written', () => {
  const accounts = () => of(new Account(1, 10), new Account(2, 20, { city: 'Oslo' })).extend({ key: 'id' });
  const wanted = 'Oslo';

  returns('in a filter', (set) => set(accounts().filter((r) => r.key > 1 && r.city === wanted)).count(), 1);
  returns('in a map', (set) => set(accounts().map((r) => (r.key > 1 ? r.city : wanted))).toArray(), ['Oslo', 'Oslo']);
  returns('after a sort', (set) => set(accounts().orderBy('key').skip(1).map('city')).toArray(), ['Oslo']);
  returns(
    'in a comparator',
    (set) => {
      const sorted = accounts().sorted((a, b) =>
        a.key > 1 && b.key > 1 ? a.city.length - b.city.length : b.key - a.key,
      );
      return set(sorted.limit(1).map('id')).toArray();
    },
    [2],
  );
  returns(
    'after a window',
    (set) =>
      set(
        accounts()
          .window({}, { n: count() })
          .filter((r) => r.n === r.id)
          .map('city'),
      ).toArray(),
    ['Oslo'],
  );
  always('and throws there', async (set) => {
    await assert.rejects(
      async () => set(accounts().filter(pure((r) => r.key > 0 && r.city === wanted))).count(),
      TypeError,
    );
  });

  always('and sees a change that came after the step', async (set) => {
    const account = new Account(1, 10);
    const pay = (id) => account.deposit(id) ?? true;
    assert.equal(
      await set(
        of(account)
          .extend({ key: 'id' })
          .reversed()
          .filter((r) => pay(r.key)),
      ).sum('balance'),
      11,
    );
  });
});

describe('Mongoose documents', () => {
  const userSchema = new mongoose.Schema({ name: String, password: String });
  const orderSchema = new mongoose.Schema({ user: mongoose.Schema.Types.ObjectId, total: Number });
  orderSchema.virtual('tax').get(function () {
    return this.total / 10;
  });
  const [User, Order] = [mongoose.model('User', userSchema), mongoose.model('Order', orderSchema)];
  const ada = new User({ name: 'Ada', password: 'secret' });
  const orders = [50, 70].map((total) => new Order({ user: ada.id, total }));

  always('join on their ids, and give JSON with the changes', async (set) => {
    const users = of(ada).omit('password').rename({ name: 'title' });
    const query = from(orders)
      .join(users, { on: { user: '_id' }, as: 'user' })
      .extend({ due: 'tax' })
      .where('total', '>', 60);
    const [row, ...others] = await set(query).toArray();
    assert.deepEqual(json(row), { _id: orders[1].id, total: 70, due: 7, user: { _id: ada.id, title: 'Ada' } });
    assert.deepEqual([others, row.isNew, row.get('total'), await row.validate()], [[], true, 70, undefined]);
    assert.match(inspect(row), /due: 7/);
    assert.doesNotMatch(inspect(row), /secret/);
    assert.deepEqual(json(orders[1]), { _id: orders[1].id, total: 70, user: ada.id });
  });

  returns('are found by the text of an id', (set) => set(from(orders).where('user', '=', ada.id)).sum('tax'), 12);
});

describe('MobX stores', () => {
  class Todo {
    done = false;
    constructor(public title: string) {
      makeAutoObservable(this);
    }
    get mark() {
      return this.done ? 'x' : ' ';
    }
    toggle() {
      this.done = !this.done;
    }
  }

  asItIs('stay observable through a step', (set) => {
    const [row] = set(from(observable([new Todo('tea')])).extend({ size: (todo) => todo.title.length })).toArray();
    const seen = [];
    const stop = autorun(() => seen.push(`[${row.mark}] ${row.size}`));
    row.toggle();
    stop();
    assert.deepEqual(seen, ['[ ] 3', '[x] 3']);
    assert.deepEqual(json(row), { done: true, title: 'tea', size: 3 });
  });

  asItIs('make a query run again when they change', (set) => {
    const todos = observable([new Todo('tea'), new Todo('jam')]);
    const marked = set(from(todos).extend({ key: 'title' }).where('mark', '=', 'x').map('key'));
    const seen = [];
    const stop = autorun(() => seen.push(marked.toArray()));
    todos[1].toggle();
    stop();
    assert.deepEqual(seen, [[], ['jam']]);
  });
});
