import * as q from 'quern';
import { describe, expect, it } from 'vitest';
import { type Engine, expectSame } from './harness.js';

const { asc, desc } = q;
const byId = (table) => table.orderBy(desc('id'));
const teamsOf = (table) => byId(table).select('team');

const STATISTICS = {
  rows: q.count(),
  scores: q.count('score'),
  teams: q.countDistinct('team'),
  pairs: q.countDistinct((r) => [r.team, r.active]),
  total: q.sum('age'),
  withNaN: q.sum('score'),
  bigTotal: q.sumBigInt('big'),
  mean: q.average('age'),
  extremes: q.combine({
    low: q.min('score'),
    high: q.max('score'),
    name: q.max('name'),
    seen: q.min('seen'),
    active: q.max('active'),
  }),
  spread: q.stdDev('age'),
  spreadWithNaN: q.stdDev('score'),
  summary: q.summarize('age'),
  adults: q.partitioningBy((r) => r.age >= 18, q.count()),
  doubled: q.andThen(q.mapping('age', q.sum()), (total) => total * 2),
};
const PICKS = {
  first: q.first('score'),
  last: q.last(),
  youngest: q.minBy('age'),
  best: q.maxBy('score', desc('name')),
  firstAdult: q.filtering((r) => r.age > 40, q.first('name')),
};
const LISTS = {
  middle: q.median('age'),
  high: q.quantile(0.9, 'age'),
  names: q.mapping('name', q.joining("', '", '<', '>')),
  ages: q.mapping('age', q.joining()),
  active: q.filtering((r) => r.active, q.toArray()),
};
const RUNNING = { total: q.sum('age'), rows: q.count(), best: q.max('score'), mean: q.average('age') };

/** Queries whose order is fixed, so it must be the same as in memory. */
const ORDERED = {
  'every type of column': (t) => t.people.orderBy('id').zip(t.orders.orderBy('id')),
  'awkward names': (t) =>
    t.awkward
      .where('a"b', '>', 1)
      .rename({ 'US Gross': '__proto__', ['__proto__']: 'aB', select: 'Ab' })
      .extend({ '': 'constructor', '"); --\0': (r) => r['a.b'] + r.$1 })
      .orderBy(desc("it's")),
  'select, omit and extend': (t) =>
    byId(t.people).omit('big').extend({ age: 'score', score: 'age' }).select('age', 'score', 'absent'),
  'text in code point order': (t) => t.people.orderBy(desc('name'), asc('team', { missing: 'first' }), 'id'),
  'NaN and missing values last': (t) => t.people.orderBy('score', 'id').concat(t.people.orderBy(desc('score'), 'id')),
  'NaN and missing values first': (t) =>
    t.people.orderBy(asc('score', { missing: 'first' }), desc('seen'), 'active', 'id'),
  'NaN in a required column': (t) =>
    t.numbers
      .orderBy(desc('x'), 'id')
      .concat(t.numbers.orderBy('x', 'id'), t.numbers.orderBy(asc('x', { missing: 'first' }), 'id')),
  'a second orderBy is stable': (t) =>
    byId(t.people)
      .map((r) => ({ name: r.name, age: r.age }))
      .orderBy('age'),
  'keys that are the same for every row': (t) =>
    t.people
      .orderBy(
        () => 1,
        () => String(1),
        () => +'1'.length,
        (r) => r.absent > 1,
        'id',
      )
      .distinct(() => String(1), 'team'),
  'zero and minus zero are one key': (t) =>
    t.numbers
      .orderBy(desc('x'), desc('id'))
      .window({ orderBy: ['x'] }, { rank: q.rank() })
      .window({ partitionBy: ['x'] }, { twins: q.count() })
      .groupJoin(
        byId(t.numbers).map((r) => ({ id: r.id, x: r.x })),
        { on: { x: 'x' }, as: 'same' },
      ),
  'sizes beyond any table': (t) =>
    byId(t.people)
      .limit(Number.MAX_SAFE_INTEGER)
      .window({ rows: [2 ** 40, 2 ** 31 - 1] }, { n: q.count(), far: q.lead('id', 2 ** 40) })
      .limit(1e30),
  'constant rows': (t) =>
    t.people
      .map(() => ({ kind: 'person', none: null }))
      .distinct()
      .crossJoin(t.orders.map(() => 1).limit(2), { as: 'one' }),
  'null and undefined keys fall together': (t) =>
    byId(t.people)
      .groupBy({ age: (r) => r.age ?? null, nested: (r) => (r.active ? { team: r.team } : undefined) })
      .aggregate({ n: q.count() }),
  'the first of equal keys stands for its group': (t) =>
    byId(t.people)
      .groupBy({
        team: 'team',
        none: (r) => (r.id % 2 ? null : undefined),
        sparse: (r) => (r.id % 3 ? {} : { absent: undefined }),
      })
      .aggregate({ n: q.count() }),
  'lists within lists': (t) =>
    byId(t.people)
      .groupJoin(byId(t.orders), { on: { id: 'person' }, as: 'orders' })
      .groupBy('team')
      .aggregate({ people: q.toArray(), last: q.last('orders'), scores: q.mapping('score', q.toArray()) }),
  'printed numbers in a list': (t) =>
    byId(t.numbers).aggregate({ xs: q.mapping('x', q.toArray()), text: q.mapping('x', q.joining(' ')) }),
  'statistics of infinities and NaN': (t) =>
    byId(t.pairs)
      .where('b', '>=', 0)
      .where('a', '!=', 0.1)
      .groupBy('a')
      .aggregate({ a2: q.summarize('a'), middle: q.median('a'), spread: q.stdDev('a'), low: q.quantile(0.25, 'b') }),
  'sorted values': (t) => t.people.map('name').sorted().reversed(),
  'a filter after a limit': (t) =>
    byId(t.people)
      .skip(3)
      .limit(12)
      .filter((r) => r.age > 17)
      .skip(1)
      .map('name'),
  'skip alone': (t) =>
    byId(t.people)
      .skip(20)
      .limit(Infinity)
      .filter((r) => r.id > 2),
  'limit 0': (t) => byId(t.people).limit(0).concat(byId(t.people).limit(2).skip(5), byId(t.people).limit(1)),
  'a sort after a limit': (t) => t.people.orderBy('age', 'id').limit(9).orderBy(desc('team')).limit(6),
  'indexed, takeWhile and dropWhile': (t) =>
    byId(t.people)
      .dropWhile((r) => r.id > 25)
      .takeWhile((r) => r.id !== 9)
      .indexed(),
  'distinct keeps the first': (t) => byId(t.people).distinct('team', 'score'),
  'distinct rows': (t) => byId(t.people).select('score', 'active').distinct(),
  union: (t) => teamsOf(t.people).union(teamsOf(t.orders)),
  intersect: (t) => teamsOf(t.orders).intersect(teamsOf(t.people).limit(4)),
  except: (t) =>
    byId(t.people)
      .map('score')
      .except(t.orders.map('rating').filter((x) => x !== 0)),
  'a concat of different shapes': (t) => byId(t.people).limit(3).concat(byId(t.orders).limit(3)),
  join: (t) => t.people.orderBy('age', 'id').join(byId(t.orders), { on: { id: 'person' }, as: 'order' }),
  leftJoin: (t) => byId(t.orders).leftJoin(t.people, { on: { person: 'id' }, as: 'team' }),
  'leftJoin to computed rows': (t) =>
    byId(t.orders)
      .leftJoin(
        t.people.map((r) => ({ id: r.id, one: 1, none: null, age: r.age ?? 0 })),
        { on: { person: 'id' }, as: 'p' },
      )
      .map((r) => ({ ...r.p, one: r.p?.one, known: r.p !== undefined, label: r.p && `${r.p.age}` })),
  fullJoin: (t) => byId(t.people).fullJoin(byId(t.orders), { on: { id: 'person', team: 'team' }, as: 'order' }),
  groupJoin: (t) =>
    byId(t.people)
      .groupJoin(byId(t.orders), { on: { id: 'person' }, as: 'orders' })
      .extend({ n: (r) => r.orders.length }),
  'semiJoin and antiJoin': (t) =>
    byId(t.people)
      .semiJoin(t.orders, { on: { team: 'team' } })
      .antiJoin(t.orders, { on: { id: 'person' } }),
  'antiJoin keeps missing keys': (t) => byId(t.orders).antiJoin(t.people, { on: { team: 'team' } }),
  crossJoin: (t) => byId(t.people).limit(3).crossJoin(byId(t.orders).map('day').limit(2), { as: 'day' }),
  'NaN keys match': (t) =>
    byId(t.people)
      .join(byId(t.orders), { on: { score: 'rating' }, as: 'o' })
      .map((r) => [r.id, r.o.id]),
  'computed and date keys': (t) =>
    byId(t.people).join(byId(t.orders), { on: [(r) => [r.seen, r.id % 2], (r) => [r.paid, r.id % 2]], as: 'o' }),
  'keys of different types': (t) =>
    byId(t.people)
      .limit(2)
      .fullJoin(byId(t.orders).limit(2), { on: { name: 'id' }, as: 'o' }),
  'a filter on the right of a join': (t) =>
    byId(t.orders)
      .leftJoin(t.people, { on: { person: 'id' }, as: 'p' })
      .filter((r) => r.p?.age > 17)
      .where(['p', 'team'], '!=', null),
  'groups in first-seen order': (t) => byId(t.people).groupBy('team').aggregate(STATISTICS),
  'rows picked from groups': (t) =>
    byId(t.people)
      .groupBy({ adult: (r) => r.age > 17 })
      .aggregate(PICKS),
  'lists of groups': (t) => byId(t.people).groupBy('team').aggregate(LISTS),
  'aggregates of nothing': (t) => t.people.where('id', '<', 0).aggregate({ ...STATISTICS, ...PICKS, ...LISTS }),
  'a filter on groups': (t) =>
    t.orders
      .groupBy('day')
      .aggregate({ total: q.sum('amount') })
      .filter((r) => r.total > 100)
      .orderBy(desc('total'))
      .limit(2),
  'an aggregate that nothing reads': (t) => t.nothing.aggregate({ n: q.count() }).map(() => 'one row'),
  'an aggregate whose result reads no rows': (t) =>
    t.people
      .aggregate({ label: q.andThen(q.count(), () => 'all'.toUpperCase()) })
      .crossJoin(t.nothing.aggregate({ label: q.andThen(q.sum('x'), () => String(0)) }), { as: 'none' }),
  'array patterns': (t) =>
    byId(t.people)
      .zip(byId(t.orders))
      .indexed()
      .filter(([index]) => index % 2 === 0)
      .map(([index, [{ name }, order], absent = 'none']) => {
        const [, amount] = [order.id, order.amount];
        return { index, name, amount, absent };
      }),
  'conditional spreads': (t) =>
    byId(t.people).map((r) => ({
      team: 'none',
      ...(r.team && { team: r.team }),
      ...(r.active && r.age && { age: r.age }),
      ...(r.score > 1 && { id: r.id }),
    })),
  'a bigint against a number beyond 2^53': (t) =>
    byId(t.people).map((r) => [r.big > 2 ** 53, r.big <= 2 ** 53, r.big >= 2 ** 62, r.big < 1e30, r.big > -0.5]),
  'no groups for a constant key': (t) =>
    t.nothing
      .groupBy({ all: () => 1 })
      .aggregate({ n: q.count() })
      .concat(t.nothing.aggregate({ n: q.count() })),
  'ranks and neighbours': (t) =>
    byId(t.people).window(
      { partitionBy: ['active'], orderBy: [desc('score')] },
      {
        n: q.rowNumber(),
        rank: q.rank(),
        dense: q.denseRank(),
        before: q.lag('name'),
        after: q.lead((r) => ({ age: r.age, one: 1 }), 2),
      },
    ),
  'positions among ties follow the rows': (t) =>
    t.people
      .orderBy('team')
      .window({}, { n: q.rowNumber(), before: q.lag('team') })
      .select('team', 'n', 'before'),
  'a whole partition': (t) =>
    byId(t.people).window({ partitionBy: ['team'] }, { ...STATISTICS, ...PICKS, rank: q.rank() }),
  'a frame of rows': (t) =>
    byId(t.people).window(
      { orderBy: ['age'], rows: [2, 1] },
      { ...RUNNING, first: q.first('name'), last: q.last('score') },
    ),
  'a value that has left the frame leaves no trace': (t) =>
    byId(t.numbers)
      .map((r) => ({ id: r.id, x: r.id === 26 ? Number.NaN : Math.abs(r.x) }))
      .window({ rows: [4, 0] }, { total: q.sum('x'), mean: q.average('x'), spread: q.stdDev('x') })
      .window({ orderBy: ['id'], range: [0, 6] }, { ahead: q.sum('x') }),
  'a running total': (t) =>
    byId(t.people)
      .window({ rows: [Infinity, 0] }, RUNNING)
      .filter((r) => r.id < 20),
  'a range of numbers': (t) => byId(t.people).window({ orderBy: [desc('score')], range: [Infinity, 1.25] }, RUNNING),
  'a range of times': (t) =>
    byId(t.people).window({ partitionBy: ['active'], orderBy: ['seen'], range: [1e9, 0] }, RUNNING),
  'steps after local()': (t) =>
    byId(t.people)
      .where('age', '>', 17)
      .local()
      .join([{ team: 'red', size: 3 }], { on: { team: 'team' }, as: 'x' })
      .chunk(2),
};

const UNORDERED = {
  'distinct values': (t) => t.pairs.map('a').distinct(),
  'distinct nested rows': (t) =>
    t.orders
      .leftJoin(t.people.select('id', 'team'), { on: { person: 'id' }, as: 'p' })
      .select('p')
      .distinct(),
  'groups of NaN, zero and missing keys': (t) =>
    t.pairs.groupBy('a').aggregate({ n: q.count(), kinds: q.countDistinct('b') }),
  'an unordered union': (t) => t.people.map('team').union(t.orders.map('team')),
  'an unordered intersect': (t) => t.pairs.map('a').intersect(t.people.map('score')),
  'an unordered fullJoin': (t) => t.orders.fullJoin(t.people, { on: { person: 'id' }, as: 'p' }),
  'an unordered window': (t) =>
    t.people
      .window({ partitionBy: ['team'] }, { n: q.rowNumber(), before: q.lag('team') })
      .select('team', 'n', 'before'),
};

const TERMINALS = {
  count: (t) => t.people.where('age', '>', 17).count(),
  sum: (t) => t.orders.sum('amount'),
  'average of nothing': (t) => t.nothing.average('x'),
  max: (t) => t.people.map('score').max(),
  maxBy: (t) => byId(t.people).maxBy('age'),
  first: (t) => t.people.orderBy(desc('score'), 'id').first(),
  last: (t) => t.people.orderBy('score', 'id').last(),
  find: (t) => byId(t.people).find((r) => r.age === 18),
  some: (t) => t.people.some((r) => r.age > 64),
  every: (t) => t.people.every((r) => r.age >= 0),
  toSet: (t) => byId(t.people).map('seen').toSet(),
  toMap: (t) => byId(t.people).toMap('id', 'name'),
  reduce: (t) => byId(t.people).reduce((text, r) => text + r.name, ''),
  collect: (t) => byId(t.people).collect(q.groupingBy('team', q.count())),
};

/** Each step gives what it gives in memory. */
export function stepTests(engine: Engine): void {
  describe('steps', () => {
    it.each(Object.entries(ORDERED))('%s', async (_, build) => {
      expect(await expectSame(engine, build)).not.toEqual([]);
    });
    it.each(Object.entries(UNORDERED))('%s', async (_, build) => {
      expect(await expectSame(engine, build, { ordered: false })).not.toEqual([]);
    });
  });
  describe('terminals', () => {
    it.each(Object.entries(TERMINALS))('%s', (_, build) => expectSame(engine, build));
  });
}
