// A part of a table is a span of each column that the workers read: a view if it is shared, and otherwise a copy.
import { factsOf } from '../../../../planner/plan/facts.js';
import type { NodeOf, PlanNode } from '../../../../planner/plan/node.js';
import { showName } from '../../../../planner/show-value.js';
import type { CodeArray, Column, KeptColumn, Store, TextColumn } from '../../../columns/column.js';
import { narrowedStore } from '../../../columns/narrowed-store.js';
import { shapeOfStore } from '../../../columns/shape.js';
import { startOfBounds } from '../../../operators/slices.js';
import { sizeOf } from '../../../operators/sources.js';
import type { Stage } from '../plan/stage.js';
import { isShared, storeAt } from '../plan/table-delivery.js';
import type { PartColumn, TableOutline } from '../transfer/messages.js';
import { preparer } from '../transfer/prepare.js';
import type { Divider, SizedPart } from './divider.js';

/** The most rows of a part. With the number of parts under way, this bounds how much is copied ahead. */
function maxRowsOf(columns: readonly Column[]): number {
  // A kept column holds arbitrary values, which are copied one by one.
  if (columns.some(({ kind }) => kind === 'kept')) return 2 ** 13;
  return columns.every(isShared) ? 2 ** 23 : 2 ** 20;
}

export class TableDivider implements Divider {
  readonly total: number;
  readonly maxSize: number;
  readonly minSize: number;
  readonly unitsPerRow = 1;
  readonly table: TableOutline;
  private readonly store: Store;
  private readonly end: number;
  private position: number;

  constructor(
    source: NodeOf<'source'>,
    private readonly stage: Stage,
  ) {
    this.store = narrowedStore(storeAt(source, stage.args), source.columns);
    this.total = sizeOf(source, stage.args);
    this.position = startOfBounds(source.bounds, stage.args);
    this.end = this.position + this.total;

    const { columns, layouts } = this.store;
    this.maxSize = maxRowsOf(columns);
    // Each part's groups have to be sent and merged, which outweighs any balancing of such even work.
    this.minSize = stage.fold !== undefined && stage.steps.every(isCheap) ? this.maxSize : 1;
    // Strings cannot be shared. Each worker gets a whole dictionary, unless that would be more texts than there are rows.
    const texts = columns.map((column) =>
      column.kind === 'text' && column.dictionary.length * stage.workers <= this.total ? column.dictionary : undefined,
    );
    this.table = { shape: shapeOfStore(this.store), texts, fields: layouts?.fields };
  }

  next(size: number): SizedPart | undefined {
    const start = this.position;
    if (start >= this.end) return undefined;
    const bareObjects: object[] = [];
    const end = this.endOfPlainRows(start, Math.min(start + size, this.end), bareObjects);
    this.position = end;

    const { columns, layouts } = this.store;
    const part = {
      kind: 'table',
      length: end - start,
      columns: columns.map((column, place) => spanOfColumn(column, start, end, this.table.texts[place] !== undefined)),
      layoutCodes: layouts && cut(layouts.codes, start, end),
      bareObjects,
    } as const;
    return { part, size: part.length };
  }

  /** Checks the kept values. The run may never need a row that cannot be sent, so only a part's first one is an error. */
  private endOfPlainRows(start: number, end: number, bareObjects: object[]): number {
    const checks = this.store.columns
      .filter((column): column is KeptColumn => column.kind === 'kept')
      .map(({ name, values }) => {
        const subject = `a value of the table's column ${showName(name)}`;
        return { values, check: preparer(subject, true, bareObjects, this.stage.snapshot.refuseShared) };
      });
    for (let position = start; checks.length > 0 && position < end; position++) {
      try {
        for (const { values, check } of checks) check(values[position]);
      } catch (error) {
        if (position === start) throw error;
        return position;
      }
    }
    return end;
  }
}

/** Whether a step takes nanoseconds, and about the same for every row. */
function isCheap(step: PlanNode): boolean {
  const { hasLoop, unseenCall, impurity } = factsOf(step).usage;
  return step.op !== 'flatMap' && !hasLoop && unseenCall === undefined && impurity === undefined;
}

function spanOfColumn(column: Column, start: number, end: number, workersHaveTexts: boolean): PartColumn {
  const gaps = column.gaps && cut(column.gaps, start, end);
  if (column.kind === 'kept') return { ...column, gaps, values: column.values.slice(start, end) };
  if (column.kind !== 'text') return { ...column, gaps, values: cut(column.values, start, end) } as Column;
  if (!workersHaveTexts) return { ...column, gaps, ...withOwnTexts(column, start, end) };
  return { ...column, gaps, values: cut(column.values, start, end), dictionary: undefined };
}

/** Sending a view of memory that is not shared would copy all of that memory. */
function cut<Typed extends ArrayBufferView>(array: Typed, start: number, end: number): Typed {
  const { subarray, slice } = Uint8Array.prototype;
  return (array.buffer instanceof SharedArrayBuffer ? subarray : slice).call(array, start, end) as unknown as Typed;
}

/** A span with a dictionary of just the texts that it has. */
function withOwnTexts(column: TextColumn, start: number, end: number): { values: CodeArray; dictionary: string[] } {
  const values = column.values.slice(start, end);
  const dictionary: string[] = [];
  const newCodes = new Map<number, number>();
  values.forEach((code, position) => {
    if (column.gaps?.[start + position]) return;
    if (!newCodes.has(code)) newCodes.set(code, dictionary.push(column.dictionary[code] as string) - 1);
    values[position] = newCodes.get(code) as number;
  });
  return { values, dictionary };
}
