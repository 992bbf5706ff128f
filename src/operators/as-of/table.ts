import { type Args, argument } from '../../../planner/expr/param.js';
import type { Direction, NodeOf } from '../../../planner/plan/node.js';
import { compareValues, isUnordered } from '../../values/order.js';
import { comparedAs } from '../../values/value-objects.js';
import { NO_MATCH } from '../join-keys.js';
import { checkMeasurable, checkPoint, distanceBetween, gapBetween } from './points.js';
import { type Sorted, sortPoints } from './sort-points.js';

/** The types of point that a plain number can stand for. */
type Plain = 'number' | 'date';

/** Times are often spread evenly, and a few guesses then end a search. Halving takes over where they do not. */
const GUESSES = 10;

/**
 * Where the right rows of an as-of join lie, by their indexes. A group is the number of a row's `on` key, or `NO_MATCH`.
 * All rows are added before the first search, which sorts them.
 */
export class AsOfTable {
  private readonly direction: Direction;
  private readonly tolerance: number;
  private readonly needsDistances: boolean;

  private readonly groups: number[] = [];
  private groupCount = 0;
  /** Points that are all numbers, or all dates, are held in `numbers`. Any other point moves them all to `points`. */
  private type: Plain | 'other' | undefined = undefined;
  private numbers: number[] = [];
  private points: unknown[] = [];
  private sorted: Sorted | undefined = undefined;

  constructor({ direction, tolerance }: NodeOf<'asOfJoin'>, args: Args) {
    this.direction = direction;
    this.tolerance = tolerance === undefined ? Number.POSITIVE_INFINITY : argument<number>(tolerance, args);
    this.needsDistances = direction === 'nearest' || tolerance !== undefined;
  }

  /** Says whether the row gets the next index. One that could match nothing does not. */
  add(group: number, at: unknown): boolean {
    const point = comparedAs(at);
    if (typeof point === 'number') return this.addPlain(group, 'number', point);
    return point instanceof Date ? this.addTime(group, point.getTime()) : this.addOther(group, point);
  }

  /** `add`, for the date with this time. */
  addTime(group: number, time: number): boolean {
    return this.addPlain(group, 'date', time);
  }

  /** The index of the row that matches, or `NO_MATCH`. */
  find(group: number, at: unknown): number {
    const point = comparedAs(at);
    if (typeof point === 'number') return this.findPlain(group, 'number', point);
    return point instanceof Date ? this.findTime(group, point.getTime()) : this.findOther(group, point);
  }

  findTime(group: number, time: number): number {
    return this.findPlain(group, 'date', time);
  }

  private addPlain(group: number, type: Plain, number: number): boolean {
    if (group === NO_MATCH || Number.isNaN(number)) return false;
    this.type ??= type;
    if (type !== this.type) return this.addOther(group, pointOf(type, number));
    this.numbers.push(number);
    return this.addTo(group);
  }

  private addOther(group: number, point: unknown): boolean {
    if (group === NO_MATCH || isUnordered(point)) return false;
    const { type } = this;
    if (type !== 'other') {
      this.points = this.numbers.map((number) => pointOf(type, number));
      this.numbers = [];
      this.type = 'other';
    }
    this.check(point, this.points[0] ?? point);
    this.points.push(point);
    return this.addTo(group);
  }

  private addTo(group: number): true {
    this.groups.push(group);
    this.groupCount = Math.max(this.groupCount, group + 1);
    return true;
  }

  private findPlain(group: number, type: Plain, number: number): number {
    if (type !== this.type) return this.findOther(group, pointOf(type, number));
    return this.hasRows(group) && !Number.isNaN(number) ? this.matchIn(group, undefined, number) : NO_MATCH;
  }

  private findOther(group: number, point: unknown): number {
    if (!this.hasRows(group) || isUnordered(point)) return NO_MATCH;
    this.check(point, this.pointAt(0));
    return this.matchIn(group, point, 0);
  }

  private hasRows(group: number): boolean {
    if (group === NO_MATCH || group >= this.groupCount) return false;
    this.sorted ??= sortPoints(this.groups, this.groupCount, this.type === 'other' ? this.points : this.numbers);
    return this.sorted.starts[group] !== this.sorted.starts[group + 1];
  }

  private check(point: unknown, sample: unknown): void {
    checkPoint(point, sample);
    if (this.needsDistances) checkMeasurable(point);
  }

  private pointAt(index: number): unknown {
    return this.type === 'other' ? this.points[index] : pointOf(this.type, this.numbers[index] as number);
  }

  // The methods below seek `point`. If that is `undefined` they seek `number`, which spares making a date for each row.

  private matchIn(group: number, point: unknown, number: number): number {
    const { direction } = this;
    const { starts, order } = this.sorted as Sorted;
    const after = this.search(group, point, number, direction !== 'forward');
    const hasBefore = direction !== 'forward' && after > (starts[group] as number);
    const hasAfter = direction !== 'backward' && after < (starts[group + 1] as number);
    if (!hasBefore && !hasAfter) return NO_MATCH;
    if (!this.needsDistances) return order[hasBefore ? after - 1 : after] as number;

    const behind = hasBefore ? this.distanceTo(after - 1, point, number) : Number.POSITIVE_INFINITY;
    const ahead = hasAfter ? this.distanceTo(after, point, number) : Number.POSITIVE_INFINITY;
    if (Math.min(behind, ahead) > this.tolerance) return NO_MATCH;
    return order[hasBefore && behind <= ahead ? after - 1 : after] as number;
  }

  /** The first position in a group whose point is after the one that is sought, or equal to it unless `skipsEqual`. */
  private search(group: number, point: unknown, number: number, skipsEqual: boolean): number {
    const { starts, numbers, order } = this.sorted as Sorted;
    let low = starts[group] as number;
    let high = starts[group + 1] as number;
    for (let probes = 0; low < high; probes++) {
      const mayGuess = point === undefined && probes < GUESSES;
      const probe = mayGuess ? likelyPosition(numbers, low, high, number) : (low + high) >>> 1;
      const lead =
        point === undefined
          ? gapBetween(number, numbers[probe] as number)
          : compareValues(this.pointAt(order[probe] as number), point);
      if (skipsEqual ? lead <= 0 : lead < 0) low = probe + 1;
      else high = probe;
    }
    return low;
  }

  private distanceTo(position: number, point: unknown, number: number): number {
    const { numbers, order } = this.sorted as Sorted;
    if (point === undefined) return Math.abs(gapBetween(numbers[position] as number, number));
    return Math.abs(distanceBetween(this.pointAt(order[position] as number), point));
  }
}

function pointOf(type: Plain | undefined, number: number): unknown {
  return type === 'date' ? new Date(number) : number;
}

/** Where a number would be if those from `low` up to `high` were evenly spread. */
function likelyPosition(numbers: Float64Array, low: number, high: number, number: number): number {
  const first = numbers[low] as number;
  const share = (number - first) / ((numbers[high - 1] as number) - first);
  return share > 0 ? low + ((Math.min(share, 1) * (high - 1 - low)) | 0) : low;
}
