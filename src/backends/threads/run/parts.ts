import { argument } from '../../../../planner/expr/param.js';
import type { NodeOf } from '../../../../planner/plan/node.js';
import { hasStableRows } from '../../../../planner/plan/subtree-facts.js';
import type { Division, Span } from '../../../feeds/division.js';
import { startOfBounds } from '../../../operators/slices.js';
import { sizeOf } from '../../../operators/sources.js';
import { deliveryOf, type Stage } from '../plan/stage.js';
import type { InputPart } from '../transfer/messages.js';
import { preparer } from '../transfer/prepare.js';
import { builtUrl } from './built-url.js';
import type { Divider, SizedPart } from './divider.js';
import { TableDivider } from './table-parts.js';
import { openHere } from './this-thread.js';

/** With the number of parts that may be under way, this bounds how far a source is read ahead. */
const MAX_COPIED_ROWS = 8192;
/** Bounds what comes back from one part, where nothing is copied on the way out. */
const MAX_PART = 2 ** 23;
const MAX_FOLDED_PART = 2 ** 27;
const TYPICAL_LINE_BYTES = 100;

const SUBJECT = 'a row for the workers';

/** Opens a stage's input. */
export async function openDivider(stage: Stage, stopped: AbortSignal): Promise<Divider> {
  const { args } = stage;
  const delivery = deliveryOf(stage.input, args);
  if (delivery.by === 'range') {
    const first = argument<number>(delivery.source.start, args);
    const stride = argument<number>(delivery.source.stride, args);
    return byPositions(delivery.source, stage, (span) => ({ kind: 'range', first, stride, span }));
  }
  if (delivery.by === 'view' || delivery.by === 'slice') return divideArray(delivery.source, delivery.by, stage);
  if (delivery.by === 'columns' || delivery.by === 'shared columns') return new TableDivider(delivery.source, stage);
  const file = delivery.by === 'bytes' ? await divideFile(delivery.division, stage) : undefined;
  return file ?? inBatches(stage, stopped);
}

function bySpans(start: number, total: number, stage: Stage, partOf: (span: Span) => InputPart): Divider {
  let position = start;
  return {
    total,
    maxSize: stage.fold ? MAX_FOLDED_PART : MAX_PART,
    unitsPerRow: 1,
    next(size) {
      const span = { start: position, end: Math.min(position + size, start + total) };
      position = span.end;
      return span.start < span.end ? { part: partOf(span), size: span.end - span.start } : undefined;
    },
  };
}

function byPositions(source: NodeOf<'source' | 'range'>, stage: Stage, partOf: (span: Span) => InputPart): Divider {
  return bySpans(startOfBounds(source.bounds, stage.args), sizeOf(source, stage.args), stage, partOf);
}

function divideArray(source: NodeOf<'source'>, by: 'view' | 'slice', stage: Stage): Divider {
  const array = argument<unknown[] | Uint8Array>(source.source, stage.args);
  if (Array.isArray(array)) return divideRows(array, source, stage);
  // Uint8Array's methods work on every typed array.
  // A Buffer's own `slice` gives a view, and sending a view copies all of the memory behind it.
  const cut = by === 'view' ? Uint8Array.prototype.subarray : Uint8Array.prototype.slice;
  return byPositions(source, stage, ({ start, end }) => ({ kind: 'rows', rows: cut.call(array, start, end) }));
}

function divideRows(array: readonly unknown[], source: NodeOf<'source'>, stage: Stage): Divider {
  const total = sizeOf(source, stage.args);
  let position = startOfBounds(source.bounds, stage.args);
  const end = position + total;
  return {
    total,
    maxSize: MAX_COPIED_ROWS,
    unitsPerRow: 1,
    next(size) {
      const rows: unknown[] = [];
      const bareObjects: object[] = [];
      const prepare = preparer(SUBJECT, true, bareObjects, stage.snapshot.refuseShared);
      try {
        for (; rows.length < size && position < end; position++) rows.push(prepare(array[position]));
      } catch (error) {
        // The run may never need the bad row. If it does, the next part starts with it.
        if (rows.length === 0) throw error;
      }
      return partOfRows(rows, bareObjects);
    },
  };
}

async function divideFile(division: Division, stage: Stage): Promise<Divider | undefined> {
  const file = await division.start();
  if (file === undefined) return undefined;
  const common = { kind: 'bytes', module: builtUrl(division.module), data: file.data } as const;
  const spans = bySpans(0, file.bytes, stage, (span) => ({ ...common, span }));
  return { ...spans, unitsPerRow: TYPICAL_LINE_BYTES, file };
}

async function inBatches(stage: Stage, stopped: AbortSignal): Promise<Divider> {
  const reader = await openHere(stage.input, stage, stopped);
  const areStable = hasStableRows(stage.input);
  return {
    total: Number.POSITIVE_INFINITY,
    maxSize: MAX_COPIED_ROWS,
    unitsPerRow: 1,
    async next(size) {
      const bareObjects: object[] = [];
      return partOfRows(
        await reader.take(size, preparer(SUBJECT, areStable, bareObjects, stage.snapshot.refuseShared)),
        bareObjects,
      );
    },
    close: () => reader.close(),
  };
}

function partOfRows(rows: readonly unknown[], bareObjects: readonly object[]): SizedPart | undefined {
  return rows.length === 0 ? undefined : { part: { kind: 'rows', rows, bareObjects }, size: rows.length };
}
