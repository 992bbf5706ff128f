// Queries that tempt a planner or a cache into a wrong answer. Many are faults that similar libraries have had.
import assert from 'node:assert/strict';
import { asc, bind, count, desc, from, groupingBy, impure, joining, lag, of, quantile, range, sum } from 'quern';
import { describe } from 'vitest';
import { always, gives, loopOver, onArrays, returns } from './modes.js';
import { cursor, endless } from './probes.js';

function strictNumber(text) {
  if (!/^\d+$/.test(text)) throw new RangeError(`not a number: ${text}`);
  return Number(text);
}

describe('a step stays where moving it would change the rows', () => {
  gives(
    'a filter after the top two',
    () =>
      of(40, 10, 30, 20)
        .sorted()
        .limit(2)
        .filter((n) => n > 10),
    [20],
  );
  gives(
    'a limit inside a concat',
    () =>
      of('a')
        .concat(['b'])
        .concat(of('c').concat(['d']).limit(1)),
    ['a', 'b', 'c'],
  );
  gives(
    'a limit before a flatMap',
    () =>
      of([7, 8], [9])
        .limit(1)
        .flatMap((row) => row ?? []),
    [7, 8],
  );
  gives('ties in the top two', () => from('abc').orderBy('length').limit(2), ['a', 'b']);

  const unmatched = () => of({ id: 1 }, { id: 2 }).leftJoin([{ id: 2 }], { on: { id: 'id' }, as: 'right' });
  gives('a where for an unmatched row', () => unmatched().where('right', '=', null).map('id'), [1]);
  gives(
    'a filter for an unmatched row',
    () =>
      unmatched()
        .filter((row) => !row.right)
        .map('id'),
    [1],
  );

  const firsts = () => of({ k: 1, v: 0 }, { k: 1, v: 9 }).distinct('k');
  gives('a where after distinct by another field', () => firsts().where('v', '=', 9), []);
  gives(
    'a filter that tells apart what distinct does not',
    () =>
      of({ k: null }, {})
        .distinct('k')
        .filter((row) => row.k === undefined),
    [],
  );
  gives(
    'a false filter after an aggregate',
    () =>
      of(1, 2)
        .aggregate({ n: count() })
        .filter(() => false),
    [],
  );
  gives('a false where after an aggregate', () => of(1, 2).aggregate({ n: count() }).where({ or: [] }), []);
  gives(
    'a field that a later spread replaces',
    () =>
      of({ a: 1 }, {})
        .map((row) => ({ a: 5, ...row }))
        .filter((row) => row.a === 5),
    [{ a: 5 }],
  );

  const reusing = () => from(cursor([{ x: 3 }, { x: 1 }, { x: 2 }, { x: 9 }]));
  gives(
    'a copy of a reused row, before the top two',
    () =>
      reusing()
        .map((row) => ({ x: row.x }))
        .orderBy('x')
        .limit(2),
    [{ x: 1 }, { x: 2 }],
  );
  gives('a select of a reused row, before the top two', () => reusing().select('x').orderBy('x').limit(2), [
    { x: 1 },
    { x: 2 },
  ]);

  gives('a shadowed global', () => {
    // biome-ignore lint/suspicious/noShadowRestrictedNames: the planner must not take it for the real one.
    const JSON = { parse: () => 7 };
    return of({ s: '1' })
      .map((row) => ({ n: JSON.parse(row.s) }))
      .filter((row) => row.n === 7);
  }, [{ n: 7 }]);
});

describe('no new errors', () => {
  gives(
    'a predicate stays behind its guard',
    () =>
      of('7', 'x')
        .filter((s) => /^\d+$/.test(s))
        .filter((s) => strictNumber(s) === 7),
    ['7'],
  );

  const joined = (ids) =>
    of({ id: 1, s: '7' }, { id: 2, s: 'x' })
      .join(ids, { on: ['id', (id) => id], as: 'match' })
      .filter((row) => strictNumber(row.s) === 7)
      .map('id');
  gives('a join may be the guard', () => joined([1]), [1]);
  returns(
    'and so may stopping after a sort',
    (set) => set(of('x', '7').sorted()).find((s) => strictNumber(s) === 7),
    '7',
  );
  always('a row that does reach the predicate still throws', (set) =>
    assert.rejects(async () => set(joined([1, 2])).toArray(), RangeError),
  );
});

describe('an impure step sees the rows that it would as written', () => {
  always('find after a sort', async (set) => {
    const seen = [];
    assert.equal(await set(of(3, 2, 1).sorted()).find((n) => seen.push(n)), 1);
    assert.deepEqual(seen, [1]);
  });

  always('a filter that remembers', async (set) => {
    const seen = new Set();
    const newest = of({ id: 1, at: 1 }, { id: 2, at: 2 }, { id: 1, at: 3 })
      .orderBy(desc('at'))
      .filter((row) => !seen.has(row.id) && seen.add(row.id));
    assert.deepEqual(await set(newest).toArray(), [
      { id: 1, at: 3 },
      { id: 2, at: 2 },
    ]);
  });

  always('a map under count, skip and a filter', async (set) => {
    let calls = 0;
    const query = range(0, 4)
      .map((n) => ({ n, call: calls++ }))
      .skip(1)
      .filter((row) => row.n > 2);
    assert.deepEqual([await set(query).count(), calls], [1, 4]);
  });

  always('a key marked impure, once for each row', async (set) => {
    const seen = [];
    const remember = (n) => seen.push(n) && n;
    assert.equal(await set(of(3, 1, 2).orderBy(impure((n) => remember(n)))).count(), 3);
    assert.deepEqual(seen, [3, 1, 2]);
  });

  const bump = (row) => row.visits++;
  for (const [title, visit] of [
    ['marked impure', impure((row) => bump(row))],
    ['that cannot be read', bump.bind(null)],
    [
      'that discards a result',
      (row) => {
        bump(row);
      },
    ],
  ]) {
    onArrays(`a hidden change to a row that comes again, by a callback ${title}`, async (set) => {
      const row = { key: 1, visits: 0 };
      assert.equal(await set(of(row, row).orderBy('key').where('visits', '<', 1).peek(visit)).count(), 1);
    });
  }

  onArrays('a row that comes again after the loop changed it', async (set) => {
    const row = { key: 1, visits: 0 };
    for await (const each of set(of(row, row).orderBy('key').where('visits', '<', 1))) bump(each);
    assert.equal(row.visits, 1);
  });

  always('a filter on a variable that the loop changes', async (set) => {
    let least = 0;
    const rows = [];
    for await (const n of set(
      of(4, 1, 3, 2)
        .sorted()
        .filter((n) => n > least),
    )) {
      rows.push(n);
      least = n + 1;
    }
    assert.deepEqual(rows, [1, 3]);
  });
});

describe('stopping', () => {
  gives(
    'an endless flatMap under a limit',
    () =>
      of(0)
        .flatMap(() => endless())
        .limit(2),
    [0, 1],
  );

  always('an endless flatMap under a loop that breaks', async (set, mode) => {
    assert.deepEqual(await loopOver(set(of(0).flatMap(() => endless())), mode, 2), [0, 1]);
  });

  always('zip closes the longer generator', async (set) => {
    let closes = 0;
    function* long() {
      try {
        yield* 'abcdef';
      } finally {
        closes++;
      }
    }
    assert.deepEqual([await set(of(1).zip(long())).toArray(), closes], [[[1, 'a']], 1]);
  });
});

describe('awkward keys', () => {
  for (const [title, keys, sizes] of [
    ['bigints', [5n, 5n, 6n], [2, 1]],
    ['NaN', [NaN, 1, NaN], [2, 1]],
    ['both zeros', [0, -0], [2]],
    ['equal dates', [new Date(0), new Date(0)], [2]],
    ["names of Object's", ['valueOf', '__proto__'], [1, 1]],
  ]) {
    always(title, async (set) => {
      const rows = set(from(keys));
      assert.deepEqual(
        await rows
          .groupBy({ key: (key) => key })
          .aggregate({ size: count() })
          .map('size')
          .toArray(),
        sizes,
      );
      assert.deepEqual([...(await rows.collect(groupingBy((key) => key, count()))).values()], sizes);
      assert.deepEqual(Object.keys(Object.prototype), []);
    });
  }

  returns('a minimum of 0', (set) => set(of(3, 0, 8)).min(), 0);
});

describe('queries of one shape share no values', () => {
  const rows = () => from([1, 2, 3, 4].map((n) => ({ n })));
  const above = (least) => (row) => row.n > least;
  const collator = (numeric) => new Intl.Collator('en', { numeric });

  for (const [title, build, ...cases] of [
    [
      'a captured value',
      (k) =>
        rows()
          .map((row) => ({ n: row.n, m: row.n * k }))
          .filter((row) => row.n > k)
          .map('m'),
      [1, [2, 3, 4]],
      [3, [12]],
    ],
    ['a captured function', (f) => of(4).map((n) => f(n)), [Math.sqrt, [2]], [String, ['4']]],
    [
      'a captured name',
      (name) =>
        of({ a: 1, b: 2 })
          .map((row) => ({ [name]: row[name] }))
          .where('a', '=', 1),
      ['a', [{ a: 1 }]],
      ['b', []],
    ],
    [
      'one text twice in a query',
      ([j, k]) => rows().filter(above(j)).skip(1).filter(above(k)).map('n'),
      [
        [0, 0],
        [2, 3, 4],
      ],
      [
        [0, 2],
        [3, 4],
      ],
      [[2, 0], [4]],
    ],
    ['native functions, whose texts are alike', (f) => of(-4).map(f.bind(null)), [Math.abs, [4]], [Math.sign, [-1]]],
    ['the real globals', (f) => of('0').map(f), [Number, [0]], [Boolean, [true]], [String, ['0']]],
    [
      'bound values',
      (k) => rows().filter(bind({ k }, (row, given) => row.n === given.k)),
      [1, [{ n: 1 }]],
      [2, [{ n: 2 }]],
    ],
    [
      'limits',
      ([s, l]) => rows().orderBy(desc('n')).skip(s).limit(l).map('n'),
      [[0, 0], []],
      [
        [1, 2],
        [3, 2],
      ],
      [
        [2, Infinity],
        [2, 1],
      ],
    ],
    [
      'fused limits',
      ([j, k]) => range(0, 9).limit(j).limit(k),
      [[1, 2], [0]],
      [
        [3, 2],
        [0, 1],
      ],
    ],
    [
      'operands of any type',
      (v) => of({ v: 1 }, { v: '1' }, {}, { v: [1] }).where('v', '=', v),
      [1, [{ v: 1 }]],
      [null, [{}]],
      [[1], [{ v: [1] }]],
      ['1', [{ v: '1' }]],
    ],
    [
      'bounds that contradict or do not',
      (k) => rows().where('n', '>', 2).where('n', '<', k).map('n'),
      [1, []],
      [4, [3]],
      ['4', []],
    ],
    [
      'equalities that contradict or do not',
      (k) => rows().where('n', '=', 2).where('n', '=', k).map('n'),
      [1, []],
      [2, [2]],
    ],
    ['lists', (list) => rows().where('n', 'in', list).map('n'), [[], []], [[2], [2]], [new Set([4, 1]), [1, 4]]],
    [
      'an operand that rejects missing or does not',
      (list) =>
        rows()
          .limit(2)
          .leftJoin([{ n: 1 }], { on: { n: 'n' }, as: 'r' })
          .where(['r', 'n'], 'in', list)
          .map('n'),
      [[1], [1]],
      [[null], [2]],
    ],
    ['ranges', (end) => range(0, end).skip(1), [2, [1]], [3, [1, 2]]],
    ['kinds of source', (source) => from(source).skip(1), [[1, 2], [2]], [new Set([3, 4]), [4]], ['ab', ['b']]],
    ['sizes', (size) => range(0, 2).chunk(size), [1, [[0], [1]]], [2, [[0, 1]]]],
    ['initial values', (start) => of(1).scan((total, n) => total + n, start), [1, [2]], ['a', ['a1']], [() => 5, [6]]],
    [
      'collators',
      (numeric) => of('10', '9').orderBy(asc(String, { collator: collator(numeric) })),
      [true, ['9', '10']],
      [false, ['10', '9']],
    ],
    [
      'collector settings',
      ([q, mark]) => of(0, 4).aggregate({ q: quantile(q), text: joining(mark) }),
      [[0, '-'], [{ q: 0, text: '0-4' }]],
      [[0.5, '+'], [{ q: 2, text: '0+4' }]],
    ],
    [
      'frames and offsets',
      (k) =>
        rows()
          .window({ rows: [k, 0] }, { s: sum('n'), l: lag('n', k) })
          .skip(3),
      [1, [{ n: 4, s: 7, l: 3 }]],
      [2, [{ n: 4, s: 9, l: 2 }]],
    ],
  ]) {
    always(title, async (set) => {
      for (const [value, expected] of [...cases, ...cases])
        assert.deepEqual(await set(build(value)).toArray(), expected);
    });
  }

  always('a captured variable is read at each run', async (set) => {
    let least = 0;
    const query = set(rows().filter((row) => row.n > least));
    assert.equal(await query.count(), 4);
    least = 3;
    assert.equal(await query.count(), 1);
  });

  always('a query that runs its own shape inside a callback', async (set, { optimize, compile }) => {
    const triangle = (size) => range(0, size).map((n) => 1 + triangle(n).options({ optimize, compile }).sum());
    assert.deepEqual(await set(triangle(4)).toArray(), [1, 2, 4, 8]);
  });
});
