import { type Closing, END, Feed } from './feed.js';

/** A stretch of an array. Like the array's own iterator, it sees items that are added while it runs. */
export class ArrayFeed extends Feed {
  constructor(
    private readonly items: ArrayLike<unknown>,
    private position = 0,
    private readonly end = Number.POSITIVE_INFINITY,
  ) {
    super();
  }

  next(): unknown {
    return this.position < this.items.length && this.position < this.end ? this.items[this.position++] : END;
  }
}

/** What `rowOf` makes of each item, made only when it is pulled. */
export class MappedFeed<Item> extends Feed {
  private position = 0;

  constructor(
    private readonly items: ArrayLike<Item>,
    private readonly rowOf: (item: Item, position: number) => unknown,
  ) {
    super();
  }

  next(): unknown {
    const position = this.position++;
    return position < this.items.length ? this.rowOf(this.items[position] as Item, position) : END;
  }
}

/** The numbers `first + position * stride`. Multiplying keeps rounding errors from adding up. */
export class RangeFeed extends Feed {
  constructor(
    private readonly first: number,
    private readonly stride: number,
    private position: number,
    private readonly end: number,
  ) {
    super();
  }

  next(): unknown {
    return this.position < this.end ? this.first + this.position++ * this.stride : END;
  }
}

/** An iterator, pulled and closed just as `for...of` would. */
export class IteratorFeed extends Feed {
  private isOpen = true;
  /** Read once, as `for...of` reads it. */
  private readonly pull: Iterator<unknown>['next'];

  constructor(private readonly iterator: Iterator<unknown>) {
    super();
    this.pull = iterator.next;
  }

  next(): unknown {
    // An iterator that throws is finished.
    this.isOpen = false;
    const result = this.pull.call(this.iterator);
    if (result.done) return END;
    const { value } = result;
    this.isOpen = true;
    return value;
  }

  override close(): Closing {
    if (!this.isOpen) return undefined;
    this.isOpen = false;
    this.iterator.return?.();
    return undefined;
  }
}

const arrayIterator = Array.prototype[Symbol.iterator];
const typedArrayIterator = Uint8Array.prototype[Symbol.iterator];

/** Whether reading a value by position gives what its iterator would. */
export function isPlainArray(value: unknown): value is ArrayLike<unknown> {
  if (Array.isArray(value)) return value[Symbol.iterator] === arrayIterator;
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.iterator] === typedArrayIterator;
}

/** A feed of an iterable's items. */
export function iterableFeed(items: Iterable<unknown>): Feed {
  return isPlainArray(items) ? new ArrayFeed(items) : new IteratorFeed(items[Symbol.iterator]());
}
