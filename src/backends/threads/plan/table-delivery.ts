import { type Args, argument } from '../../../../planner/expr/param.js';
import type { NodeOf } from '../../../../planner/plan/node.js';
import type { Column, Store } from '../../../columns/column.js';
import { storeOf } from '../../../columns/store-of.js';

/** Any other field asks for something that a span of columns cannot give, such as a look-up in an index. */
const SCAN_FIELDS = ['op', 'step', 'inputs', 'kind', 'source', 'shape', 'bounds', 'columns'];

/** Whether a source gives consecutive rows of a table, and has been asked for nothing else. */
export function isTableScan(source: NodeOf<'source'>): boolean {
  const isPlain = Object.entries(source).every(([name, value]) => value === undefined || SCAN_FIELDS.includes(name));
  return source.kind === 'store' && isPlain;
}

export function storeAt(source: NodeOf<'source'>, args: Args): Store {
  return storeOf(argument(source.source, args)) as Store;
}

export function isShared({ values }: Column): boolean {
  return ArrayBuffer.isView(values) && values.buffer instanceof SharedArrayBuffer;
}
