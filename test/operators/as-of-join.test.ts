import fc from 'fast-check';
import { from } from 'quern';
import { table } from 'quern/table';
import { expect, it } from 'vitest';
import { asOfJoin } from '../differential/model/reshaping.js';

// The fuzzer's inputs are too short for the radix sort, or for a search to run out of guesses.
const skewed = fc.oneof(
  fc.integer({ min: 0, max: 30 }),
  fc.integer({ min: 0, max: 40 }).map((power) => 2 ** power),
  fc.constantFrom(null, Number.NaN, Infinity, -Infinity),
);
const side = (minLength) =>
  fc.array(fc.tuple(fc.constantFrom('a', 'a', 'a', 'b', null), skewed), { minLength, maxLength: 2 * minLength });
const options = fc.record({
  direction: fc.constantFrom('backward', 'forward', 'nearest'),
  tolerance: fc.constantFrom(undefined, 0, 3),
});

it('finds what the model finds among many unevenly spread points, in rows and in tables', () => {
  const property = fc.property(side(40), side(250), options, fc.boolean(), (lefts, rights, chosen, areDates) => {
    const pointOf = (number) => (areDates ? (Number.isFinite(number) ? new Date(number) : null) : number);
    const left = lefts.map(([key, at]) => ({ key, at: pointOf(at) }));
    const right = rights.map(([key, at], place) => ({ key, at: pointOf(at), place }));
    const all = { on: 'key', at: 'at', select: ['place'], ...chosen };
    const expected = [...asOfJoin(left, right, all)];
    for (const compile of [false, true]) {
      expect(from(left).asOfJoin(right, all).options({ compile }).toArray()).toEqual(expected);
      expect(from(table(left)).asOfJoin(table(right), all).options({ compile }).toArray()).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
