import { type Args, argument } from '../../../planner/expr/param.js';
import type { Listed, Probe } from '../../../planner/plan/lookup.js';
import { ROWS_PER_PROBE } from '../../../planner/rules/join-by-index.js';
import { cellOf, PRESENT, type Store } from '../../columns/column.js';
import type { ColumnIndex, Stretch } from '../../columns/column-index.js';
import { storeOf } from '../../columns/store-of.js';
import { isObject } from '../../values/kinds.js';
import { positionsIn } from './input-order.js';
import { indexNamed } from './look-up.js';

const FREE_PROBES = 4;

/**
 * Tells a join which rows of the table on its right it has yet to read, before it looks for a key. So the join's own
 * table holds just the keys that have been asked for, and it alone decides what matches.
 */
export class Prober {
  private readonly index: ColumnIndex;
  private readonly listed: Listed;
  /** The stretches of the index that the join has been given, by their first rank. */
  private readonly stretchesRead = new Map<number, Stretch>();
  private probesLeft: number;
  private hasListedAll = false;

  constructor({ table, name, listed }: Probe, args: Args) {
    const store = storeOf(argument(table, args)) as Store;
    this.index = indexNamed(store, name);
    this.listed = argument(listed, args);
    this.probesLeft = Math.max(FREE_PROBES, store.length / ROWS_PER_PROBE);
  }

  /**
   * Lists the rows for this key that the join does not hold yet. If it answers `true`, the join must read its right
   * side again, which then gives just those rows.
   */
  listsRowsFor(key: unknown): boolean {
    if (this.hasListedAll) return false;
    // A join judges a lookalike by the first key that it read, which must be the table's first.
    const keys = this.stretchesRead.size === 0 ? [this.firstKey(), key] : [key];
    const isTooMany = --this.probesLeft < 0;
    if (isTooMany || keys.some((each) => this.isBeyondIndex(each))) {
      this.listed.positions = this.allThatAreLacking();
      this.hasListedAll = true;
      return true;
    }
    const lacking = keys.flatMap((each) => this.claim(each) ?? []);
    if (lacking.length > 0) this.listed.positions = positionsIn(this.index, lacking);
    return lacking.length > 0;
  }

  private firstKey(): unknown {
    const { column, positions } = this.index;
    const first = column.gaps?.indexOf(PRESENT) ?? 0;
    return first >= 0 && first < positions.length ? cellOf(column, first) : undefined;
  }

  /**
   * Whether a key may match a cell although the index cannot look it up. That is so of a value object, and of `NaN`.
   */
  private isBeyondIndex(key: unknown): boolean {
    return this.index.keyOf(key) === undefined && (isObject(key) || Number.isNaN(key));
  }

  private claim(value: unknown): Stretch | undefined {
    const key = this.index.keyOf(value);
    const found = key === undefined ? undefined : this.index.stretchOf(key);
    if (found === undefined || found.start === found.end || this.stretchesRead.has(found.start)) return undefined;
    this.stretchesRead.set(found.start, found);
    return found;
  }

  private allThatAreLacking(): Int32Array {
    const { positions } = this.index;
    const isRead = new Uint8Array(positions.length);
    for (const { start, end } of this.stretchesRead.values()) {
      for (let rank = start; rank < end; rank++) isRead[positions[rank] as number] = 1;
    }
    const lacking = new Int32Array(positions.length);
    let count = 0;
    for (let position = 0; position < positions.length; position++) {
      if (isRead[position] === 0) lacking[count++] = position;
    }
    return lacking.subarray(0, count);
  }
}
