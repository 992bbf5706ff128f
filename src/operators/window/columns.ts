import type { Args } from '../../../planner/expr/param.js';
import type { WindowFunctionSpec } from '../../../planner/plan/collector-spec.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { type Framed, framedRows } from './framed.js';
import { findFrames } from './frames.js';
import { type Layout, layOut } from './layout.js';
import { collectOver } from './over.js';

/** The window functions that are not a collector over a frame. */
export type WindowFunctionName = Exclude<WindowFunctionSpec['name'], 'over'>;

/** Computes a window function's value for each row, indexed like the rows. */
export type ColumnMaker<Name extends WindowFunctionName> = (
  fn: WindowFunctionSpec & { readonly name: Name },
  layout: Layout,
  args: Args,
  node: NodeOf<'window'>,
) => ArrayLike<unknown>;

/** The makers that the catalog has provided. */
export const columnMakers: Partial<Record<WindowFunctionName, unknown>> = {};

/** The values that a window adds: one array for each of `node.columns`, indexed like `rows`. */
export function windowColumns(node: NodeOf<'window'>, rows: readonly unknown[], args: Args): ArrayLike<unknown>[] {
  const layout = layOut(node, rows, args);
  let framed: Framed | undefined;
  return node.columns.map(({ value: fn }) => {
    if (fn.name !== 'over') return (columnMakers[fn.name] as ColumnMaker<WindowFunctionName>)(fn, layout, args, node);
    framed ??= framedRows(rows, layout.order, findFrames(node, layout, args));
    return collectOver(fn.collector, framed, args);
  });
}
