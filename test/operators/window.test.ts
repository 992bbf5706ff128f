import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { field } from '../../planner/expr/expr.js';
import { provideEverything } from '../../src/backends/catalog/everything.js';
import { createAccumulator } from '../../src/collectors/create.js';
import { windowColumns } from '../../src/operators/window/columns.js';
import { equals } from '../../src/values/equality.js';
import { isUnordered } from '../../src/values/order.js';
import { createArguments } from '../expressions/arguments.js';
import { codeOf, date, missing, orderable, SEEDED, smallInteger } from '../values/arbitraries.js';
import { compareByKey } from './naive-order.js';

provideEverything();

const { args, param, callback, call } = createArguments();
const over = (name, path) => ({ name: 'over', collector: { name, of: field(path) } });
const frameOf = (unit, before, after) => ({ unit, before: param(before), after: param(after) });
const pushId = callback((ids, row) => {
  ids.push(row.id);
  return ids;
});

const nest = (name, path, downstream) => ({ name, by: field(path), downstream });
const finishing = (finish) => (downstream) => ({ name: 'andThen', downstream, finish: callback(finish) });
const rounded = finishing((x) => (x === undefined ? x : Math.round(x * 617.031) + 0));
/** A map or set as a list, so that its order counts. */
const listed = finishing((entries) => [...entries]);
const ids = nest('mapping', 'id', { name: 'toArray' });
const everyKind = {
  name: 'combine',
  parts: [
    ...['count', 'countValues', 'sum', 'average', 'max', 'first', 'last', 'median', 'mode'].map((name) => ({
      name,
      of: field('n'),
    })),
    { name: 'minBy', keys: [{ by: field('n') }] },
    ids,
  ].map((value) => ({ name: value.name, value })),
};

const FUNCTIONS = [
  ...['rowNumber', 'rank', 'denseRank'].map((name) => ({ name })),
  ...[0, 1, 3, Infinity].flatMap((n) => ['lag', 'lead'].map((name) => ({ name, of: field('any'), offset: param(n) }))),
  ...['count', 'countValues', 'sum', 'average', 'median'].map((name) => over(name, 'n')),
  ...['min', 'max', 'first', 'last', 'countDistinct', 'mode'].map((name) => over(name, 'any')),
  over('min', 'n'),
  over('max', 'n'),
  ...[
    ...[0, 0.3, 1].map((q) => ({ name: 'quantile', q: param(q), of: field('n') })),
    ...['minBy', 'maxBy', 'top'].map((name) => ({ name, size: param(3), keys: [{ by: field('n') }] })),
    { name: 'summarize', of: field('id') },
    { name: 'sumBigInt', of: call((row) => BigInt(row.id)) },
    rounded({ name: 'variance', of: field('n') }),
    rounded({ name: 'correlation', x: field('id'), y: field('n') }),
    nest('mapping', 'id', { name: 'joining', separator: param(','), prefix: param('<'), suffix: param('>') }),
    listed(nest('mapping', 'any', { name: 'toSet' })),
    listed(nest('groupingBy', 'any', everyKind)),
    nest('filtering', 'side', everyKind),
    nest('partitioningBy', 'n', everyKind),
    {
      name: 'flatMapping',
      by: call((row) => Array(row.id % 3).fill(row)),
      downstream: { name: 'median', of: field('n') },
    },
    // Frames that a filter makes alike must not share an array that is then changed.
    { name: 'andThen', downstream: nest('filtering', 'side', ids), finish: callback((list) => list.reverse()) },
    { name: 'mapping', by: field('id'), downstream: { name: 'toArray' } },
    { name: 'reducing', reducer: pushId, initial: { make: callback(() => []) } },
    { name: 'reducing', reducer: callback((ids, row) => `${ids} ${row.id}`), initial: { value: param('') } },
    { name: 'collector', create: callback(() => []), add: pushId, finish: callback((ids) => ids.reverse().join()) },
  ].map((collector) => ({ name: 'over', collector })),
];

function compute(window, functions, rows) {
  const columns = functions.map((value) => ({ name: 'column', value }));
  const node = { op: 'window', step: 'window', partitionBy: [], orderBy: [], ...window, columns };
  return windowColumns(node, rows, args).map((column) => Array.from(column));
}

function naiveFrame({ frame, orderBy: [key] }, line, row) {
  if (frame === undefined) return line;
  const [before, after] = [args[frame.before.param], args[frame.after.param]];
  const here = line.indexOf(row);
  if (frame.unit === 'rows') return line.filter((_other, at) => at >= here - before && at <= here + after);
  return line.filter((other) => {
    if (isUnordered(row.key) || isUnordered(other.key)) return isUnordered(row.key) && isUnordered(other.key);
    if (other.key === row.key && !Number.isFinite(+row.key)) return true;
    const ahead = +other.key === +row.key ? 0 : (other.key - row.key) * (key.descending ? -1 : 1);
    return ahead >= -before && ahead <= after;
  });
}

function naiveValues(window, rows, row) {
  const compare = (a, b) => (window.orderBy[0] ? compareByKey(a.key, b.key, window.orderBy[0], args) : 0);
  const isPartner = (other) => window.partitionBy.every(({ path: [name] }) => equals(other[name], row[name]));
  const line = rows.filter(isPartner).sort(compare);
  const earlier = line.filter((other) => compare(other, row) < 0);
  const frame = naiveFrame(window, line, row);

  return FUNCTIONS.map((fn) => {
    if (fn.name === 'rowNumber') return line.indexOf(row) + 1;
    if (fn.name === 'rank') return earlier.length + 1;
    if (fn.name === 'denseRank')
      return earlier.filter((other, at) => at === 0 || compare(earlier[at - 1], other)).length + 1;
    if (fn.name !== 'over') return line[line.indexOf(row) + args[fn.offset.param] * (fn.name === 'lag' ? -1 : 1)]?.any;
    const accumulator = createAccumulator(fn.collector, args);
    return accumulator.finish(frame.reduce((state, other) => accumulator.add(state, other), accumulator.create()));
  });
}

test('every function over every frame is what its definition gives', () => {
  // Quarters add exactly, in any order.
  const quarters = fc.integer({ min: -40, max: 40 }).map((n) => n / 4);
  const numbers = fc.constantFrom(
    smallInteger,
    quarters,
    fc.oneof(smallInteger, missing),
    fc.oneof(missing, fc.constantFrom(NaN, Infinity, -Infinity, -0, 0, 1)),
  );
  const keys = fc.constantFrom(
    quarters,
    date,
    fc.oneof(smallInteger, missing, fc.constantFrom(NaN, Infinity, -Infinity)),
  );
  const someRows = fc.tuple(numbers, keys, fc.constantFrom(0, 1, 9, 25, 70)).chain(([n, key, size]) => {
    const row = fc.record({ n, key, any: orderable, side: fc.boolean(), group: fc.oneof(missing, date) });
    return fc.array(row, { minLength: size, maxLength: size });
  });
  const flag = fc.constantFrom(undefined, true);
  const distance = fc.constantFrom(-2, -1, 0, 1, 2, 35, Infinity);
  const windows = fc
    .record({
      partitionBy: fc.subarray([field('side'), field('group')]),
      orderBy: fc.array(fc.record({ by: fc.constant(field('key')), descending: flag, missingFirst: flag }), {
        maxLength: 1,
      }),
      frame: fc.option(
        fc
          .tuple(fc.constantFrom('rows', 'range'), distance, distance)
          .filter(([, before, after]) => before + after >= 0)
          .map((parts) => frameOf(...parts)),
        { nil: undefined },
      ),
    })
    .filter(({ frame, orderBy }) => frame?.unit !== 'range' || orderBy.length === 1);

  fc.assert(
    fc.property(windows, someRows, (window, fields) => {
      const rows = fields.map((row, id) => ({ ...row, id }));
      const columns = compute(window, FUNCTIONS, rows);
      expect(rows.map(({ id }) => columns.map((column) => column[id]))).toEqual(
        rows.map((row) => naiveValues(window, rows, row)),
      );
    }),
    { ...SEEDED, numRuns: 400 },
  );
});

test.each([6, 31, Infinity])('a sum with %d rows before adds exactly from left to right', (before) => {
  const values = Array.from({ length: 200 }, (_, n) => Math.sin(n) * 10 ** (n % 9));
  const [sums] = compute(
    { frame: frameOf('rows', before, 0) },
    [over('sum', 'n')],
    values.map((n) => ({ n })),
  );
  expect(sums).toEqual(
    values.map((_, at) => values.slice(Math.max(0, at - before), at + 1).reduce((a, b) => a + b, 0)),
  );
});

test.each([1e300, Infinity, NaN])('%d leaves no trace in a wide frame that has passed it', (outlier) => {
  const rows = Array.from({ length: 400 }, (_, at) => ({ n: at === 130 ? outlier : 0.5 }));
  const [sums] = compute({ frame: frameOf('rows', 99, 0) }, [over('sum', 'n')], rows);
  expect(new Set(sums.slice(130, 230))).toEqual(new Set([outlier]));
  expect(new Set(sums.slice(230))).toEqual(new Set([50]));
});

test('keys and values are computed once for each row, whatever the frame', () => {
  const rows = Array.from({ length: 100 }, (_, n) => n);
  const [partition, key, value] = [vi.fn((n) => n % 2), vi.fn((n) => -n), vi.fn((n) => n)];
  const window = { partitionBy: [call(partition)], orderBy: [{ by: call(key) }], frame: frameOf('range', 30, 30) };
  compute(window, [{ name: 'rank' }, { name: 'over', collector: { name: 'max', of: call(value) } }], rows);
  expect([partition, key, value].map((fn) => fn.mock.calls.length)).toEqual([100, 100, 100]);
});

test.each([
  [Infinity, 0],
  [0, Infinity],
  [-1, Infinity],
  [200, 200],
])('rows: [%d, %d] reads each row a few times at most', (before, after) => {
  const rows = Array.from({ length: 1000 }, (_, n) => n);
  const read = vi.fn((n) => n % 7);
  const of = call(read);
  const leaves = [
    ...['median', 'mode', 'countDistinct', 'variance', 'summarize', 'first'].map((name) => ({ name, of })),
    { name: 'correlation', x: of, y: field() },
    ...['minBy', 'top'].map((name) => ({ name, size: param(2), keys: [{ by: of }] })),
    { name: 'mapping', by: of, downstream: { name: 'toSet' } },
  ];
  const nested = ['filtering', 'partitioningBy', 'groupingBy', 'mapping'].flatMap((name) =>
    leaves.map((downstream) => ({ name, by: of, downstream })),
  );
  for (const collector of [...leaves, ...nested]) {
    read.mockClear();
    compute({ frame: frameOf('rows', before, after) }, [{ name: 'over', collector }], rows);
    // The last frames of each group are narrow, and those are read afresh.
    expect(read.mock.calls.length).toBeLessThan(35 * rows.length);
  }
});

test('a row that is in no frame is not read', () => {
  const rows = [{ n: 1 }, { n: 2 }, { n: 'no number' }];
  expect(compute({ frame: frameOf('rows', 2, -1) }, [over('sum', 'n'), over('median', 'n')], rows)).toEqual([
    [0, 1, 3],
    [undefined, 1, 1.5],
  ]);
});

test('a growing frame adds each row once', () => {
  const reducer = vi.fn((total, n) => total + n);
  const running = { name: 'over', collector: { name: 'reducing', reducer: callback(reducer) } };
  expect(compute({ frame: frameOf('rows', Infinity, 0) }, [running], [1, 2, 3, 4])).toEqual([[1, 3, 6, 10]]);
  expect(reducer).toHaveBeenCalledTimes(3);
});

test('a range frame refuses keys that it cannot measure', () => {
  const measure = (rows, orderBy = [{ by: field() }]) =>
    compute({ orderBy, frame: frameOf('range', 1, 1) }, [over('count')], rows);
  expect(() => measure(['2024-03-10'])).toThrow('window: a range frame cannot measure "2024-03-10"');
  expect(codeOf(() => measure([1, new Date(1)]))).toBe('NOT_A_NUMBER');
  expect(codeOf(() => measure([1], []))).toBe('BAD_ARGUMENT');
});
