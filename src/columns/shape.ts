import type { StoredColumn, StoredShape } from '../../planner/plan/stored-column.js';
import type { Column, Store } from './column.js';
import { indexOf } from './column-index.js';

/** What a plan knows of a store. */
export function shapeOfStore({ columns, layouts, length }: Store): StoredShape {
  return {
    columns: columns.map((column) => shapeOfColumn(column, length)),
    isSparse: layouts && true,
  };
}

function shapeOfColumn(column: Column, rows: number): StoredColumn {
  return {
    name: column.name,
    kind: column.kind,
    heldIn: column.values.constructor.name,
    hasGaps: column.gaps && true,
    isCoded: isCoded(column, rows) || undefined,
    isCopied: column.kind === 'kept' ? column.copies : undefined,
    isIndexed: indexOf(column) && true,
  };
}

function isCoded(column: Column, rows: number): boolean {
  switch (column.kind) {
    case 'boolean':
      return true;
    case 'text':
      return column.dictionary.length * 2 <= rows;
    case 'number':
      return column.span !== undefined && column.span.max - column.span.min < rows * 4;
    default:
      return false;
  }
}
