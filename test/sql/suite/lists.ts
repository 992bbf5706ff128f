import * as q from 'quern';
import { describe, expect, it } from 'vitest';
import { computing, createTable, type Engine, expectSame, tablesIn } from './harness.js';

/** List columns, the arrays that steps and callbacks make, and arrays in memory as inputs. */
export function listTests(engine: Engine): void {
  const same = (table, selectors) => expectSame(engine, computing(table, selectors), { digits: 17 });
  const refuses = (build, message) => expect(() => build(tablesIn(engine)).explain()).toThrow(message);
  const withOrders = (t) => t.people.groupJoin(t.orders.orderBy('id'), { on: { id: 'person' }, as: 'orders' });

  describe('list columns', () => {
    it('are read', () => expectSame(engine, (t) => t.posts.orderBy('id')));

    it('are tested by where and search', async () => {
      const conditions = [
        ['tags', 'includes', 'red'],
        { not: ['marks', 'includes', 1.5] },
        ['marks', 'includes', Number.NaN],
        ['marks', 'includes', 0],
        ['marks', 'includes', '1.5'],
        ['marks', '=', null],
        ['tags', '=', []],
        ['tags', '!=', ['red', 'blue']],
      ];
      for (const condition of conditions) await expectSame(engine, (t) => t.posts.where(condition).orderBy('id'));
      expect(await expectSame(engine, (t) => t.posts.search('EMILE', 'tags').orderBy('id'))).toHaveLength(1);
    });

    it('give their items', () =>
      same('posts', [
        (r) => [r.tags.length, r.marks?.length],
        (r) => [r.tags[0], r.tags[7], r.marks?.[1], r.tags[-1]],
        (r) => [r.tags.at(-1), r.tags.at(0), r.tags.at(-9), r.tags.at(r.id - 4.5)],
        (r) => [r.tags[r.id - 3], r.tags[r.id / 2], r.tags[r.tags.length - 1]],
        ({ tags: [first, , third = 'none'] }) => [first, third],
        (r) => [r.tags.includes(''), r.marks?.includes(Number.NaN), r.counts.includes(r.id)],
        (r) => [r.tags.join(), r.counts.join(' - '), r.marks?.join('')],
      ]));

    it('are mapped, filtered and tested', () =>
      same('posts', [
        (r) => r.tags.map((tag, index) => `${r.id}.${index} ${tag}`),
        (r) => r.marks?.map((mark) => ({ half: mark / 2, sign: mark > 0 ? 'up' : null })),
        (r) => r.tags.map(() => 1),
        (r) => r.tags.map((tag) => tag.split('e')),
        (r) => r.tags.filter(Boolean),
        (r) => r.marks?.map(Math.abs),
        (r) => r.marks?.filter((mark) => mark > 0).length,
        (r) => r.tags.filter((_, index, all) => index < all.length - 1).map((tag, index) => tag + index),
        (r) => [r.marks?.some((mark) => mark > 1), r.marks?.every((mark) => mark > 1), r.tags.every(() => false)],
        (r) => r.counts.filter((a) => r.counts.some((b) => b > a)),
        (r) =>
          r.counts.map((a) =>
            r.counts
              .filter((b) => b <= a)
              .map((b) => a * b)
              .at(-1),
          ),
        (r) => r.marks?.reduce((total, mark) => total + mark * 0.1, r.id),
        (r) => r.counts.reduce((total, count) => (count > 1) + total, 0),
        (r) =>
          r.counts.map((count) => {
            const double = count * 2;
            if (double > 4) return double;
            return -r.id;
          }),
        q.bind({ many: Array.from({ length: 50 }, (_, n) => n * 2) }, (r, { many }) =>
          r.counts.filter((n) => many.includes(n)),
        ),
      ]));

    it('are chosen between, and mix with arrays that are written out', () =>
      same('posts', [
        (r) => r.marks ?? [],
        (r) => (r.marks ?? [r.id, 0]).map((mark) => mark + 1),
        (r) => (r.id % 2 ? r.counts : r.id > 3 ? r.marks : null),
        (r) => [r.id, 2, undefined].filter((n) => n !== 2),
        (r) => (r.id > 2 ? [1] : r.id > 1 ? undefined : [r.id, 5])?.filter((n) => n > 0),
        (r) => [r.id, 3].map((n) => n * 2),
        (r) => (r.id > 2 ? [r.id, null, r.tags[0], true] : r.id > 1 ? [] : undefined)?.join('/'),
        q.bind({ starts: ['r', 'É'] }, (r, { starts }) =>
          r.tags.filter((tag) => starts.some((s) => tag.startsWith(s))),
        ),
        q.bind({ limits: [1, 3, 5] }, (r, { limits }) => limits.filter((limit) => limit < r.id)),
      ]));

    it('go through joins, unions, windows and groups', async () => {
      const sizes = (query) => query.map((r) => [r.id, r.post?.tags.at(-1), r.post?.marks]);
      await expectSame(engine, (t) =>
        sizes(t.people.leftJoin(t.posts, { on: { id: 'id' }, as: 'post' }).orderBy('id')),
      );
      await expectSame(engine, (t) =>
        t.posts
          .orderBy('id')
          .map('counts')
          .concat(t.posts.orderBy('id').map('marks'))
          .map((list) => [list, list?.[0]]),
      );
      await expectSame(engine, (t) =>
        t.posts
          .orderBy('id')
          .window({ orderBy: ['id'] }, { before: q.lag('tags') })
          .map((r) => [r.before, r.before?.[0]]),
      );
      await expectSame(engine, (t) =>
        t.posts
          .orderBy('id')
          .groupBy({ isRed: (r) => r.tags.some((tag) => tag === 'red') })
          .aggregate({ posts: q.toArray(), last: q.last('counts'), size: q.count() })
          .extend({ above: (group) => group.last.filter((count) => count >= group.size) }),
      );
    });

    it('are flattened in order', async () => {
      await expectSame(engine, (t) => t.posts.orderBy(q.desc('id')).flatMap('tags'));
      await expectSame(engine, (t) => t.posts.orderBy('id').flatMap('marks').skip(1).limit(4));
      await expectSame(engine, (t) => t.posts.orderBy('id').flatMap((r) => r.tags.map((tag) => ({ id: r.id, tag }))));
      await expectSame(engine, (t) => t.posts.orderBy('id').flatMap((r) => (r.id > 3 ? [r.id, 0] : [])));
      await expectSame(engine, (t) => t.posts.flatMap('counts').sum());
      await expectSame(engine, (t) => t.posts.where('id', '=', 2).flatMap('tags'));
    });

    it('must be declared as what they are', async () => {
      const read = (table, columns) => engine.db.table([engine.schema, table], columns).toArray();
      const isSqlite = engine.name === 'SQLite';
      const wrongItems = isSqlite ? 'Store a JSON array of those' : "Declare it as 'number[]'";
      await expect(read('posts', { counts: 'string[]' })).rejects.toThrow(wrongItems);
      await expect(read('posts', { id: 'number[]' })).rejects.toThrow("is declared as 'number[]', but has the type");
      await expect(read('posts', { marks: 'number[]' })).rejects.toThrow('holds NULL');
      const columns = { gaps: ['', 'integer[]'], large: ['', 'bigint[]'] };
      await createTable(engine, 'odd lists', columns, [{ gaps: [1, undefined], large: [isSqlite ? 1 : 2n ** 60n] }]);
      await expect(read('odd lists', { gaps: 'number[]' })).rejects.toThrow('a list with a NULL in it');
      // A number in JSON is a double.
      if (!isSqlite) await expect(read('odd lists', { large: 'number[]' })).rejects.toThrow('a number would round');
    });

    it.runIf(engine.name === 'PostgreSQL')('may start at any subscript, but are one level deep', async () => {
      await engine.run(`CREATE TABLE "${engine.schema}".shapes AS
        SELECT CAST('[5:6]={1,2}' AS integer[]) AS shifted, ARRAY[[1], [2]] AS square`);
      const shapes = engine.db.table([engine.schema, 'shapes'], { shifted: 'number[]', square: 'number[]' });
      expect(await shapes.map((r) => [r.shifted, r.shifted[0]]).toArray()).toEqual([[[1, 2], 1]]);
      await expect(shapes.toArray()).rejects.toThrow('holds an array of arrays');
    });
  });

  describe('split', () => {
    it('gives a list', () =>
      same('texts', [
        (r) => r.s?.split('n'),
        (r) => r.s?.split('nn'),
        (r) => r.s?.split('.'),
        (r) => r.s?.split(/[\s_%]+/),
        (r) => r.s?.split(/n/i),
        (r) => [r.s?.split('a')[1], r.s?.split('a').at(-1), r.s?.split('a').length, r.s?.split('%').includes('b_c')],
      ]));

    it('feeds flatMap', () => expectSame(engine, (t) => t.texts.orderBy('id').flatMap((r) => r.s?.split('a'))));
  });

  describe("a group's rows", () => {
    it('are mapped, filtered, tested and added up', () =>
      expectSame(engine, (t) =>
        computing('people', [
          (r) => r.orders.map((order) => order.day),
          (r) => r.orders.filter((order) => order.team === r.team),
          (r) => r.orders.filter((order) => order.paid).map(({ id, rating }) => ({ id, rating })),
          (r) => r.orders.filter((order) => order.rating > 1).length,
          (r) => [r.orders.some((order) => order.amount > r.age), r.orders.every((order) => order.team)],
          (r) => r.orders.reduce((total, order) => total + order.amount, 0),
          (r) => [r.orders[0], r.orders.at(-1)?.paid],
          (r) => r.orders.map((o) => [o.id, o.person, o.team, o.amount, o.rating, o.paid?.getTime()].join()),
        ])({ people: withOrders(t) }),
      ));

    it('keep their fields together where their order has ties, or they have none', async () => {
      for (const sorted of [(orders) => orders, (orders) => orders.orderBy('team')]) {
        const pairs = (t) =>
          t.people
            .groupJoin(sorted(t.orders), { on: { id: 'person' }, as: 'orders' })
            .flatMap((r) => r.orders.map((order) => [r.name, order.id, order.team, order.amount]));
        await expectSame(engine, pairs, { ordered: false });
      }
    });

    it('serve in a filter and after toArray()', async () => {
      await expectSame(engine, (t) =>
        withOrders(t)
          .filter((r) => r.orders.some((o) => o.amount > 100))
          .orderBy('id'),
      );
      const large = q.andThen(q.toArray(), (rows) =>
        rows.filter((order) => order.amount > 10).map((order) => order.id),
      );
      await expectSame(engine, (t) => t.orders.orderBy('id').groupBy('team').aggregate({ large }));
    });

    it('refuse what has no exact SQL', () => {
      const mapping = (selector) => (t) => withOrders(t).map(selector);
      refuses(
        mapping((r) => r.orders.reduce((most, o) => Math.max(most, o.amount), 0)),
        'this reduce()',
      );
      refuses(
        mapping((r) => r.orders.reduce((total, o) => total + o.amount * total, 1)),
        'this use of a parameter',
      );
      refuses(
        mapping((r) => r.orders.reduce((text, o) => text + o.id, '')),
        'adds a string',
      );
      refuses(
        mapping((r) => r.orders.includes(r)),
        'by identity',
      );
      refuses(
        (t) => t.people.groupJoin(t.posts, { on: { id: 'id' }, as: 'posts' }).map((r) => r.posts.map((p) => p.tags[0])),
        'inside the items of another',
      );
    });
  });

  describe('an array as the other input', () => {
    const teams = [
      { team: 'red', floor: 2, since: new Date(0), lead: { name: "O'Neil", big: 5n } },
      { team: 'blue', floor: Number.NaN, since: null, tags: ['a', 'b'] },
      { team: 'red', floor: -0.5, lead: undefined, open: true },
      { team: 'grey', floor: undefined, tags: [] },
      { team: undefined, floor: 1e300 },
    ];
    const on = { team: 'team' };

    it.each(['join', 'leftJoin', 'fullJoin', 'groupJoin'])('gives what %s gives in memory', async (join) => {
      for (const rows of [teams, teams.slice(1), teams.slice(0, 1), []]) {
        await expectSame(engine, (t) => t.people.orderBy('id').select('id', 'team')[join](rows, { on, as: 'other' }));
      }
    });

    it('serves the other joins, and sets', async () => {
      const people = (t) => t.people.orderBy('id');
      await expectSame(engine, (t) => people(t).semiJoin(teams, { on }));
      await expectSame(engine, (t) => people(t).antiJoin([17, 18], { on: ['age', (age) => age] }));
      await expectSame(engine, (t) => people(t).limit(2).crossJoin(['S', 'M', 'L'], { as: 'size' }));
      await expectSame(engine, (t) =>
        people(t).join(q.from(teams).skip(1).where('floor', '<', 0), { on, as: 'other' }),
      );
      await expectSame(engine, (t) =>
        t.orders.orderBy('id').join([{ day: new Date('2024-03-01') }], { on: { day: 'day' }, as: 'x' }),
      );
      await expectSame(engine, (t) => people(t).map('team').union(['grey', 'red']));
    });

    it('has numbers that compute as doubles, even where they are whole', () => {
      const rows = [{ id: 1, n: 7, inner: { n: null } }, { id: 2, n: 2 ** 53 - 1, inner: { n: -3 } }, { id: 3 }];
      return expectSame(
        engine,
        (t) =>
          t.people
            .orderBy('id')
            .join(rows, { on: { id: 'id' }, as: 'o' })
            .map(({ o }) => [o, o.n / 2, o.n * 4096, o.inner?.n + 1]),
        { digits: 17 },
      );
    });

    it('is read again for each run', async () => {
      const ids = [{ id: 1 }, { id: 2 }];
      const build = (t) => t.people.semiJoin(ids, { on: { id: 'id' } }).orderBy('id');
      await expectSame(engine, build);
      ids[1].id = 3;
      ids.push({ id: 9 });
      expect(await expectSame(engine, build)).toHaveLength(3);
    });

    it('may have 10,000 values, of plain data and one type a field', async () => {
      const rows = (length) => Array.from({ length }, (_, id) => ({ id, name: `row ${id}` }));
      const joining = (other) => (t) => t.people.join(other, { on: { id: 'id' }, as: 'other' }).orderBy('id');
      // Trino takes most of a minute to plan that many.
      await expectSame(engine, joining(rows(engine.name === 'Trino' ? 200 : 5000)));
      refuses(joining(rows(5001)), /^join: .* more than 10000 values/);
      refuses(joining([{ id: 1 }, { id: 2, seen: new Set() }]), /^join: .* row 1 of its array holds/);
      refuses(joining([{ id: 1 }, { id: '2' }]), 'a number in some rows and a string in others');
      const circular = { id: 1, self: {} };
      circular.self = circular;
      refuses(joining([circular]), 'nested too deeply');
    });
  });
}
