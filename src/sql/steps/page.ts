import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { PageSpec } from '../../../planner/plan/collector-spec.js';
import type { PlanNode } from '../../../planner/plan/node.js';

export interface CountedRow {
  readonly total: number;
  readonly item?: { readonly row: unknown };
}

/**
 * The count of all rows, joined to those of the page. One statement sees one state of the data, each half can use its
 * own index, and the total arrives even where the page is empty.
 */
export function countedRows(rows: PlanNode, { start, end }: PageSpec): PlanNode {
  const step = 'page';
  const aggregates = [{ name: 'total', value: { name: 'count' } }] as const;
  const total: PlanNode = { op: 'aggregate', step, keys: [], aggregates, inputs: [rows] };
  const slice: PlanNode = { op: 'slice', step, start, end, inputs: [rows] };
  // A row may itself be a missing value, so it travels in a box.
  const box = { kind: 'record', fields: [{ name: 'row', value: WHOLE_ROW }] } as const;
  const items: PlanNode = { op: 'map', step, value: box, inputs: [slice] };
  return { op: 'join', step, kind: 'left', leftKeys: [], rightKeys: [], as: 'item', inputs: [total, items] };
}
