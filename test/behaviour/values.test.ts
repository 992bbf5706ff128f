import assert from 'node:assert/strict';
import { asc, comparing, desc, from, of } from 'quern';
import { describe } from 'vitest';
import { always, gives, refuses } from './modes.js';

const day = (time) => new Date(time);

describe('equality', () => {
  class Box {}
  const box = new Box();

  gives('primitives as in a Map', () => of(NaN, NaN, -0, 0, 1, '1', 1n, true).distinct(), [NaN, -0, 1, '1', 1n, true]);
  gives('missing values are one', () => of(null, undefined, 0, '').distinct(), [null, 0, '']);
  gives('a missing field is an absent one', () => of({ a: null }, {}, { b: undefined }).distinct(), [{ a: null }]);
  gives('dates by time', () => of(day(1), day(1), 1, day(2)).distinct(), [day(1), 1, day(2)]);
  gives('arrays by content', () => of([1, [2]], [1, [2]], [1, 2], '1,2', [1]).distinct(), [
    [1, [2]],
    [1, 2],
    '1,2',
    [1],
  ]);
  gives('objects in any key order', () => of({ a: 1, b: [2] }, { b: [2], a: 1 }, { a: 1 }).distinct(), [
    { a: 1, b: [2] },
    { a: 1 },
  ]);
  gives(
    'other objects by identity',
    () =>
      of(box, new Box(), box, {})
        .distinct()
        .map((row) => row === box),
    [true, false, false],
  );
  gives('keys do not run together', () => of(['a,b', 'c'], ['a', 'b,c']).distinct('0', '1').map('0'), ['a,b', 'a']);
});

describe('order', () => {
  const ids = (query) => query.map('id');
  const scores = () => from([2, null, 1, NaN, 2, undefined].map((score, id) => ({ id, score })));

  gives('numbers and bigints by value', () => of(10, 9n, -1, 2.5).sorted(), [-1, 2.5, 9n, 10]);
  gives('strings by UTF-16 unit', () => of('a', '\uffff', 'B', '😀', '10', '9').sorted(), [
    '10',
    '9',
    'B',
    'a',
    '😀',
    '\uffff',
  ]);
  gives(
    'strings by a collator',
    () => of('b', 'C', 'a').orderBy(asc((s) => s, { collator: new Intl.Collator('en') })),
    ['a', 'b', 'C'],
  );
  gives('arrays item by item', () => of([2], [1, 10], [1, 9], [1], []).sorted(), [[], [1], [1, 9], [1, 10], [2]]);
  gives('mixed types', () => of([0], day(0), 'a', 5, true, null, false).sorted(), [
    false,
    true,
    5,
    'a',
    day(0),
    [0],
    null,
  ]);
  gives('a comparator', () => of(1, 3, 2).sorted((a, b) => b - a), [3, 2, 1]);
  gives('missing and NaN tie, last', () => ids(scores().orderBy('score')), [2, 0, 4, 1, 3, 5]);
  gives('and last when descending', () => ids(scores().orderBy(desc('score'))), [0, 4, 2, 1, 3, 5]);
  gives('or first', () => ids(scores().orderBy(desc('score', { missing: 'first' }))), [1, 3, 5, 0, 4, 2]);
  gives('an invalid date is last', () => of(day(NaN), day(5), day(1)).sorted().map(Number), [1, 5, NaN]);
  gives('later keys settle ties', () => ids(scores().orderBy('score', desc('id'))), [2, 4, 0, 5, 3, 1]);
  gives(
    'comparing as a key',
    () =>
      ids(
        scores().orderBy(
          comparing((a, b) => (a.id % 2) - (b.id % 2)),
          desc('id'),
        ),
      ),
    [4, 2, 0, 5, 3, 1],
  );
  gives(
    'a second sort keeps the first for its ties',
    () => ids(scores().orderBy(desc('id')).orderBy('score')),
    [2, 4, 0, 5, 3, 1],
  );
  gives('a page of a sort', () => ids(scores().orderBy('score').skip(1).limit(3)), [0, 4, 1]);
  gives('reversed', () => of(1, 3, 2).reversed(), [2, 3, 1]);
  refuses('a plain object has no order', (set) => set(of({ a: 1 }, { a: 2 }).sorted()).toArray(), 'NOT_ORDERABLE');

  always('sorting leaves the source as it was', async (set) => {
    const rows = [2, 3, 1];
    await set(from(rows).sorted()).toArray();
    await set(from(rows).reversed()).toArray();
    assert.deepEqual(rows, [2, 3, 1]);
  });
});

describe('where', () => {
  const VALUES = [1, 2, 3n, '2', 'ab', null, undefined, NaN, day(2), [1, 2]];
  const allBut = (...left) => VALUES.filter((value) => !left.includes(value));
  const where = (...condition) =>
    from(VALUES.map((v) => ({ v })))
      .where(...condition)
      .map('v');

  for (const [title, operator, operand, expected] of [
    ['a number', '=', 2, [2]],
    ['null', '=', null, [null, undefined]],
    ['NaN', '=', NaN, [NaN]],
    ['a date', '=', day(2), [day(2)]],
    ['an array', '=', [1, 2], [[1, 2]]],
    ['a number', '!=', 2, allBut(2)],
    ['null', '!=', null, allBut(null, undefined)],
    ['a number', '<', 2, [1]],
    ['a number', '<=', 2, [1, 2]],
    ['a number', '>', 1, [2, 3n]],
    ['text', '>=', '2', ['2', 'ab']],
    ['a date', '>', day(1), [day(2)]],
    ['NaN', '<', NaN, []],
    ['an array', 'in', [1, 'ab', day(2)], [1, 'ab', day(2)]],
    ['a Set with null', 'in', new Set([null, NaN]), [null, undefined, NaN]],
    ['nothing', 'in', [], []],
    ['an array', 'not in', [1, 2], allBut(1, 2)],
    ['two numbers', 'between', [2, 3], [2, 3n]],
    ['text', 'startsWith', 'a', ['ab']],
    ['text', 'endsWith', '2', ['2']],
    ['text', 'includes', 'b', ['ab']],
    ['an item', 'includes', 2, [[1, 2]]],
  ]) {
    gives(`${operator} ${title}`, () => where('v', operator, operand), expected);
  }

  gives('a function as the subject', () => where((row) => typeof row.v, '=', 'bigint'), [3n]);
  gives('a path as the subject', () => where(['v', 'length'], '=', 2), ['ab', [1, 2]]);
  gives('not is a plain negation', () => where({ not: ['v', '>', 1] }), allBut(2, 3n));
  gives(
    'and inside or',
    () =>
      where({
        or: [
          ['v', '=', 'ab'],
          {
            and: [
              ['v', '>', 1],
              ['v', '<', 3],
            ],
          },
        ],
      }),
    [2, 'ab'],
  );
  gives('an empty and', () => where({ and: [] }), VALUES);
  gives('an empty or', () => where({ or: [] }), []);
  gives('no condition', () => where(undefined), VALUES);
  refuses('undefined as the value', () => where('v', '=', undefined), 'BAD_CONDITION', /null/);
  refuses('an unknown operator', () => where('v', '==', 1), 'BAD_CONDITION', /==/);

  always('a condition is copied when the step is built', async (set) => {
    const [list, date] = [[1], day(2)];
    const query = set(
      where({
        or: [
          ['v', 'in', list],
          ['v', '=', date],
        ],
      }),
    );
    list.push(2);
    date.setTime(9);
    assert.deepEqual(await query.toArray(), [1, day(2)]);
  });
});
