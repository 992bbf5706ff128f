import type { Evaluator } from '../expressions/evaluate.js';
import { isMissing } from '../values/equality.js';
import { KeyedMap } from '../values/keyed-tables.js';
import type { Accumulator } from './accumulator.js';

interface Counted {
  readonly value: unknown;
  /** How many other values were seen before this one. */
  readonly place: number;
  count: number;
}

interface Counts {
  readonly byValue: KeyedMap<Counted>;
  leader: Counted | undefined;
}

/** The commonest value that is not missing, and the first seen of those. */
export function mode(of: Evaluator): Accumulator<Counts> {
  return {
    create: () => ({ byValue: new KeyedMap(), leader: undefined }),
    add(counts, row) {
      const value = of(row);
      if (!isMissing(value)) countIn(counts, value, 1);
      return counts;
    },
    finish: ({ leader }) => leader?.value,
    merge(counts, later: [value: unknown, count: number][]) {
      for (const [value, count] of later) countIn(counts, value, count);
      return counts;
    },
    toPartial: ({ byValue }) => Array.from(byValue.map.values(), ({ value, count }) => [value, count]),
  };
}

function countIn(counts: Counts, value: unknown, times: number): void {
  const { byValue, leader } = counts;
  let counted = byValue.get(value);
  if (counted === undefined) {
    counted = { value, place: byValue.size, count: 0 };
    byValue.set(value, counted);
  }
  counted.count += times;
  const leads =
    leader === undefined ||
    counted.count > leader.count ||
    (counted.count === leader.count && counted.place < leader.place);
  if (leads) counts.leader = counted;
}
