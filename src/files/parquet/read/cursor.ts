import { ensure } from './faults.js';
import { noValue, type Page, type Pages } from './pages.js';
import type { Leaf } from './schema.js';

/** What a cursor stands on between pages. Its levels end every list. */
const NO_PAGE: Page = { count: 0, definitions: new Uint8Array(1), repetitions: new Uint8Array(1), nextValue: noValue };

/** A position in one leaf's levels and values in a row group. `loadPast` fetches pages, so that reading needs no `await`. */
export class LeafCursor {
  private page = NO_PAGE;
  private at = 0;
  private readonly queue: Page[] = [];
  private startedRows = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly pages: Pages,
  ) {}

  get definition(): number {
    return this.page.definitions[this.at] as number;
  }

  get repetition(): number {
    return this.page.repetitions[this.at] as number;
  }

  /** How many of the group's rows have been loaded whole. The last list of a page may go on in the next. */
  get loadedRows(): number {
    return this.leaf.maxRepetition > 0 && this.pages.left > 0 ? this.startedRows - 1 : this.startedRows;
  }

  get isAtEnd(): boolean {
    return this.page === NO_PAGE && this.pages.left === 0;
  }

  async loadPast(rows: number): Promise<void> {
    while (this.loadedRows <= rows) {
      ensure(this.pages.left > 0, 'a column has too few rows');
      const page = await this.pages.next();
      if (page.count === 0) continue;
      for (let at = 0; at < page.count; at++) if (page.repetitions[at] === 0) this.startedRows++;
      if (this.page === NO_PAGE) this.page = page;
      else this.queue.push(page);
    }
  }

  /** Gives the value here, or null, and moves on. */
  take(): unknown {
    const { definition } = this;
    const { maxDefinition } = this.leaf;
    ensure(definition <= maxDefinition, 'a value has an impossible level');
    const value = definition === maxDefinition ? this.page.nextValue() : null;
    this.advance();
    return value;
  }

  /** Moves past a list or a struct that has nothing in it. */
  skip(): void {
    ensure(this.definition < this.leaf.maxDefinition, 'the parts of a column do not fit together');
    this.advance();
  }

  private advance(): void {
    if (++this.at < this.page.count) return;
    if (this.page === NO_PAGE) noValue();
    this.page = this.queue.shift() ?? NO_PAGE;
    this.at = 0;
  }
}
