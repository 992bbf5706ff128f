// A row of a table is its position. Its cells, and the row itself, are deferred: each is a text that reads the columns
// where it is used, so no object is made for a row unless some step needs it whole.

import type { NodeOf } from '../../../planner/plan/node.js';
import type { StoredColumn, StoredShape } from '../../../planner/plan/stored-column.js';
import { cellOf, NULL, PRESENT, type Store } from '../../columns/column.js';
import { type RowMaker, rowMakerOf } from '../../columns/row-maker.js';
import { storeOf } from '../../columns/store-of.js';
import { indexReaders } from '../../operators/indexes/provided.js';
import { setField } from '../../values/fields.js';
import type { Code } from './code.js';
import { createFunction } from './create-function.js';
import { dateMethodText } from './date-methods.js';
import type { Coded, Once, Recall } from './deferred.js';
import { loopOverPositions } from './loops.js';
import { type Consumer, literalOf, type RealRow } from './rows.js';

export function loopOverStore(code: Code, node: NodeOf<'source'>, consume: Consumer): void {
  if (node.lookup !== undefined) {
    loopOverLookup(code, node, consume);
    return;
  }
  const { start, end } = node.bounds ?? {};
  const length = code.perRun('length', `${storeText(code, node)}.length`);
  const ends = end ? [length, code.argument(end)] : [length];
  loopOverPositions(code, start ? code.argument(start) : '0', ends, (position) => {
    consume(storedRow(code, node, position));
  });
}

function loopOverLookup(code: Code, node: NodeOf<'source'>, consume: Consumer): void {
  const store = storeText(code, node);
  const listed = code.value('listed', code.call(indexReaders.lookUp, store, code.constant(node.lookup), 'args'));
  const count = code.value('count', `(${listed} ?? ${store}).length`);
  loopOverPositions(code, '0', [count], (at) => {
    consume(storedRow(code, node, code.value('position', `${listed} === undefined ? ${at} : ${listed}[${at}]`)));
  });
}

/** The row of a store at a position, which must be the name of something that stays the same while the row is used. */
function storedRow(code: Code, node: NodeOf<'source'>, position: string, keep = inVariable(code)): RealRow {
  const { columns, isSparse } = node.shape as StoredShape;
  const store = storeText(code, node);
  // A step that changes rows needs real ones, and what is read afterwards has to come from those.
  if (code.effects.changes === 'rows') return { variable: code.value('row', madeRow(code, store, position)) };

  const kept: string[] = [];
  const once = (hint: string, making: string): string => {
    const { text, made } = keep(hint, making);
    kept.push(made);
    return text;
  };
  const isRead = ({ name }: StoredColumn): boolean => node.columns?.includes(name) ?? true;
  const fields = new Map<string, string>();
  for (const [place, column] of columns.entries()) {
    if (isRead(column))
      fields.set(column.name, storedCell(code, asRead(column, node), `${store}.columns[${place}]`, position, once));
  }
  const objects = columns.flatMap((column) => (isRead(column) && makesObjects(column) ? column.name : []));
  const made = isSparse
    ? code.call(
        withObjects,
        madeRow(code, store, position),
        code.constant(objects),
        `[${objects.map((name) => fields.get(name)).join(', ')}]`,
      )
    : literalOf(fields);
  const variable = once('row', made);
  const rowAt: Recall['rowAt'] = (at, keepThere) => storedRow(code, node, at, keepThere);
  code.deferred.set(variable, { fields, isSparse, recall: { owner: node, position, made: kept, rowAt } });
  return { variable };
}

/** An index finds few rows, which would not repay an array with a place for each value of its column. */
function asRead(column: StoredColumn, { lookup }: NodeOf<'source'>): StoredColumn {
  return lookup?.indexes.includes(column.name) ? { ...column, isCoded: undefined } : column;
}

export function storeIn(table: unknown): Store {
  return storeOf(table) as Store;
}

function storeText(code: Code, node: NodeOf<'source'>): string {
  return code.perRun('store', code.call(storeIn, code.argument(node.source)));
}

function storedCell(
  code: Code,
  shape: StoredColumn,
  column: string,
  position: string,
  once: (hint: string, making: string) => string,
): string {
  const stored = `${code.perRun('values', `${column}.values`)}[${position}]`;
  const gap = shape.hasGaps && `${code.perRun('gaps', `${column}.gaps`)}[${position}]`;
  const orGap = (value: string): string =>
    gap ? `(${gap} === ${PRESENT} ? ${value} : ${gap} === ${NULL} ? null : undefined)` : value;

  const value = orGap(valueText(code, shape, column, stored, position));
  const text = makesObjects(shape) ? once('cell', value) : value;
  const isDate = shape.kind === 'date';
  code.deferred.set(text, {
    coded: shape.isCoded && codedOf(code, shape, column, stored, gap),
    time: isDate && !gap ? stored : undefined,
    resultOf: isDate && !gap ? (method) => dateMethodText(code, stored, method) : undefined,
    timeOrMissing: isDate ? orGap(stored) : undefined,
    isNumber: shape.kind === 'number' && !gap,
    isPrimitive: !isDate && shape.kind !== 'kept',
  });
  return text;
}

function valueText(code: Code, shape: StoredColumn, column: string, stored: string, position: string): string {
  switch (shape.kind) {
    case 'date':
      return `new Date(${stored})`;
    case 'boolean':
      return `(${stored} === 1)`;
    case 'text':
      return `${code.perRun('texts', `${column}.dictionary`)}[${stored}]`;
    default:
      return shape.isCopied ? code.call(cellOf, column, position) : stored;
  }
}

/** The values have the first codes. In a column with gaps, three more stand for absent, `undefined` and `null`. */
function codedOf(code: Code, { kind }: StoredColumn, column: string, stored: string, gap: string | undefined): Coded {
  let text = stored;
  let valueCount = kind === 'boolean' ? '2' : `${column}.dictionary.length`;
  if (kind === 'number') {
    const least = code.perRun('least', `${column}.span.min`);
    text = `(${stored} - ${least})`;
    valueCount = `${column}.span.max - ${least} + 1`;
  }
  if (gap === undefined) return { text, count: code.perRun('count', valueCount) };
  const count = code.perRun('count', `${valueCount} + 3`);
  return { text: `(${gap} === ${PRESENT} ? ${text} : ${count} - ${gap})`, count };
}

function makesObjects({ kind, isCopied }: StoredColumn): boolean {
  return kind === 'date' || isCopied === true;
}

/** Keeps each object in a variable, so that all uses for one row get the same one. */
function inVariable(code: Code): Once {
  return (hint, making) => {
    const made = code.variable(hint);
    return { text: `(${made} ??= ${making})`, made };
  };
}

function madeRow(code: Code, store: string, position: string): string {
  return `${code.perRun('rowAt', code.call(generatedMakerOf, store))}(${position})`;
}

function generatedMakerOf(store: Store): RowMaker {
  return rowMakerOf(store, createFunction);
}

/** Gives a new row the dates and lists that may have been read from its cells already. */
function withObjects(row: object, names: readonly string[], values: readonly unknown[]): object {
  for (let index = 0; index < names.length; index++) {
    if (values[index] !== undefined) setField(row, names[index] as string, values[index]);
  }
  return row;
}
