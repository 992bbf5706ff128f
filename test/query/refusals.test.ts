import { inspect } from 'node:util';
import {
  andThen,
  asc,
  bind,
  collector,
  combine,
  comparing,
  configure,
  count,
  countDistinct,
  desc,
  from,
  gatherer,
  generate,
  groupingBy,
  imported,
  impure,
  iterate,
  joining,
  lag,
  minBy,
  of,
  QuernError,
  quantile,
  range,
  rank,
  reducing,
  sum,
  toArray,
  toMap,
  toSet,
} from 'quern';
import { describe, expect, test } from 'vitest';

const rows = from([{ id: 1, name: 'a' }]);
const slow = async () => true;
const bound = bind({}, () => 0);

function refusal(build) {
  try {
    build();
  } catch (error) {
    expect(error).toBeInstanceOf(QuernError);
    return error;
  }
  throw new Error('It was accepted.');
}

const REFUSALS = {
  BAD_SOURCE: [
    ['from: 5 is not a source', () => from(5)],
    ['from: undefined is not a source', () => from(undefined)],
    ['Use Object.entries()', () => from({ a: 1 })],
    ['concat: null is not a source', () => rows.concat([], null)],
    ['leftJoin: 1 is not a source', () => rows.leftJoin(1, { on: { id: 'id' }, as: 'other' })],
  ],
  BAD_SIZE: [
    ['limit: the size is -1', () => rows.limit(-1)],
    ['limit: the size is "2"', () => rows.limit('2')],
    ['limit: the size is undefined', () => rows.limit()],
    ['skip: the size is NaN', () => rows.skip(Number.NaN)],
    ['skip: the size is 1.5', () => rows.skip(1.5)],
    ['chunk: the size is 0', () => rows.chunk(0)],
    ['sliding: the size is Infinity', () => rows.sliding(Number.POSITIVE_INFINITY)],
    ['mapAsync: concurrency is 0', () => rows.mapAsync(slow, { concurrency: 0 })],
    ['lag: the offset is -1', () => lag('id', -1)],
    ['window: a distance in rows is 0.5', () => rows.window({ rows: [0.5, 0] }, {})],
    [
      'window: range is [0, -1], which ends before it starts',
      () => rows.window({ orderBy: ['id'], range: [0, -1] }, {}),
    ],
  ],
  ASYNC_CALLBACK: [
    ['filter: the predicate is an async function', () => rows.filter(slow)],
    ['filter: the predicate', () => rows.filter(impure(bind({}, slow)))],
    ['takeWhile: the predicate', () => rows.takeWhile(slow.bind(null))],
    ['every: the predicate', () => rows.every(slow)],
    ['where: the field', () => rows.where(slow, '=', true)],
    ['orderBy: the key', () => rows.orderBy(slow)],
    ['desc: the key', () => desc(slow)],
    ['sorted: the comparator', () => rows.sorted(slow)],
    ['distinct: the key', () => rows.distinct(slow)],
    ['groupBy: late', () => rows.groupBy({ late: slow })],
    ['semiJoin: the right key', () => rows.semiJoin([], { on: ['id', slow] })],
    ['sum: the selector', () => rows.sum(slow)],
    ['groupingBy: the key', () => groupingBy(slow)],
    ['gatherer: step', () => gatherer({ async *step() {} })],
    ['iterate: the predicate', () => iterate(0, (n) => n, { while: slow })],
  ],
  BAD_CONDITION: [
    ['the operator is "=="', () => rows.where('id', '==', 1)],
    ['Use null to test for a missing value', () => rows.where('id', '=', undefined)],
    ['["id", 1] is not a condition', () => rows.where('id', 1)],
    ['[] is not a condition', () => rows.where()],
    ['null is not a condition', () => rows.where(null)],
    ['Use filter() for a predicate', () => rows.where(() => true)],
    ['Pass an array or a Set', () => rows.where('name', 'in', 'abc')],
    ['Pass [low, high]', () => rows.where('id', 'between', [1])],
    ['Pass [low, high]', () => rows.where('id', 'between', [1, undefined])],
    ['{ id: 1 } is not a condition', () => rows.where({ id: 1 })],
    ['is not a condition', () => rows.where({ and: [], or: [] })],
    ['undefined is not a condition', () => rows.where({ not: undefined })],
  ],
  BAD_ARGUMENT: [
    ['filter: the predicate is "id"', () => rows.filter('id')],
    ['map: the selector is 5', () => rows.map(5)],
    ['map: the selector is ["a", null]', () => rows.map(['a', null])],
    ['select: a name is ["id"]', () => rows.select(['id'])],
    ['extend: total is 5', () => rows.extend({ total: 5 })],
    ['extend: the argument is a function', () => rows.extend(() => ({}))],
    ['rename: id and name would both become x', () => rows.rename({ id: 'x', name: 'x' })],
    ['minBy: there is no key', () => minBy()],
    ['asc: missing is "start"', () => asc('id', { missing: 'start' })],
    ['asc: collator is "en"', () => asc('id', { collator: 'en' })],
    ['comparing: the comparator was made by bind()', () => comparing(impure(bound))],
    ['comparing: the comparator takes one row', () => comparing((row) => row.id)],
    ['sorted: the comparator takes one row', () => rows.sorted(impure((row) => row.id))],
    ['orderBy(key)', () => rows.sorted(desc('id'))],
    ['count: the unexpected argument is a function', () => rows.count((row) => row.id > 1)],
    ['first: the unexpected argument is 2', () => rows.first(2)],
    ['last: the unexpected argument', () => rows.last((row) => row.id > 1)],
    ['toSet: the unexpected argument', () => rows.toSet('id')],
    ['union: the unexpected argument', () => rows.union([], [])],
    ['intersect: the unexpected argument', () => rows.intersect([], 'id')],
    ['except: the unexpected argument', () => rows.except([], 'id')],
    ['zip: the unexpected argument', () => rows.zip([], (a, b) => a + b)],
    ['from: the unexpected argument', () => from([1], (n) => n * 2)],
    ['generate: the unexpected argument', () => generate(Math.random, 3)],
    ['map: the unexpected argument', () => rows.map('id', 'name')],
    ['indexed: the unexpected argument', () => rows.indexed(1)],
    ['limit: the unexpected argument', () => rows.limit(10, 20)],
    ['sorted: the unexpected argument', () => rows.sorted(undefined, 'desc')],
    ['chunk: the unexpected argument', () => rows.chunk(3, 2)],
    ['sliding: the unexpected argument', () => rows.sliding(3, 2)],
    ['extend: the unexpected argument', () => rows.extend({}, {})],
    ['Call map() first', () => rows.toArray('id')],
    ['sum: the unexpected argument', () => rows.sum('id', 'name')],
    ['reduce: the unexpected argument', () => rows.reduce(Math.max, 0, Math.max)],
    ['collect: the unexpected argument', () => rows.collect(count(), sum('id'))],
    ['pipe: the unexpected argument', () => rows.pipe(from, from)],
    ['toArray: the unexpected argument', () => toArray('id')],
    ['toSet: the unexpected argument', () => toSet('id')],
    ['count: the unexpected argument', () => count('id', 'name')],
    ['countDistinct: the unexpected argument', () => countDistinct('id', 'name')],
    ['quantile: the unexpected argument', () => quantile(0.5, 'id', 'nearest')],
    ['groupingBy: the unexpected argument', () => groupingBy('id', count(), sum('id'))],
    ['reducing: the unexpected argument', () => reducing(Math.max, 0, Math.max)],
    ['comparing: the unexpected argument', () => comparing((a, b) => a - b, 'desc')],
    ['rank: the unexpected argument', () => rank('id')],
    ['lag: the unexpected argument is 0', () => lag('id', 1, 0)],
    ['filtering(test, count())', () => from([]).collect(count((row) => row.id > 1 && !row.name))],
    ['orderBy: the key takes two parameters', () => rows.orderBy((a, b) => a.localeCompare(b))],
    ['orderBy: the key takes two parameters', () => rows.orderBy(new Intl.Collator('en').compare)],
    ['minBy: the key takes two parameters', () => rows.minBy(impure((a, b) => a - b))],
    ['orderBy: "desc" looks like a direction', () => rows.orderBy('id', 'desc')],
    ['pass asc("DESC")', () => rows.orderBy((row) => row.id, 'DESC')],
    ['orderBy: ["asc", "desc"] looks like', () => rows.orderBy(['id', 'name'], ['asc', 'desc'])],
    ['window: "desc" looks like', () => rows.window({ orderBy: ['id', 'desc'] }, {})],
    ['call indexed() first', () => rows.filter((_row, i) => i % 2 === 0).toArray()],
    ['it is given the row alone', () => rows.map(impure((row, i) => ({ ...row, place: i + 1 }))).explain()],
    ['forEach: (row, i)', () => rows.forEach((row, i) => void console.log(i, row))],
    ['it is given the row alone', () => rows.map((row, index) => (row.place = index)).toArray()],
    ['it is given the row alone', () => rows.map((row, i) => (i ? `, ${row.name}` : row.name)).toArray()],
    ['it is given the row alone', () => rows.filter((row, i) => !'abc'.slice(0, i).includes(row.name)).toArray()],
    ['it is given the row alone', () => rows.filter((row, i) => !i || row.id > i).toArray()],
    ['it is given the row alone', () => rows.some((row, i, all) => all.indexOf(row) !== i)],
    [
      'it is given the row alone',
      () =>
        rows
          .extend({ label: (_row, i) => 'abc'[i] })
          .options({ optimize: false })
          .count(),
    ],
    ['it is given the row alone', () => rows.collect(groupingBy((_row, i) => Math.floor(i / 2)))],
    ['it is given the result and the row alone', () => rows.reduce((total, row, i) => total + row.id * i, 0)],
    ['sorted() or comparing()', () => rows.max((a, b) => a.id - b.id)],
    ['sorted() or comparing()', () => [...rows.orderBy(desc((a, b) => a - b))]],
    ['scan: there is no initial value', () => rows.scan((a, b) => a + b)],
    ['A query is not JSON', () => JSON.stringify({ users: rows.select('id') })],
    ['reduce: the reducer was made by bind()', () => rows.reduce(bound)],
    ['scan: the initial value is []', () => rows.scan((all) => all, [])],
    ['reducing: the initial value is {}', () => reducing((all) => all, {})],
    ['gather: the gatherer is', () => rows.gather({ step: () => [] })],
    ['join: on is {}', () => rows.join([], { on: {}, as: 'other' })],
    ['join: as is undefined', () => rows.join([], { on: { id: 'id' } })],
    ['antiJoin: there is no option as', () => rows.antiJoin([], { on: { id: 'id' }, as: 'other' })],
    ['crossJoin: there is no option on', () => rows.crossJoin([], { on: { id: 'id' }, as: 'other' })],
    ['groupBy: there is no key', () => rows.groupBy()],
    ['groupBy: there is no key', () => rows.groupBy({})],
    ['groupBy: a key is a function', () => rows.groupBy((row) => row.id)],
    ['groupBy: two keys are named id', () => rows.groupBy('id', { id: 'name' })],
    ['aggregate: id is already a key', () => rows.groupBy('id').aggregate({ id: count() })],
    ['count(), not count', () => rows.aggregate({ n: count })],
    ['aggregate: place is a window function', () => rows.aggregate({ place: rank() })],
    ['map: the selector is an order key', () => rows.map(desc('id'))],
    ['window: orderBy is "id"', () => rows.window({ orderBy: 'id' }, {})],
    ['both rows and range', () => rows.window({ orderBy: ['id'], rows: [1, 0], range: [1, 0] }, {})],
    ['range measures one order key', () => rows.window({ orderBy: ['id', 'name'], range: [1, 0] }, {})],
    ['mapAsync: there is no option concurency', () => rows.mapAsync(slow, { concurency: 2 })],
    ['options: signal is an instance of AbortController', () => rows.options({ signal: new AbortController() })],
    ['configure: compile is "never"', () => configure({ compile: 'never' })],
    ['explain: format is "json"', () => rows.explain({ format: 'json' })],
    ['range: the step is 0', () => range(0, 5, 0)],
    ['range: the end is undefined', () => range(5)],
    ['range: the start is -Infinity', () => range(Number.NEGATIVE_INFINITY, 0)],
    ['generate: the supplier is 1', () => generate(1)],
    ['quantile: q is 95', () => quantile(95)],
    ['joining: the separator is null', () => joining(null)],
    ['toMap: the key is undefined', () => toMap()],
    ['andThen: the finishing function is undefined', () => andThen(sum())],
    ['combine: n is 1', () => combine({ n: 1 })],
    ['collector: add is undefined', () => collector({ create: () => 0 })],
    ['bind: the callback is {}', () => bind(() => 0, {})],
    ['imported: the module is undefined', () => imported(undefined, 'f')],
    ['imported: "work" is loaded only by workers', () => of(1).map(imported('file:///work.js', 'work')).toArray()],
  ],
};

describe.each(Object.entries(REFUSALS))('%s', (code, cases) => {
  test.each(cases)('%s', (message, build) => {
    const error = refusal(build);
    expect(error.message).toContain(message);
    expect(error.code).toBe(code);
  });
});

describe('what only looks like a mistake', () => {
  const items = of({ kind: 'a', desc: 'y', part: { desc: 1 } }, { kind: 'a', desc: 'x', part: { desc: 0 } });

  test.each([[['desc']], [['kind', asc('desc')]], [['kind', ['part', 'desc']]]])('a field named desc: %j', (keys) => {
    expect(items.orderBy(...keys).first().desc).toBe('x');
  });

  test('a callback with an optional or unused parameter', () => {
    const scaled = (n, factor?) => (factor === undefined ? n : n * factor);
    const shifted = (n, by?) => {
      by ??= 1;
      return n + by;
    };
    const numbers = of('2', '1').map(JSON.parse).map(scaled).map(shifted);
    expect(numbers.map((n, _index) => n).toArray()).toEqual([3, 2]);
    expect(numbers.orderBy(asc(scaled)).toArray()).toEqual([2, 3]);
    expect(numbers.orderBy(bind(-1, (n, sign) => n * sign)).toArray()).toEqual([3, 2]);
  });

  test('a wrapper that hands on an index, or a callback that does without one', () => {
    const not = (test) => (row, i, all) => !test(row, i, all);
    const small = of(1, 2, 3).filter(not((n) => n > 2));
    expect(small.map((n, i) => n + (i ?? 0)).toArray()).toEqual([1, 2]);
    expect(small.map((n, twice) => (twice ? n * 2 : n)).toArray()).toEqual([1, 2]);
  });

  // What a factory returns, or what is assigned to `exports.name`, has no name, just like a callback written in place.
  test.each([
    '(row, i) => ((name) => name)(row.name, i)',
    '(row, i) => { const at = i; return at ?? row.name; }',
    '(row, index) => (index ? index.get(row.name) : row.name)',
    '(row, index) => (!index || index.has(row.name)) && row.name',
    '(row, index) => { if (index) return index + row.name; return row.name; }',
    '(row, index) => (Number.isInteger(index) ? index + row.name : row.name)',
    '(row, index) => (((value) => value == null)(index) ? row.name : index + row.name)',
    '(e,i)=>i?e.name.toUpperCase():e.name',
    '({name:e},i)=>e.slice(0,i)',
  ])('a nameless helper with an optional parameter: %s', (source) => {
    const helper = new Function(`return ${source}`)();
    expect(of({ name: 'a' }).map(helper).toArray()).toEqual(['a']);
  });

  test('counting a value that a test may leave missing', () => {
    expect(of(1, 2).collect(count((n) => n > 1 || null))).toBe(1);
  });
});

test('a query that is logged says how to run it', () => {
  expect(inspect({ rows })).toContain('toArray() gives its rows');
});
