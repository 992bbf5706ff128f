// Loading without declared columns: every field of every row is kept, in its order.

import { showName, showValue } from '../../../planner/show-value.js';
import { allocate, integerArrayFor, type Memory } from '../../columns/arrays.js';
import type { Layouts, Store } from '../../columns/column.js';
import { QuernError } from '../../errors.js';
import { isPlainObject } from '../../query/arguments.js';
import { isEnumerable } from '../../values/fields.js';
import { isObject } from '../../values/kinds.js';
import { ColumnBuilder } from './column-builder.js';

/** A column has a cell for every row. A table that exceeds both of these is refused as huge and nearly empty. */
const MAX_CELLS_OF_ANY_TABLE = 2 ** 27;
const MAX_CELLS_PER_VALUE = 100;

const { hasOwnProperty: hasOwn } = Object.prototype;

/**
 * A node in a tree of field names, in which each row follows its own keys from the root. Where it ends identifies its
 * layout. Most rows have the same keys as the row before, so the branch that was taken last is tried first.
 */
class FieldPath {
  /** Set once a row has ended here. */
  layout: number | undefined = undefined;
  lastTaken: FieldPath | undefined = undefined;
  branches: Map<string, FieldPath> | undefined = undefined;

  constructor(
    readonly parent: FieldPath | undefined,
    readonly name: string,
    readonly place: number,
    readonly builder: ColumnBuilder,
  ) {}
}

export class FoundColumns {
  private readonly builders: ColumnBuilder[] = [];
  private readonly places = new Map<string, number>();
  private readonly start = new FieldPath(undefined, '', -1, new ColumnBuilder('', 0));
  private readonly layouts: number[][] = [];
  /** The layout of each row. It stays empty while all have the first. */
  private layoutOfRow: number[] = [];
  private length = 0;

  constructor(
    private readonly expectedLength: number,
    private readonly step = 'table',
  ) {}

  add(row: unknown): void {
    if (!isPlainObject(row)) throw this.notPlain(row);
    let path = this.start;
    let fieldCount = 0;
    for (const name in row) {
      if (!hasOwn.call(row, name)) continue;
      const { lastTaken } = path;
      path = lastTaken !== undefined && lastTaken.name === name ? lastTaken : this.branch(path, name);
      path.builder.add(row[name]);
      fieldCount++;
    }
    this.refuseUnseenFields(row, fieldCount);

    path.layout ??= this.newLayout(path);
    if (this.layouts.length > 1) this.layoutOfRow.push(path.layout);
    this.length++;
  }

  private branch(path: FieldPath, name: string): FieldPath {
    const { lastTaken } = path;
    if (lastTaken !== undefined) path.branches ??= new Map([[lastTaken.name, lastTaken]]);
    let next = path.branches?.get(name);
    if (next === undefined) {
      const place = this.places.get(name) ?? this.newColumn(name);
      next = new FieldPath(path, name, place, this.builders[place] as ColumnBuilder);
      path.branches?.set(name, next);
    }
    path.lastTaken = next;
    return next;
  }

  private newColumn(name: string): number {
    this.places.set(name, this.builders.length);
    // A field that the first row lacks may be rare.
    return this.builders.push(new ColumnBuilder(name, this.length === 0 ? this.expectedLength : 0)) - 1;
  }

  private newLayout(end: FieldPath): number {
    const places: number[] = [];
    for (let path = end; path.parent !== undefined; path = path.parent) places.push(path.place);
    if (this.layouts.length === 1) this.layoutOfRow = new Array<number>(this.length).fill(0);
    return this.layouts.push(places.reverse()) - 1;
  }

  private refuseUnseenFields(row: object, seen: number): void {
    const names = Object.getOwnPropertyNames(row);
    const hidden = names.length === seen ? undefined : names.find((name) => !isEnumerable(row, name));
    if (hidden !== undefined) throw this.wouldLose(`a field ${showName(hidden)} that is not enumerable`);
    // A hidden symbol is a library's own mark on the object, and no copy of a row keeps it.
    for (const symbol of Object.getOwnPropertySymbols(row)) {
      if (isEnumerable(row, symbol)) throw this.wouldLose(`a field whose key is ${String(symbol)}`);
    }
  }

  private wouldLose(field: string): QuernError {
    return new QuernError(
      'BAD_ROW',
      `${this.step}: the row at index ${this.length} has ${field}, which would be lost. ` +
        'Declare the columns to keep, or map the rows first.',
    );
  }

  private notPlain(row: unknown): QuernError {
    const fix =
      isObject(row) && !Array.isArray(row)
        ? 'Columns make only plain objects, so declare the columns to read from it, or wrap each row: map(row => ({ row })).'
        : 'Columns hold the fields of objects, so wrap each row first: map(value => ({ value })).';
    return new QuernError('BAD_ROW', `${this.step}: the row at index ${this.length} is ${showValue(row)}. ${fix}`);
  }

  finish(memory: Memory): Store {
    const { length, builders } = this;
    this.refuseEmptiness();
    const positions = this.positionsOfPartialColumns();
    const columns = builders.map((builder, place) => builder.finish({ length, positions: positions[place], memory }));
    return { length, columns, layouts: this.finishLayouts(memory) };
  }

  private refuseEmptiness(): void {
    const { length, builders } = this;
    const values = builders.reduce((sum, { count }) => sum + count, 0);
    if (builders.length * length <= Math.max(MAX_CELLS_OF_ANY_TABLE, values * MAX_CELLS_PER_VALUE)) return;
    throw new QuernError(
      'TOO_LARGE',
      `${this.step}: the ${length} rows have ${builders.length} different fields, and about ${Math.ceil(values / length)} ` +
        'each, so the columns would be huge and nearly empty. Put the rare fields in one object, or declare the columns.',
    );
  }

  /** For each column that some rows lack, the rows that have it. */
  private positionsOfPartialColumns(): (Uint32Array | undefined)[] {
    const positions = this.builders.map(({ count }) => (count < this.length ? new Uint32Array(count) : undefined));
    const filled = new Uint32Array(positions.length);
    this.layoutOfRow.forEach((layout, position) => {
      for (const place of this.layouts[layout] as number[]) {
        const own = positions[place];
        if (own !== undefined) own[(filled[place] as number)++] = position;
      }
    });
    return positions;
  }

  private finishLayouts(memory: Memory): Layouts | undefined {
    if (this.layouts.length <= 1) return undefined;
    const codes = allocate(integerArrayFor(0, this.layouts.length - 1), this.length, memory);
    codes.set(this.layoutOfRow);
    return { codes, fields: this.layouts };
  }
}
