import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { field, WHOLE_ROW } from '../../planner/expr/expr.js';
import { factsOfCollector } from '../../planner/plan/collector-facts.js';
import * as kinds from '../../src/backends/catalog/collectors.js';
import { provideEverything } from '../../src/backends/catalog/everything.js';
import { createAccumulator } from '../../src/collectors/create.js';
import { createArguments } from '../expressions/arguments.js';
import { codeOf, missing, orderable, SEEDED, smallInteger } from '../values/arbitraries.js';

provideEverything();

const { args, param, callback, call } = createArguments();
const of = (name, ...path) => ({ name, of: field(...path) });
const nest = (name, by, downstream) => ({ name, by, downstream });
const toArray = { name: 'toArray' };
const joining = { name: 'joining', separator: param(','), prefix: param('<'), suffix: param('>') };
const subtracting = { name: 'reducing', reducer: callback((a, b) => a - b) };

function collect(spec, rows) {
  const accumulator = createAccumulator(spec, args);
  return accumulator.finish(rows.reduce((state, row) => accumulator.add(state, row), accumulator.create()));
}

function collectInParts(spec, parts) {
  const accumulator = createAccumulator(spec, args);
  const partials = parts.map((rows) => structuredClone(collect({ name: 'partial', downstream: spec }, rows)));
  return accumulator.finish(partials.reduce((state, later) => accumulator.merge(state, later), accumulator.create()));
}

describe('results', () => {
  test.each([
    [{ name: 'count' }, [null, 1], 2, 0],
    [of('countValues'), [null, NaN, 0], 2, 0],
    [of('countDistinct'), [[1], [1], null, NaN, NaN], 2, 0],
    [of('sum'), [0.1, null, 0.2, 0.3], 0.1 + 0.2 + 0.3, 0],
    [of('sumBigInt'), [2n ** 64n, null, 1n], 2n ** 64n + 1n, 0n],
    [of('average'), [1, undefined, 4], 2.5, undefined],
    [of('min'), [3, null, 0, -0, 8], 0, undefined],
    [of('min'), [new Date(NaN), 'b', 'a'], 'a', undefined],
    [of('max'), [NaN, 1, NaN], 1, undefined],
    [of('max'), [null, NaN], NaN, undefined],
    [of('first'), [null, 1], null, undefined],
    [of('last'), [1, null], null, undefined],
    [of('median'), [10, null, 9, 1, 100], 9.5, undefined],
    [of('median'), [-Infinity, 1], -Infinity, undefined],
    [{ ...of('quantile'), q: param(0.25) }, [40, 10, 20], 15, undefined],
    [{ ...of('quantile'), q: param(1) }, [1, Infinity], Infinity, undefined],
    [of('stdDev'), [1e9 + 1, 1e9 + 3, null, 1e9 + 5], 2, undefined],
    [of('stdDev'), [1], undefined, undefined],
    [of('summarize'), [1, null, 3], { count: 2, sum: 4, min: 1, max: 3, average: 2 }, { count: 0, sum: 0 }],
    [joining, ['', null, 1], '<,1>', '<>'],
    [subtracting, [10, 1, 2], 7, undefined],
    [{ ...subtracting, initial: { value: param(0) } }, [10, 1], -11, 0],
    [{ name: 'toSet' }, [null, undefined, [1], [1]], new Set([null, [1]]), new Set()],
    [nest('partitioningBy', WHOLE_ROW, toArray), [1, 0, 'a'], { true: [1, 'a'], false: [0] }, { true: [], false: [] }],
    [nest('flatMapping', WHOLE_ROW, toArray), [[1, 2], null, [3]], [1, 2, 3], []],
  ])('%# %j', (spec, rows, expected, ofNothing) => {
    expect(collect(spec, rows)).toEqual(expected);
    expect(collect(spec, [])).toEqual(ofNothing);
  });

  test('minBy and maxBy keep the first of equals, and a missing key loses', () => {
    const rows = [{ n: null }, { n: 1 }, { n: 2 }, { n: 1 }, { n: 2 }, {}];
    const chosen = (name, key) => rows.indexOf(collect({ name, keys: [{ by: field('n'), ...key }] }, rows));
    expect([chosen('minBy'), chosen('maxBy')]).toEqual([1, 2]);
    expect([chosen('minBy', { descending: true }), chosen('maxBy', { descending: true })]).toEqual([2, 1]);
    expect([chosen('minBy', { missingFirst: true }), chosen('maxBy', { missingFirst: true })]).toEqual([1, 2]);
    expect(chosen('maxBy', { comparator: callback((a, b) => (a ?? 0) - (b ?? 0)) })).toBe(2);
  });

  test('toMap refuses a repeated key, even across parts, unless it can merge', () => {
    const spec = { name: 'toMap', key: field('k'), value: field('v') };
    const rows = [{ k: [1] }, { k: [1], v: 2 }];
    expect(() => collect(spec, rows)).toThrow('toMap: the key [1] is repeated');
    expect(codeOf(() => collectInParts(spec, [[rows[0]], [rows[1]]]))).toBe('DUPLICATE_KEY');
    expect([...collect({ ...spec, merge: callback((...both) => both) }, rows)]).toEqual([[[1], [undefined, 2]]]);
  });

  test.each(['sum', 'sumBigInt', 'average', 'median', 'stdDev', 'summarize'])('%s shows what is no number', (name) => {
    expect(() => collect(of(name), ['12'])).toThrow(`${name}: "12" is not a`);
  });

  test('a single value without an order is refused', () => {
    expect(codeOf(() => collect(of('min'), [{}]))).toBe('NOT_ORDERABLE');
    expect(codeOf(() => collect({ name: 'maxBy', keys: [{ by: WHOLE_ROW }] }, [{}]))).toBe('NOT_ORDERABLE');
  });

  test('a part may be named __proto__', () => {
    const spec = { name: 'combine', parts: [{ name: '__proto__', value: toArray }] };
    expect(Object.entries(collect(spec, [1]))).toEqual([['__proto__', [1]]]);
  });

  test('a reducer gets the state and the row, and no this', () => {
    const reducer = vi.fn();
    collect({ name: 'reducing', reducer: callback(reducer) }, [1, 2]);
    expect([reducer.mock.calls, reducer.mock.contexts]).toEqual([[[1, 2]], [undefined]]);
  });
});

describe('every mergeable collector', () => {
  // An odd factor keeps simple fractions from lying halfway between two results.
  const round = callback((value) => value && Math.round(value * 617_031.7) + 0);
  const rounded = (downstream) => ({ name: 'andThen', downstream, finish: round });
  const specs = [
    ...['count', 'toArray'].map((name) => ({ name })),
    ...['sum', 'average', 'median', 'summarize'].map((name) => of(name, 'n')),
    ...['countValues', 'countDistinct', 'min', 'max', 'first', 'last', 'mode'].map((name) => of(name, 'key')),
    ...['minBy', 'maxBy'].map((name) => ({ name, keys: [{ by: field('n') }, { by: field('key'), descending: true }] })),
    { name: 'sumBigInt', of: call((row) => BigInt(row.n ?? 0)) },
    rounded(of('stdDev', 'n')),
    rounded(of('variance', 'n')),
    rounded({ name: 'correlation', x: field('id'), y: field('n') }),
    { ...of('quantile', 'n'), q: param(0.25) },
    { name: 'top', size: param(3), keys: [{ by: field('n') }] },
    { name: 'page', start: param(1), end: param(4) },
    { ...nest('pivoting', field('n'), of('sum', 'id')), cells: [0, 1].map((n) => ({ name: `${n}`, value: param(n) })) },
    nest(
      'mapping',
      call((row) => ({ id: row.id, even: row.id % 2 === 0 })),
      { name: 'describe' },
    ),
    { name: 'toMap', key: field('id'), value: field('n') },
    nest('mapping', field('key'), { name: 'toSet' }),
    nest('mapping', field('n'), joining),
    nest('filtering', field('n'), of('first', 'id')),
    nest(
      'flatMapping',
      call((row) => [row.n, row.id]),
      toArray,
    ),
    nest('groupingBy', field('key'), nest('partitioningBy', field('n'), of('countDistinct', 'n'))),
    nest('groupingBy', field('n'), of('min', 'key')),
  ];
  const everything = {
    name: 'combine',
    parts: specs.map((value, index) => ({ name: `${value.name} ${index}`, value })),
  };
  const someRows = fc
    .array(fc.record({ n: fc.oneof(smallInteger, missing), key: orderable }, { noNullPrototype: true }), {
      maxLength: 12,
    })
    .map((rows) => rows.map((row, id) => ({ ...row, id })));
  // Maps and sets as lists, so that their order counts.
  const listed = (result) => Object.values(result).map((value) => (value?.size === undefined ? value : [...value]));

  test('is among these', () => {
    const tried = JSON.stringify(everything);
    const untried = Object.values(kinds).filter(({ name }) => !tried.includes(`"name":"${name}"`));
    // A user's state merges only as the user says, and `partial` is how the test below sends a state.
    expect(untried.map(({ name }) => name).sort()).toEqual(['collector', 'partial', 'reducing']);
  });

  test('gives in parts what it gives in one pass', () => {
    fc.assert(
      fc.property(someRows, fc.nat(6), fc.nat(6), (rows, cut, length) => {
        const parts = [rows.slice(0, cut), rows.slice(cut, cut + length), rows.slice(cut + length)];
        expect(listed(collectInParts(everything, parts))).toEqual(listed(collect(everything, rows)));
      }),
      SEEDED,
    );
  });

  test('can finish after every row without disturbing a result', () => {
    expect(factsOfCollector(everything).finishesRepeatedly).toBe(true);
    fc.assert(
      fc.property(someRows, (rows) => {
        const accumulator = createAccumulator(everything, args, 'repeatedly');
        let state = accumulator.create();
        const results = rows.map((row) => {
          state = accumulator.add(state, row);
          return accumulator.finish(state);
        });
        expect(results).toEqual(rows.map((_, index) => collect(everything, rows.slice(0, index + 1))));
      }),
      { ...SEEDED, numRuns: 50 },
    );
  });
});

test('what could differ in parts has no merge', () => {
  const own = { name: 'collector', create: callback(() => 1), add: callback((product, n) => product * n) };
  const unmergeable = [
    own,
    subtracting,
    { name: 'toMap', key: WHOLE_ROW, value: WHOLE_ROW, merge: subtracting.reducer },
    nest('groupingBy', WHOLE_ROW, nest('partitioningBy', WHOLE_ROW, nest('mapping', WHOLE_ROW, subtracting))),
  ];
  expect(unmergeable.filter((spec) => createAccumulator(spec, args).merge !== undefined)).toEqual([]);
  expect(collectInParts({ ...own, merge: own.add, finish: callback(String) }, [[2, 3], [], [4]])).toBe('24');
});
