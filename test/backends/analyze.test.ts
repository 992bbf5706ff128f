import { from, of, range } from 'quern';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

// The clock moves only when a callback says so, which makes every time exact.
let now = 0;
beforeEach(() => void vi.spyOn(performance, 'now').mockImplementation(() => now));
afterEach(() => void vi.restoreAllMocks());

const taking = (ms) => (value) => {
  now += ms;
  return value;
};

/** Rows in, rows out and time of each step below the terminal, inputs first. */
function figures(analysis) {
  const ofStep = ({ op, ran, rowsIn, rowsOut, ms, inputs }) => [
    ...inputs.flatMap(ofStep),
    ran ? [op, rowsIn, rowsOut, ms] : [op],
  ];
  return analysis.inputs.flatMap(ofStep);
}

it('counts the rows and time of each step', () => {
  const query = range(0, 10)
    .filter(taking(1))
    .flatMap((n) => taking(2)([n, n]))
    .limit(3);
  expect(figures(query.analyze())).toEqual([
    ['range', 3, 3, 0],
    ['filter', 3, 2, 3],
    ['flatMap', 2, 3, 4],
    ['limit', 3, 3, 0],
  ]);
});

it('charges a join for the keys of its right side', () => {
  const query = of(1).semiJoin([1, 2], { on: [taking(1), taking(10)] });
  expect(figures(query.analyze())).toEqual([
    ['of', 1, 1, 0],
    ['from', 2, 2, 0],
    ['semiJoin', 3, 1, 21],
  ]);
});

it('charges mapAsync for its calls, and a source for its waits', async () => {
  const later = (ms) => (value) => new Promise((resolve) => setImmediate(() => resolve(taking(ms)(value))));
  const query = from(async function* () {
    yield await later(1)('a');
    yield await later(1)('b');
  }).mapAsync(later(10));
  expect(figures(await query.analyze())).toEqual([
    ['from', 2, 2, 2],
    ['mapAsync', 2, 2, 20],
  ]);
});

it('tells a step that never started from one that got no rows', () => {
  const query = from([]).reversed().zip(of(1).reversed());
  expect(figures(query.analyze())).toEqual([
    ['from', 0, 0, 0],
    ['reversed', 0, 0, 0],
    ['of'],
    ['reversed'],
    ['zip', 0, 0, 0],
  ]);
});
