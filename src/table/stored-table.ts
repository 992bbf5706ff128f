import { createFunction } from '../backends/compile/create-function.js';
import { processSettings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import type { Store } from '../columns/column.js';
import { type RowMaker, rowMakerOf } from '../columns/row-maker.js';
import { attachStore, storeOf } from '../columns/store-of.js';
import { OWN_STEP } from '../query/steps/source.js';
import { storeStep } from './step.js';

/** Fewer rows are made sooner than the code to make them. */
const MIN_ROWS_TO_GENERATE = 200;

const steps = new WeakMap<StoredTable, Step>();

/** What `table` and `fromArrow` give. Its public type is `Table`. */
export class StoredTable {
  readonly length: number;

  constructor(store: Store) {
    this.length = store.length;
    attachStore(this, store);
    Object.freeze(this);
  }

  [Symbol.iterator](): IterableIterator<object> {
    const { compile } = processSettings;
    const generates = compile === 'auto' ? this.length >= MIN_ROWS_TO_GENERATE : compile;
    return new Rows(rowMakerOf(storeOf(this) as Store, generates ? createFunction : undefined), this.length);
  }

  [OWN_STEP](): Step {
    let step = steps.get(this);
    if (step === undefined) {
      step = storeStep(this);
      steps.set(this, step);
    }
    return step;
  }

  /** Otherwise `JSON.stringify` would give only the length. */
  toJSON(): object[] {
    return [...this];
  }

  /** What Node's `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const names = (storeOf(this) as Store).columns.map(({ name }) => name);
    return `[Table: ${this.length} ${this.length === 1 ? 'row' : 'rows'} of { ${names.join(', ')} }]`;
  }
}

/** A generator would take twice as long for each row. */
class Rows implements IterableIterator<object> {
  private position = 0;

  constructor(
    private readonly rowAt: RowMaker,
    private readonly length: number,
  ) {}

  next(): IteratorResult<object> {
    if (this.position >= this.length) return { done: true, value: undefined };
    return { done: false, value: this.rowAt(this.position++) };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
