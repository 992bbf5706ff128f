import fc from 'fast-check';
import { empty, generate, iterate, range, rangeClosed } from 'quern';
import { expect, test } from 'vitest';

test('a range holds exactly the values of start + i * step that come before its end', () => {
  const hundredths = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
  const offset = fc.constantFrom(0, 1e6, 1e15);
  const stride = hundredths.filter((step) => step !== 0);
  const property = fc.property(offset, hundredths, hundredths, stride, fc.boolean(), (base, from, to, step, closed) => {
    const [start, end] = [base + from, base + to];
    const inside = (value) => (step > 0 ? value < end : value > end) || (closed && value === end);
    const expected = [];
    while (inside(start + expected.length * step)) expected.push(start + expected.length * step);
    const query = (closed ? rangeClosed : range)(start, end, step);
    expect(query.toArray()).toEqual(expected);
    expect(query.count()).toBe(expected.length);
  });
  fc.assert(property, { seed: 1, numRuns: 2_000 });
});

test('a range may be empty, huge or endless', () => {
  expect(range(5, 0).toArray()).toEqual([]);
  expect(range(0, Number.NEGATIVE_INFINITY).toArray()).toEqual([]);
  expect(range(0, 1e15).count()).toBe(1e15);
  expect(range(0, 1e300).limit(2).toArray()).toEqual([0, 1]);
  expect(rangeClosed(0, Number.NEGATIVE_INFINITY, -2).skip(1).limit(2).toArray()).toEqual([-2, -4]);
  expect(empty().toArray()).toEqual([]);
});

test('iterate and generate compute only the rows that are pulled, on every run', () => {
  let calls = 0;
  const doubles = iterate(1, (n) => {
    calls++;
    return n * 2;
  }).limit(3);
  expect([doubles.toArray(), doubles.toArray(), calls]).toEqual([[1, 2, 4], [1, 2, 4], 4]);
  expect(iterate(9, (n) => n + 1, { while: (n) => n < 9 }).toArray()).toEqual([]);

  const tickets = generate(() => ++calls).limit(2);
  expect([tickets.toArray(), tickets.toArray()]).toEqual([
    [5, 6],
    [7, 8],
  ]);
});
