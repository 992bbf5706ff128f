import assert from 'node:assert/strict';
import { empty, from, generate, iterate, of, range, rangeClosed } from 'quern';
import { describe } from 'vitest';
import { always, assertRefusal, gives, refuses, returns } from './modes.js';
import { counted } from './probes.js';

function* oneAndTwo() {
  yield 1;
  yield 2;
}

describe('from', () => {
  gives('an array', () => from([1, null, undefined]), [1, null, undefined]);
  gives('an array with holes', () => from(new Array(2)), [undefined, undefined]);
  gives('a typed array', () => from(new Int8Array([3, -1, 5])).skip(1), [-1, 5]);
  gives('a Set', () => from(new Set('abba')), ['a', 'b']);
  gives('a Map', () => from(new Map([['k', 1]])), [['k', 1]]);
  gives('a string, by code point', () => from('a😀'), ['a', '😀']);
  gives('a generator function', () => from(oneAndTwo), [1, 2]);
  gives('another query', () => from(of(1, 2).map((n) => n * 2)).limit(1), [2]);
  gives(
    'an array with an iterator of its own',
    () => from(Object.assign([7, 8, 9], { [Symbol.iterator]: oneAndTwo })).skip(1),
    [2],
  );
  returns(
    'counts such an array by its iterator',
    (set) => set(from(Object.assign([7], { [Symbol.iterator]: oneAndTwo }))).count(),
    2,
  );

  for (const bad of [null, undefined, 5, { length: 1 }])
    refuses(`refuses ${JSON.stringify(bad)}`, () => from(bad), 'BAD_SOURCE', /from/);
  refuses('refuses a function that gives no rows', (set) => set(from(() => 5)).toArray(), 'BAD_SOURCE', /5/);

  always('sees the source as it is at each run', async (set) => {
    const rows = [1];
    const query = set(from(rows).skip(1));
    assert.equal(await query.count(), 0);
    rows.push(2, 3);
    assert.deepEqual([await query.count(), await query.toArray()], [2, [2, 3]]);
  });

  always('calls a source function once for each run', async (set) => {
    let calls = 0;
    const query = set(from(() => [++calls]));
    query.explain();
    assert.deepEqual([calls, await query.toArray(), await query.toArray()], [0, [1], [2]]);
  });

  always('reads nothing while a query is built or explained', (set) => {
    const [left, right] = [counted([{ k: 1 }]), counted([{ k: 1 }])];
    const query = set(
      from(left)
        .join(right, { on: { k: 'k' }, as: 'r' })
        .orderBy('k'),
    );
    query.explain();
    query.plan();
    assert.deepEqual([left.pulls, right.pulls], [0, 0]);
  });
});

describe('a one-shot source', () => {
  always('is refused the second time, with the fix', async (set) => {
    const query = set(from(oneAndTwo()));
    assert.deepEqual(await query.toArray(), [1, 2]);
    await assertRefusal(() => query.toArray(), 'SOURCE_CONSUMED', /function|=>/);
  });

  always('is refused after an early exit, through another query on it', async (set) => {
    const source = from(oneAndTwo());
    assert.equal(await set(source).first(), 1);
    await assertRefusal(() => set(source.map((n) => n + 1)).count(), 'SOURCE_CONSUMED');
  });

  always('is refused the second time as a second input', async (set) => {
    const query = set(of(0).concat(oneAndTwo()));
    assert.deepEqual(await query.toArray(), [0, 1, 2]);
    await assertRefusal(() => query.toArray(), 'SOURCE_CONSUMED');
  });

  always('is refused when one query reads it twice', (set) => {
    const source = from(oneAndTwo());
    return assertRefusal(() => set(source.concat(source)).toArray(), 'SOURCE_CONSUMED');
  });

  always("includes a Map's values()", async (set) => {
    const query = set(from(new Map([[1, 2]]).values()));
    assert.deepEqual(await query.toArray(), [2]);
    await assertRefusal(() => query.toArray(), 'SOURCE_CONSUMED');
  });
});

describe('fixed and computed rows', () => {
  gives('of', () => of([1], 'a'), [[1], 'a']);
  gives('empty', () => empty(), []);
  gives('range', () => range(2, 5), [2, 3, 4]);
  gives('range downwards', () => range(5, 0, -2), [5, 3, 1]);
  gives('range that ends before it starts', () => range(5, 0), []);
  gives('range does not add up rounding errors', () => range(0, 2, 0.1).skip(10).limit(1), [1]);
  gives('range without an end', () => range(0, Infinity).skip(2).limit(2), [2, 3]);
  gives('a huge range is never made', () => range(0, 1e15).limit(2), [0, 1]);
  gives('rangeClosed', () => rangeClosed(1, 7, 3), [1, 4, 7]);
  gives('rangeClosed of one', () => rangeClosed(3, 3), [3]);
  returns('count of a sliced range', (set) => set(range(0, 10, 3).skip(1).limit(7)).count(), 3);
  refuses('range with a step of 0', () => range(0, 1, 0), 'BAD_ARGUMENT', /range/);
  gives('iterate', () => iterate(1, (n) => n * 2).limit(4), [1, 2, 4, 8]);
  gives('iterate while', () => iterate(1, (n) => n * 3, { while: (n) => n < 10 }), [1, 3, 9]);
  gives('iterate whose seed fails the test', () => iterate(1, (n) => n, { while: (n) => n < 0 }), []);

  always('iterate and generate compute no row that is not needed', async (set) => {
    let calls = 0;
    assert.deepEqual(await set(generate(() => ++calls).limit(2)).toArray(), [1, 2]);
    assert.deepEqual(await set(iterate(0, () => ++calls).limit(2)).toArray(), [0, 3]);
    assert.equal(calls, 3);
  });
});

describe('an iterator whose next is a getter', () => {
  function withGetter(protocol: symbol) {
    const source = {
      reads: 0,
      [protocol]: () => ({
        given: 0,
        get next() {
          source.reads++;
          return function () {
            return { done: this.given === 3, value: ++this.given };
          };
        },
      }),
    };
    return source;
  }

  for (const [kind, protocol] of [
    ['sync', Symbol.iterator],
    ['async', Symbol.asyncIterator],
  ] as const) {
    always(`has it read once as a ${kind} source`, async (set) => {
      const source = withGetter(protocol);
      assert.deepEqual(await set(from(source)).toArray(), [1, 2, 3]);
      assert.equal(source.reads, 1);
    });

    always(`has it read once as the ${kind} items of flatMap`, async (set) => {
      const items = withGetter(protocol);
      const outer = kind === 'async' ? of(0).toAsync() : of(0);
      assert.deepEqual(await set(outer.flatMap(() => items)).toArray(), [1, 2, 3]);
      assert.equal(items.reads, 1);
    });
  }
});
