import type { Evaluator } from '../../expressions/evaluate.js';
import { isMissing } from '../../values/equality.js';
import { type Framed, keeping } from './framed.js';
import { IndexedHeap } from './indexed-heap.js';
import { columnOf } from './layout.js';
import { ListedOccurrences, Occurrences } from './occurrences.js';
import { type Follower, sweep } from './sweep.js';

// The collectors that go by which values are equal, over moving frames.

function presentValues(framed: Framed, of: Evaluator): Framed {
  return keeping({ ...framed, rows: columnOf(framed.rows, of) }, (value) => !isMissing(value));
}

export function slidingDistinctCounts(framed: Framed, of: Evaluator): number[] {
  const { rows, order, frames } = presentValues(framed, of);
  const seen = new Occurrences(rows, order);
  return sweep(frames, seen, () => seen.distinct);
}

export function slidingSets({ rows, order, frames }: Framed): Set<unknown>[] {
  const seen = new ListedOccurrences(rows, order);
  return sweep(frames, seen, () => new Set(seen.firstPositions().map((position) => seen.keyAt(position))));
}

export function slidingModes(framed: Framed, of: Evaluator): unknown[] {
  const { rows, order, frames } = presentValues(framed, of);
  const seen = new Occurrences(rows, order);
  const ranks = new Float64Array(seen.counts.length);
  const commonest = new IndexedHeap(ranks, seen.firsts, 1);

  function rankAnew(position: number): void {
    const id = seen.ids[position] as number;
    ranks[id] = -(seen.counts[id] as number);
    if (seen.counts[id] === 0) commonest.remove(id);
    else commonest.place(id);
  }

  const follower: Follower = {
    enter(position) {
      seen.enter(position);
      rankAnew(position);
    },
    leave(position) {
      seen.leave(position);
      rankAnew(position);
    },
  };
  return sweep(frames, follower, () =>
    commonest.size === 0 ? undefined : seen.keyAt(seen.firsts[commonest.top] as number),
  );
}
