// biome-ignore-all lint/suspicious/useIterableCallbackReturn: a call whose result is returned shows no effect, which is the case to test
// With default options a query does what it does as written, whatever its helpers do.
import assert from 'node:assert/strict';
import { collector, desc, from, of } from 'quern';
import { describe, it } from 'vitest';
import { always, onArrays } from './modes.js';

const ids = (count) => Array.from({ length: count }, (_, id) => ({ id }));

describe('three orders of 60 on an account of 100', () => {
  class Account {
    balance = 100;
    withdraw(amount) {
      this.balance -= amount;
    }
  }
  const charge = (order, _when?) => {
    order.account.balance -= order.amount;
    return order.amount;
  };
  let total = 0;
  const endings = {
    'a method of a field': (query) => query.forEach((o) => o.account.withdraw(o.amount)),
    'a helper beside a harmless visible effect': (query) => query.forEach((o) => charge(o, new Date())),
    'a helper beside an assignment': (query) =>
      query.forEach((o) => {
        total += charge(o);
      }),
    'a reducer that calls a helper': (query) => query.reduce((sum, o) => sum + charge(o), total),
    'a collector that calls a helper': (query) =>
      query.collect(collector({ create: () => 0, add: (sum, o) => sum + charge(o) })),
  };
  const affordable = (set, account) =>
    set(from([3, 1, 2].map((t) => ({ t, account, amount: 60 }))))
      .orderBy('t')
      .filter((o) => o.account.balance >= o.amount);

  for (const [name, end] of Object.entries(endings)) {
    always(`leave 40 when charged by ${name}`, async (set) => {
      const account = new Account();
      await end(affordable(set, account));
      assert.equal(account.balance, 40);
    });
  }

  always('leave 40 when a reducer changes its previous row', async (set) => {
    const account = new Account();
    await affordable(set, account).reduce((previous, order) => {
      previous.account.balance -= previous.amount;
      return order;
    });
    assert.equal(account.balance, 40);
  });
});

describe('a getter that reads a variable which the query sets', () => {
  let budget = 0;
  class Order {
    constructor(id) {
      this.id = id;
    }
    get isAffordable() {
      return budget >= 60;
    }
    get rank() {
      return budget * this.id;
    }
  }
  const orders = () => from([3, 1, 2].map((id) => new Order(id)));
  const affordable = {
    'a where after a sort': () => orders().orderBy('id').where('isAffordable', '=', true),
    'a filter after a sort': () =>
      orders()
        .orderBy('id')
        .filter((order) => order.isAffordable),
    'a where on the right side of a join': () =>
      from(ids(4)).join(orders(), { on: 'id', as: 'order' }).where(['order', 'isAffordable'], '=', true),
  };

  for (const [name, query] of Object.entries(affordable)) {
    onArrays(`is read by ${name} after the rows before it have been paid for`, async (set) => {
      budget = 100;
      await set(query()).forEach(() => {
        budget -= 60;
      });
      assert.equal(budget, 40);
    });
  }

  onArrays('is read by a comparator once every row has arrived', async (set) => {
    budget = 1;
    const many = from(ids(100).map(({ id }) => new Order(id))).peek((order) => {
      budget = order.id === 99 ? -1 : 1;
    });
    const first = set(many)
      .sorted((a, b) => a.rank - b.rank)
      .limit(2);
    assert.deepEqual(await first.map('id').toArray(), [99, 98]);
  });
});

always("a `get` that is given a URL is not taken for a map's", async (set) => {
  const asked = [];
  const client = { get: (url) => asked.push(url) };
  await set(from(ids(2)))
    .map((row) => client.get(`/users/${row.id}`))
    .count();
  await set(from(ids(1)))
    .map((row) => client.get(`https://example.com/users/${row.id}`))
    .count();
  assert.deepEqual(asked, ['/users/0', '/users/1', 'https://example.com/users/0']);
});

describe('a copy of a row', () => {
  const stockRow = () => {
    const row = { k: 1, stock: 2, self: undefined, take: () => row.stock-- };
    row.self = row;
    return row;
  };

  it('shows the same in the twelfth run as in the first', () => {
    for (let run = 0; run < 12; run++) {
      const stocks = of(stockRow())
        .extend({ one: () => 1 })
        .join([{ k: 1 }, { k: 1 }], { on: { k: 'k' }, as: 'match' })
        .peek((r) => r.self.take())
        .map('stock');
      assert.deepEqual(stocks.toArray(), [2, 2]);
    }
  });

  always('is taken before a later helper changes the original', async (set) => {
    const take = (original) => original.take() > 0;
    const stocks = set(of(stockRow()))
      .extend({ one: () => 1 })
      .filter((r) => take(r.self))
      .map('stock');
    assert.deepEqual(await stocks.toArray(), [2]);
  });
});

describe('an error', () => {
  const payments = [{ amount: 5 }, { amount: -1 }];
  const validate = (r) => {
    if (r.amount < 0) throw new RangeError('negative');
    return true;
  };
  const schema = { parse: validate };
  const queries = {
    'a filter that always passes': (query) => query.filter(validate).toArray(),
    every: (query) => query.every(validate),
    'a map before sum': (query) =>
      query
        .map((r) => {
          if (r.amount < 0) throw new RangeError('negative');
          return { amount: r.amount };
        })
        .sum('amount'),
    'a schema before count': (query) => query.map((r) => schema.parse(r)).count(),
  };
  for (const [name, run] of Object.entries(queries)) {
    always(`is thrown by ${name}`, (set) => assert.rejects(async () => run(set(from(payments))), /negative/));
  }

  always('is thrown by JSON.parse before count', async (set) => {
    const parsed = set(of('{}', '{')).map((line) => JSON.parse(line));
    await assert.rejects(async () => parsed.count(), SyntaxError);
  });

  const named = (set) => set(of({ customer: { name: 'x' } }, {})).map((r) => ({ c: r.customer.name }));

  always('by accident is raised if the value decides a row', async (set) => {
    const queries = [named(set).filter((r) => r.c === 'x'), named(set).where('c', '=', 'x')];
    for (const query of queries) await assert.rejects(async () => query.toArray(), TypeError);
  });

  always('by accident is raised in rows that a skip passes over', async (set) => {
    const query = set(of({ k: 2, a: { b: 1 } }, { k: 1 }, { k: 3, a: { b: 1 } }))
      .orderBy('k')
      .filter((r) => r.a.b > 0)
      .skip(1)
      .limit(1);
    await assert.rejects(async () => query.toArray(), TypeError);
  });
});

describe('a helper with hidden state', () => {
  always('is called for every row before count', async (set) => {
    const saved = [];
    const repo = { save: (row) => saved.push(row.id) };
    assert.equal(
      await set(from(ids(3)))
        .map((r) => repo.save(r))
        .count(),
      3,
    );
    assert.deepEqual(saved, [0, 1, 2]);
  });

  always('sees the rows in their sorted order', async (set) => {
    const seen = new Set();
    const isNew = (email) => !seen.has(email) && Boolean(seen.add(email));
    const newest = set(of({ id: 1, email: 'a' }, { id: 2, email: 'a' }, { id: 3, email: 'b' }))
      .orderBy(desc('id'))
      .filter((r) => isNew(r.email));
    assert.deepEqual(await newest.map('id').toArray(), [3, 2]);
  });

  always('sees the rows that a skip drops', async (set) => {
    let balance = 0;
    const post = (amount) => {
      balance += amount;
      return balance;
    };
    const balances = set(of(1, 2, 3, 4)).map((amount) => post(amount));
    assert.deepEqual(await balances.skip(3).toArray(), [10]);
  });
});

describe('pages of a sort', () => {
  const people = ids(200).map(({ id }) => ({ id, age: (id * 7) % 13, score: id % 5 ? (id * 11) % 17 : undefined }));
  const comparators = {
    'never says equal': (a, b) => (a.age > b.age ? 1 : -1),
    'gives NaN': (a, b) => a.score - b.score,
  };
  for (const [name, comparator] of Object.entries(comparators)) {
    always(`add up to the whole when the comparator ${name}`, async (set) => {
      const sorted = set(from(people)).sorted(comparator);
      const pages = [];
      for (let start = 0; start < 200; start += 10) pages.push(...(await sorted.skip(start).limit(10).toArray()));
      assert.deepEqual(pages, from(people).sorted(comparator).toArray());
    });
  }
});
