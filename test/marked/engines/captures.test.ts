// With the plugin, what a callback captures reaches a database and worker threads.
import { DuckDBInstance } from '@duckdb/node-api';
import { count, datePart, from, impure, pure, range, startOf, sum } from 'quern';
import { duckdb, toSql } from 'quern/sql';
import { describe, expect, it } from 'vitest';
import * as rules from './rules.js';
import {
  checked,
  gross,
  isEven,
  isNew,
  isOddId,
  isPaid,
  isWorthwhile,
  limits,
  NONE,
  over,
  pricing,
  Rank,
  raiseThreshold,
  Status,
  threshold,
} from './rules.js';

const rows = [
  { id: 1, status: 'paid', total: 90, at: new Date('2024-01-01') },
  { id: 2, status: 'new', total: 200, at: new Date('2024-02-01') },
  { id: 3, status: 'paid', total: 20, at: new Date('2024-03-01') },
  { id: 4, status: "it's", total: 5, at: new Date('2024-04-01') },
];
const connection = await (await DuckDBInstance.create()).connect();
await connection.run('CREATE TABLE orders (id integer, status text, total double, "at" timestamp)');
for (const { id, status, total, at } of rows) {
  await connection.run('INSERT INTO orders VALUES ($1, $2, $3, $4::timestamp)', [id, status, total, at.toISOString()]);
}
const table = duckdb(connection).table('orders', { id: 'number', status: 'string', total: 'number', at: 'date' });
const threads = from(rows).parallel({ workers: 2 });
const idsOf = async (query) => (await query.map('id').toArray()).sort();

describe.each([
  ['a database', table, 'NOT_TRANSLATABLE'],
  ['threads', threads, 'NOT_TRANSFERABLE'],
])('on %s', (_, orders, code) => {
  const refusal = (...parts) => ({ code, message: expect.stringMatching(new RegExp(parts.join('.*'), 's')) });
  const min = 50;
  const since = new Date('2024-01-15');
  const wanted = new Set([1, 4]);
  const statuses = ['new', "it's"];
  const pattern = /^P/i;
  const { round } = Math;
  const options = { max: undefined, check: undefined };
  class Report {
    floor = 10;
    service = { save() {} };
    isHigh(order) {
      return order.total > this.floor * 5;
    }
    above = () => (o) => o.total > this.floor;
    high = () => (o) => this.isHigh(o);
  }

  it.each([
    ['a variable', (o) => o.total > min, [1, 2]],
    ['a date', (o) => o.at > since, [2, 3, 4]],
    ['a set', (o) => wanted.has(o.id), [1, 4]],
    ['a list', (o) => statuses.includes(o.status), [2, 4]],
    ['a regex', (o) => pattern.test(o.status), [1, 3]],
    ['a standard function by another name', (o) => round(o.total / 100) === 1, [1]],
    ['an option that is not set', (o) => options.max === undefined || o.total < options.max, [1, 2, 3, 4]],
    ['an enum', (o) => o.status === Status.New, [2]],
    ['an imported object', (o) => o.total < limits.nested.tiny, [4]],
    ['a helper', (o) => isPaid(o) && o.total > min, [1]],
    ['a helper that is passed as it is', isPaid, [1, 3]],
    ['helpers of helpers', (o) => isWorthwhile(o), [1]],
    ['a default parameter', (o) => gross(o.total) === 25 || gross(o.total, 1) === 10, [3, 4]],
    ['a namespace', (o) => rules.isLarge(o), [1, 2]],
    ['a function that a helper made', over(10), [1, 2, 3]],
    ['a method', (o) => pricing.net(o) === 10, [3]],
    ['a method with a standard name', (o) => pricing.get(o) === 2, [2]],
    ['this', new Report().above(), [1, 2, 3]],
    ['a method of this', new Report().high(), [1, 2]],
  ])('a callback may capture %s', async (_name, predicate, expected) => {
    expect(await idsOf(from(rows).filter(predicate))).toEqual(expected);
    expect(await idsOf(orders.filter(predicate))).toEqual(expected);
  });

  it('keys and collectors may capture too', async () => {
    const totals = orders
      .groupBy({ paid: (o) => isPaid(o) })
      .aggregate({ orders: count(), gross: sum((o) => gross(o.total)) })
      .orderBy('paid');
    expect(await totals.toArray()).toEqual([
      { paid: false, orders: 2, gross: 256.25 },
      { paid: true, orders: 2, gross: 137.5 },
    ]);
  });

  it('reads a variable when each run starts', async () => {
    let floor = 0;
    const excluded = [];
    const query = orders.filter((o) => o.total > floor && !excluded.includes(o.id));
    floor = 10;
    const started = idsOf(query);
    floor = 100;
    excluded.push(2);
    expect(await started).toEqual([1, 2, 3]);
    expect(await idsOf(query)).toEqual([]);
  });

  it('follows a name to the helper that it holds now', async () => {
    const by = (test) => orders.filter((o) => test(o));
    expect(await idsOf(by(isPaid))).toEqual([1, 3]);
    expect(await idsOf(by(over(100)))).toEqual([2]);
  });

  it('refuses a variable that has no value yet', async () => {
    const early = idsOf(orders.filter((o) => o.total > late));
    const late = 1;
    await expect(early).rejects.toMatchObject(refusal('`late`', 'no value yet'));
  });

  it('refuses a helper with state, and names the way to it', async () => {
    await expect(idsOf(orders.filter((o) => isNew(o)))).rejects.toMatchObject(
      refusal('calls `isNew`, which calls `remember`'),
    );
    await expect(idsOf(orders.filter(pure((o) => isNew(o))))).rejects.toMatchObject(refusal('seen\\.add'));
  });

  it('refuses a function that it has not read, or that is marked impure', async () => {
    const bound = isPaid.bind(null);
    const marked = impure(isPaid);
    await expect(idsOf(orders.filter((o) => bound(o)))).rejects.toMatchObject(refusal('`bound`', 'has not read'));
    await expect(idsOf(orders.filter((o) => marked(o)))).rejects.toMatchObject(refusal('`marked`', 'impure'));
  });

  describe('what the query itself could change', () => {
    const changing = (name) => refusal(`captures \`${name}\``, 'could be changed');

    it('is refused: a variable', async () => {
      let best = 0;
      const raise = (o) => {
        best = o.total;
      };
      const better = orders.filter((o) => o.total > best);
      await expect(better.forEach(raise)).rejects.toMatchObject(changing('best'));
      await expect(
        better
          .local()
          .peek((o) => raise(o))
          .count(),
      ).rejects.toMatchObject(changing('best'));
      const loop = async () => {
        for await (const order of better) raise(order);
      };
      await expect(loop()).rejects.toMatchObject(changing('best'));
    });

    it('is refused: an import', async () => {
      const run = orders.filter((o) => o.total > threshold).forEach(() => void raiseThreshold());
      await expect(run).rejects.toMatchObject(changing('threshold'));
    });

    it('is refused: a member of a namespace', async () => {
      const run = orders.filter((o) => o.total > rules.threshold).forEach(() => void rules.raiseThreshold());
      await expect(run).rejects.toMatchObject(changing('rules.threshold'));
    });

    it('is refused: a field, or the content of a set', async () => {
      const budget = { left: 100 };
      const spend = (from, o) => {
        from.left -= o.total;
      };
      const affordable = orders.filter((o) => o.total <= budget.left);
      const direct = (o) => {
        budget.left -= o.total;
      };
      await expect(affordable.forEach(direct)).rejects.toMatchObject(changing('budget.left'));
      await expect(affordable.forEach((o) => void spend(budget, o))).rejects.toMatchObject(changing('budget.left'));
      const done = new Set(['']);
      const fresh = orders.filter((o) => !done.has(o.status));
      await expect(fresh.forEach((o) => void done.add(o.status))).rejects.toMatchObject(changing('done'));
    });

    it('is refused: an object that the effect reaches in another way', async () => {
      const settings = { floor: { min: 10 }, base: 1 };
      const { floor } = settings;
      const floors = [floor];
      const byName = new Map([['floor', floor]]);
      const box = { held: {} };
      let current = {};
      const getFloor = () => floor;
      const raiseIn = (all) => all.floor.min++;
      const effects = [
        () => getFloor().min++,
        () => raiseIn(settings),
        () => floors.forEach((each) => void each.min++),
        () => floors[0].min++,
        () => byName.get('floor').min++,
        () => {
          current = floor;
          current.min++;
        },
        () => {
          box.held = floor;
          box.held.min++;
        },
      ];
      const large = orders.filter((o) => o.total > floor.min);
      for (const effect of effects) {
        await expect(large.forEach(effect), String(effect)).rejects.toMatchObject(changing('floor.min'));
      }
    });

    it('is refused: what a getter reads, a setter writes, or an unreadable method may change', async () => {
      let least = 7;
      const view = {
        base: 1,
        get twice() {
          return 2 * this.base;
        },
        get least() {
          return least;
        },
        set next(value) {
          this.base = value;
        },
        raise(...amounts) {
          this.base += amounts[0];
        },
      };
      const cases = [
        ['view.twice', (o) => o.total > view.twice, () => view.base++],
        ['view.least', (o) => o.total > view.least, () => least++],
        ['view.base', (o) => o.total > view.base, () => view.next++],
        ['view.base', (o) => o.total > view.base, () => view.raise(1)],
      ];
      for (const [name, test, effect] of cases) {
        await expect(orders.filter(test).forEach(effect), String(effect)).rejects.toMatchObject(changing(name));
      }
    });

    it('does not include an import that happens to equal a variable', async () => {
      async function totalOf(query) {
        let total = 0;
        await query.forEach((o) => {
          total += o.total;
        });
        return total;
      }
      expect(await totalOf(orders.filter((o) => o.id > NONE && o.id > Rank.Lowest && o.id > rules.NONE))).toBe(315);
    });

    it('does not include an exported enum, whatever a loop over the rows does', async () => {
      const ids = [];
      for await (const order of orders.filter((o) => isPaid(o))) ids.push(order.id);
      expect(ids.sort()).toEqual([1, 3]);
    });

    it('does not include what its effects only read', async () => {
      const ids = [1, 3];
      const report = { floor: 10, total: 0, lines: [] };
      await orders
        .filter((o) => ids.includes(o.id) && o.total > report.floor)
        .forEach((o) => {
          report.total += o.total - report.floor;
          report.lines.push(ids[o.id % 1], ids.at(-1));
        });
      expect(report).toEqual({ floor: 10, total: 90, lines: [1, 3, 1, 3] });
    });

    it('includes a helper after local(), which then runs as it is written', async () => {
      const seen = [];
      const holder = { rule: (o) => o.id > 0 };
      const noisy = (o) => seen.push(o.status);
      const counted = orders
        .orderBy('id')
        .local()
        .peek(() => {
          holder.rule = noisy;
        })
        .map((o) => holder.rule(o))
        .count();
      expect([await counted, seen]).toEqual([4, rows.map(({ status }) => status)]);
    });

    it('includes a helper in a terminal that stays here', async () => {
      const holder = { keyOf: (o) => o.id };
      const replace = (id) => {
        holder.keyOf = (o) => o.status;
        return id;
      };
      const byKey = orders.orderBy('id').toMap(
        (o) => holder.keyOf(o),
        (o) => replace(o.id),
      );
      expect([...(await byKey).keys()]).toEqual([1, 'new', 'paid', "it's"]);
    });

    it('does not include what its effects leave alone', async () => {
      let floor = 0;
      floor = 10;
      const report = { floor: 50, total: 0, ids: [] };
      await orders
        .filter((o) => o.total > floor && o.total > report.floor && o.status === Status.Paid)
        .forEach((o) => {
          report.total += o.total;
          report.ids.push(o.id);
        });
      expect(report).toEqual({ floor: 50, total: 90, ids: [1] });
    });
  });
});

describe('in SQL', () => {
  it('a captured object or Map is looked into, and a helper is handed to a list', async () => {
    const labels = { paid: 'Paid', "it's": 'Odd' };
    const rates = new Map([[1, 0.5]]);
    const mark = '<$&>';
    const shout = (part, index) => `${part.toUpperCase()}${index}`;
    const describeOrder = (o) => [
      labels[o.status] ?? 'other',
      rates.get(o.id),
      o.status.replace('a', mark),
      o.status.split('a').map(shout),
    ];
    const query = table.orderBy('id').map(describeOrder);
    expect(await query.toArray()).toEqual(rows.map(describeOrder));
    expect(toSql(query).sql).not.toMatch(/Paid|Odd|paid/);
  });

  it('a captured value is a parameter, never text', () => {
    let status = '';
    status = "it's";
    const { sql, parameters } = toSql(table.filter((o) => o.status === status || isWorthwhile(o)));
    expect(parameters).toEqual(expect.arrayContaining(["it's", 'paid', 100]));
    expect(sql).not.toMatch(/it'|paid|\b100\b/);
  });

  it('a refusal names each helper on the way', () => {
    expect(() => toSql(table.filter((o) => isOddId(o)))).toThrow(/operator &.*calls `isOddId`, which calls `masked`/);
    expect(() => toSql(table.filter((o) => isEven(o.id)))).toThrow(/call themselves/);
  });

  it("a helper's throw is not lost, even if it is vouched for", () => {
    expect(() => toSql(table.map(pure((o) => checked(o))))).toThrow(/may throw.*`checked`/);
  });
});

describe('on threads', () => {
  it('helpers may call each other, loop and throw', async () => {
    const evens = range(0, 6).parallel();
    expect(await evens.filter((n) => isEven(n)).toArray()).toEqual([0, 2, 4]);
    await expect(evens.map((n) => checked({ total: -n - 1 })).toArray()).rejects.toThrow('negative');
  });

  it('only the part of an object that is used must be plain data', async () => {
    const context = { url: new URL('file:///'), names: Object.assign(Object.create(null), { paid: 'Paid' }) };
    expect(await threads.map((o) => context.names[o.status] ?? context.names[`${'constructor'}`]).first()).toBe('Paid');
    await expect(threads.map((o) => [o.id, context]).first()).rejects.toThrow(/`context`.*an instance of URL at url/);
  });

  it('a change to a captured object is refused, also through another name', async () => {
    const counts = { paid: 0 };
    const tally = (o) => {
      const all = counts;
      return all[o.status]++;
    };
    const sticky = /a/g;
    await expect(threads.map((o) => tally(o)).toArray()).rejects.toThrow(/calls `tally`, which is impure/);
    await expect(threads.filter((o) => sticky.test(o.status)).toArray()).rejects.toThrow(/impure/);
  });

  it('a row is not compared with a copy of itself', async () => {
    const [first] = rows;
    const chosen = new Set([first]);
    await expect(threads.filter((o) => o === first).toArray()).rejects.toThrow(/shares an object with `first`/);
    await expect(threads.filter((o) => chosen.has(o)).toArray()).rejects.toThrow(/shares an object with `chosen`/);
    const ranks = threads.map((o) => rows.filter((other) => other.total > o.total).length);
    expect(await ranks.toArray()).toEqual([1, 0, 2, 3]);
  });
});

it.each([
  ['a database', table],
  ['threads', threads],
])('a selector of the calendar can be called in a callback on %s', async (_, orders) => {
  const month = datePart('month', 'at', { timeZone: 'America/New_York' });
  const parts = { quarter: startOf('quarter', 'at') };
  const found = orders.filter((o) => month(o) && month(o) < 3).map((o) => ({ id: o.id, quarter: parts.quarter(o) }));
  expect(await found.orderBy('id').toArray()).toEqual([2, 3].map((id) => ({ id, quarter: new Date('2024-01-01') })));
});
