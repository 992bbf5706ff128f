import { takesNumber } from '../../collectors/numbers.js';
import { interpolate } from '../../collectors/quantiles.js';
import type { Evaluator } from '../../expressions/evaluate.js';
import { type Framed, keeping } from './framed.js';
import { IndexedHeap } from './indexed-heap.js';
import { columnOf } from './layout.js';
import { type Follower, sweep } from './sweep.js';

/** The quantile of each frame, at a cost for each row that is logarithmic in the frame's width. */
export function slidingQuantiles(framed: Framed, of: Evaluator, q: number, step: string): unknown[] {
  const values = { ...framed, rows: columnOf(framed.rows, of) };
  const { rows, order, frames } = keeping(values, (value) => takesNumber(value, step));
  const numbers = new Float64Array(order.length);
  for (let position = 0; position < order.length; position++) {
    numbers[position] = rows[order[position] as number] as number;
  }
  const halves = new Halves(numbers);
  return sweep(frames, halves, () => halves.quantile(q));
}

/** The numbers of a frame in two heaps, whose tops are next to each other in sorted order. */
class Halves implements Follower {
  private readonly lower: IndexedHeap;
  private readonly upper: IndexedHeap;
  private nanCount = 0;

  constructor(private readonly numbers: Float64Array) {
    // The tie-break puts -0 before 0, as the `quantile` collector does.
    const zeroSigns = new Int32Array(numbers.length);
    for (let position = 0; position < numbers.length; position++) {
      if (Object.is(numbers[position], -0)) zeroSigns[position] = -1;
    }
    this.lower = new IndexedHeap(numbers, zeroSigns, -1);
    this.upper = new IndexedHeap(numbers, zeroSigns, 1);
  }

  enter(position: number): void {
    const { lower, upper } = this;
    if (Number.isNaN(this.numbers[position])) this.nanCount++;
    else if (upper.size > 0 && upper.precedes(upper.top, position)) upper.place(position);
    else lower.place(position);
  }

  leave(position: number): void {
    if (this.lower.has(position)) this.lower.remove(position);
    else if (this.upper.has(position)) this.upper.remove(position);
    else this.nanCount--;
  }

  quantile(q: number): number | undefined {
    const { lower, upper, numbers } = this;
    const count = lower.size + upper.size;
    if (count === 0) return this.nanCount > 0 ? Number.NaN : undefined;

    const place = (count - 1) * q;
    const rank = Math.floor(place);
    while (lower.size > rank + 1) upper.place(lower.pop());
    while (lower.size < rank + 1) lower.place(upper.pop());
    const below = numbers[lower.top] as number;
    return place === rank ? below : interpolate(below, numbers[upper.top] as number, place - rank);
  }
}
