import assert from 'node:assert/strict';
import { bind, empty, from, gatherer, impure, of, range } from 'quern';
import { describe } from 'vitest';
import { always, assertRefusal, gives, refuses } from './modes.js';

describe('rows', () => {
  gives('filter takes what JavaScript calls true', () => of(0, 1, '', 'a', null, NaN).filter((value) => value), [
    1,
    'a',
  ]);
  gives('filter(Boolean) and map(Number)', () => of('1', '', '2').filter(Boolean).map(Number), [1, 2]);
  gives('map by a function', () => of(1, 2).map((n) => n * 10), [10, 20]);
  gives('map by a name, taken literally', () => of({ 'a.b': 1, a: { b: 2 } }).map('a.b'), [1]);
  gives('map by a path', () => of({ a: { b: 2 } }, { a: null }, {}).map(['a', 'b']), [2, undefined, undefined]);
  gives('a callback gets the row alone', () => of('10', '10', '10').map(Number.parseInt), [10, 10, 10]);
  gives('flatMap of any iterable', () => of([1], new Set([2]), 'ab', of(3)).flatMap((row) => row ?? []), [
    1,
    2,
    'a',
    'b',
    3,
  ]);
  gives('flatMap takes missing as empty', () => of({ xs: [[1]] }, { xs: null }, {}).flatMap('xs'), [[1]]);
  refuses(
    'flatMap of a number',
    (set) => set(of(7).flatMap((row) => row ?? [])).toArray(),
    'NOT_ITERABLE',
    /flatMap/,
    /7/,
  );
  gives('indexed counts the rows that reach it', () => of('a', 'b', 'c').skip(1).indexed(), [
    [0, 'b'],
    [1, 'c'],
  ]);
  gives('pipe', () => range(0, 9).pipe((query) => query.limit(2)), [0, 1]);
  gives('bind', () => of(1, 5).filter(bind({ least: 2 }, (n, { least }) => n >= least)), [5]);

  always('peek sees each row before the next is read', async (set) => {
    const seen = [];
    const query = of(1, 2)
      .peek((n) => seen.push(`a${n}`))
      .peek((n) => seen.push(`b${n}`));
    assert.deepEqual(await set(query).toArray(), [1, 2]);
    assert.deepEqual(seen, ['a1', 'b1', 'a2', 'b2']);
  });

  always('bind copies its values, and marked callbacks can still be called', async (set) => {
    const values = { add: 1 };
    const plus = bind(values, (n, { add }) => n + add);
    const query = set(of(1).map(plus));
    assert.deepEqual([plus(5), impure((n) => -n)(5)], [6, -5]);
    values.add = 100;
    assert.deepEqual(await query.toArray(), [2]);
  });

  always('a step leaves the query that it was added to as it was', async (set) => {
    const base = set(range(0, 3));
    const [head, tail] = [base.limit(1), base.skip(1)];
    assert.deepEqual([await head.toArray(), await tail.toArray(), await base.toArray()], [[0], [1, 2], [0, 1, 2]]);
  });
});

describe('slices', () => {
  gives('skip then limit', () => range(0, 9).skip(2).limit(3), [2, 3, 4]);
  gives('limit then skip', () => range(0, 9).limit(3).skip(2), [2]);
  gives('a run of both', () => from([0, 1, 2, 3, 4, 5, 6]).skip(1).limit(5).skip(2).limit(9).skip(1), [4, 5]);
  gives('skip past a limit', () => range(0, 9).limit(2).skip(5), []);
  gives('limit(Infinity)', () => of(1, 2).limit(Infinity), [1, 2]);
  gives('takeWhile', () => of(1, 2, 9, 1).takeWhile((n) => n < 5), [1, 2]);
  gives('dropWhile', () => of(1, 9, 2).dropWhile((n) => n < 5), [9, 2]);

  for (const step of ['limit', 'skip', 'chunk', 'sliding']) {
    always(`${step} refuses a bad size when it is built`, async () => {
      const sizes = [-1, 1.5, NaN, ...(step === 'chunk' || step === 'sliding' ? [0] : [])];
      for (const size of sizes)
        await assertRefusal(() => of(1)[step](size), 'BAD_SIZE', new RegExp(step), new RegExp(`${size}`));
    });
  }
});

describe('sets', () => {
  gives('distinct keeps the first of each', () => of(2, 1, 2, 3, 1).distinct(), [2, 1, 3]);
  gives(
    'distinct by two keys',
    () =>
      of([1, 1, 'a'], [1, 2, 'b'], [1, 1, 'c'])
        .distinct('0', (row) => row[1])
        .map('2'),
    ['a', 'b'],
  );
  gives('concat of queries and iterables', () => of(1).concat([2], empty(), new Set([3]), () => [4]), [1, 2, 3, 4]);
  gives('union', () => of(2, 1, 2).union([3, 1]), [2, 1, 3]);
  gives('intersect', () => of(3, 1, 3, 2).intersect([2, 3]), [3, 2]);
  gives('except', () => of({ a: 1 }, { a: 2 }, { a: 1 }).except([{ a: 2 }]), [{ a: 1 }]);
});

describe('sequences', () => {
  gives('chunk ends with a short one', () => range(0, 5).chunk(2), [[0, 1], [2, 3], [4]]);
  gives('chunk of nothing', () => empty().chunk(2), []);
  gives('chunk after a limit', () => range(0, 9).limit(3).chunk(2), [[0, 1], [2]]);
  gives('sliding', () => range(0, 4).sliding(3), [
    [0, 1, 2],
    [1, 2, 3],
  ]);
  gives('sliding gives full windows only', () => range(0, 2).sliding(3), []);
  gives('scan leaves out its initial value', () => of(1, 2, 3).scan((total, n) => total + n, 10), [11, 13, 16]);
  gives(
    'scan makes a fresh state for each run',
    () =>
      of(1, 2).scan(
        (all, n) => [...all, n],
        () => [],
      ),
    [[1], [1, 2]],
  );
  refuses('scan with an object that runs would share', () => of(1).scan((all) => all, []), 'BAD_ARGUMENT', /scan/);
  gives('zip stops with the right input', () => of(1, 2, 3).zip('ab'), [
    [1, 'a'],
    [2, 'b'],
  ]);
  gives('zip stops with the left input', () => of(1).zip(range(5, Infinity)), [[1, 5]]);

  const runs = gatherer({
    create: () => ({ run: [] }),
    *step(state, n) {
      if (state.run.length > 0 && state.run[0] !== n) yield state.run.splice(0);
      state.run.push(n);
    },
    finish: (state) => [state.run],
  });
  const untilFive = gatherer({
    create: () => ({ total: 0 }),
    step(state, n) {
      state.total += n;
      return [n];
    },
    done: (state) => state.total >= 5,
    finish: (state) => [`total ${state.total}`],
  });
  gives('gather with a state', () => of(1, 1, 2, 1).gather(runs), [[1, 1], [2], [1]]);
  gives('gather that stops its input, and still finishes', () => range(2, Infinity).gather(untilFive), [
    2,
    3,
    'total 5',
  ]);
  gives('gather without a state', () => of(1, 2).gather(gatherer({ step: (_, n) => [n, -n] })), [1, -1, 2, -2]);
});

describe('fields', () => {
  class Point {
    x = 1;
  }
  class Circle {
    radius = 1;
    get width() {
      return this.radius * 2;
    }
  }
  const frozen = () => of(Object.freeze({ a: 1, b: 2 }));

  gives('select gives every name', () => frozen().select('b', 'c'), [{ b: 2, c: undefined }]);
  gives('select reads a getter', () => of(new Circle()).select('width'), [{ width: 2 }]);
  gives('omit', () => frozen().omit('a', 'c'), [{ b: 2 }]);
  gives('rename', () => frozen().rename({ a: 'c' }), [{ c: 1, b: 2 }]);
  gives('rename can swap', () => frozen().rename({ a: 'b', b: 'a' }), [{ b: 1, a: 2 }]);
  gives('extend reads the input row', () => frozen().extend({ a: (row) => row.a + 10, c: 'a' }), [
    { a: 11, b: 2, c: 1 },
  ]);
  gives('extend copies an instance that has only data', () => of(new Point()).extend({ y: 'x' }), [{ x: 1, y: 1 }]);

  for (const [step, argument] of [
    ['extend', { c: 'a' }],
    ['omit', 'a'],
    ['rename', { a: 'c' }],
  ]) {
    always(`${step} refuses a row that it cannot copy`, async (set) => {
      for (const row of [5, null, new Map()]) {
        await assertRefusal(() => set(of(row)[step](argument)).toArray(), 'BAD_ROW', new RegExp(step), /map\(/);
      }
    });
  }
});

describe('any string is a name', () => {
  const withField = (name, value) => Object.fromEntries([[name, value]]);

  for (const name of ['__proto__', 'constructor', 'toString', '', '"]; throw 1; //', "'`$\\", '\n\u2028', '*/']) {
    always(JSON.stringify(name), async (set) => {
      const rows = set(of(withField(name, 2), {}, withField(name, 1)));
      const [one, two] = [withField(name, 1), withField(name, 2)];
      assert.deepEqual(await rows.map(name).toArray(), [2, undefined, 1]);
      assert.deepEqual(await rows.where(name, '=', null).toArray(), [{}]);
      assert.deepEqual(await rows.orderBy(name).select(name).toArray(), [one, two, withField(name, undefined)]);
      assert.deepEqual(await rows.omit(name).toArray(), [{}, {}, {}]);
      assert.deepEqual(await rows.rename(withField(name, 'n')).toArray(), [{ n: 2 }, {}, { n: 1 }]);
      assert.deepEqual(await set(of({ n: 1 }).rename({ n: name })).toArray(), [one]);
      assert.deepEqual(await set(of({}).extend(withField(name, () => one))).toArray(), [withField(name, one)]);
      const joined = rows.join([one], { on: withField(name, name), as: name });
      assert.deepEqual(await joined.toArray(), [withField(name, one)]);
    });
  }
});
