import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import { type Args, argument } from '../../../planner/expr/param.js';
import type { Direction, NodeOf } from '../../../planner/plan/node.js';
import { CompoundNumbers, NOT_FOUND } from '../../values/key-numbers.js';
import { isMatchable } from '../../values/keys.js';
import { mayHoldInstance, refuseLookalikes } from '../../values/lookalikes.js';
import { compareValues, isUnordered } from '../../values/order.js';
import { comparedAs, isValueObject } from '../../values/value-objects.js';
import { sortedIndexes } from '../sort/sort-rows.js';
import { checkMeasurable, checkPoint, distanceBetween, gapBetween } from './points.js';

const ASCENDING = { by: WHOLE_ROW };

/** The right rows in the order of their groups, and within each in that of their points. Ties are in input order. */
interface Sorted {
  readonly order: ArrayLike<number>;
  /** Group `g` has the positions from `starts[g]` up to `starts[g + 1]`. */
  readonly starts: Int32Array;
  /** For each group, where its last search ended. Left rows often come in order, and the next then ends there too. */
  readonly hints: Int32Array;
  /** The points, if all are numbers or all are dates. */
  readonly numbers: Float64Array | undefined;
}

/** Where the right rows of an as-of join lie, by their indexes. All are added before the first search, which sorts them. */
export class AsOfTable {
  private readonly direction: Direction;
  private readonly tolerance: number;
  private readonly measures: boolean;

  private readonly points: unknown[] = [];
  private readonly groups: number[] = [];
  private readonly groupNumbers: CompoundNumbers;
  private readonly groupSizes: number[] = [];
  /** The keys of the first row. */
  private sampleKeys: readonly unknown[] = [];
  private hasValueObjects = false;
  /** What all the points are. */
  private type: 'number' | 'date' | 'other' | undefined = undefined;
  private sorted: Sorted | undefined = undefined;

  constructor({ rightKeys, direction, tolerance }: NodeOf<'asOfJoin'>, args: Args) {
    this.groupNumbers = new CompoundNumbers(rightKeys.length - 1);
    this.direction = direction;
    this.tolerance = tolerance === undefined ? Number.POSITIVE_INFINITY : argument<number>(tolerance, args);
    this.measures = direction === 'nearest' || tolerance !== undefined;
  }

  /** Says whether the row gets the next index. One that could match nothing does not. */
  add(keys: readonly unknown[], at: unknown): boolean {
    const point = comparedAs(at);
    if (isUnordered(point) || !keys.every(isMatchable)) return false;
    const group = this.groupNumbers.add(keys);
    if (group === this.groupSizes.length) this.addGroup(keys);

    const type = typeOf(point);
    if (type === 'other' || type !== this.type) {
      this.check(point);
      this.type = this.type === undefined ? type : 'other';
    }
    this.points.push(point);
    this.groups.push(group);
    (this.groupSizes[group] as number)++;
    return true;
  }

  /** The index of the row that matches, if any. */
  find(keys: readonly unknown[], at: unknown): number | undefined {
    const point = comparedAs(at);
    if (isUnordered(point)) return undefined;
    const group = this.groupNumbers.find(keys);
    if (group === NOT_FOUND) return this.missed(keys);

    this.sorted ??= this.sort();
    const { sorted, direction } = this;
    // Plain numbers are searched wherever they can stand for the points, and this is NaN where they cannot.
    const number = sorted.numbers !== undefined && typeOf(point) === this.type ? numberOf(point) : Number.NaN;
    if (Number.isNaN(number)) this.check(point);

    const after = this.search(sorted, group, point, number, direction !== 'forward');
    const hasBefore = direction !== 'forward' && after > (sorted.starts[group] as number);
    const hasAfter = direction !== 'backward' && after < (sorted.starts[group + 1] as number);
    if (!hasBefore && !hasAfter) return undefined;
    if (!this.measures) return sorted.order[hasBefore ? after - 1 : after];

    const behind = hasBefore ? this.distanceTo(sorted, after - 1, point, number) : Number.POSITIVE_INFINITY;
    const ahead = hasAfter ? this.distanceTo(sorted, after, point, number) : Number.POSITIVE_INFINITY;
    if (Math.min(behind, ahead) > this.tolerance) return undefined;
    return sorted.order[hasBefore && behind <= ahead ? after - 1 : after];
  }

  private addGroup(keys: readonly unknown[]): void {
    if (this.groupSizes.push(0) > 1) return;
    this.sampleKeys = [...keys];
    this.hasValueObjects = keys.some(isValueObject);
  }

  private check(point: unknown): void {
    checkPoint(point, this.points[0] ?? point);
    if (this.measures) checkMeasurable(point);
  }

  /** Refuses keys that missed only because the two sides hold the same thing as different types. */
  private missed(keys: readonly unknown[]): undefined {
    if (!this.hasValueObjects && !keys.some(mayHoldInstance)) return;
    for (const [place, sample] of this.sampleKeys.entries()) refuseLookalikes('asOfJoin', keys[place], sample);
  }

  private sort(): Sorted {
    const { points, groups, groupSizes } = this;
    const keys = this.type === 'date' ? points.map(numberOf) : points;
    const order = sortedIndexes([groups, keys], [ASCENDING, ASCENDING], [], 'asOfJoin');
    const starts = new Int32Array(groupSizes.length + 1);
    for (const [group, size] of groupSizes.entries()) starts[group + 1] = (starts[group] as number) + size;
    if (this.type === 'other') return { order, starts, hints: starts.slice(), numbers: undefined };

    const numbers = new Float64Array(keys.length);
    for (let position = 0; position < keys.length; position++) {
      numbers[position] = keys[order[position] as number] as number;
    }
    return { order, starts, hints: starts.slice(), numbers };
  }

  /** The first position in a group whose point is after this one, or equal to it unless `skipsEqual`. */
  private search(sorted: Sorted, group: number, point: unknown, number: number, skipsEqual: boolean): number {
    const { starts, hints } = sorted;
    let low = starts[group] as number;
    let high = starts[group + 1] as number;
    // The first probes go to the hint and one place on, or one place back. The others halve what is left.
    let probe = Math.min(hints[group] as number, high - 1);
    for (let probes = 1; low < high; probes++) {
      const order = this.compareAt(sorted, probe, point, number);
      const isBefore = order < 0 || (order === 0 && skipsEqual);
      if (isBefore) low = probe + 1;
      else high = probe;
      probe = probes > 2 ? (low + high) >>> 1 : isBefore ? low : high - 1;
    }
    hints[group] = low;
    return low;
  }

  private compareAt({ order, numbers }: Sorted, position: number, point: unknown, number: number): number {
    if (Number.isNaN(number)) return compareValues(this.points[order[position] as number], point);
    const other = (numbers as Float64Array)[position] as number;
    return other < number ? -1 : other > number ? 1 : 0;
  }

  private distanceTo({ order, numbers }: Sorted, position: number, point: unknown, number: number): number {
    if (Number.isNaN(number)) return Math.abs(distanceBetween(this.points[order[position] as number], point));
    return Math.abs(gapBetween((numbers as Float64Array)[position] as number, number));
  }
}

function typeOf(point: unknown): 'number' | 'date' | 'other' {
  if (typeof point === 'number') return 'number';
  return point instanceof Date ? 'date' : 'other';
}

function numberOf(point: unknown): number {
  return typeof point === 'number' ? point : (point as Date).getTime();
}
