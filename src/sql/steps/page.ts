import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { PageSpec } from '../../../planner/plan/collector-spec.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import type { BatchRequest } from '../../feeds/external-source.js';
import { ResultSource } from '../result-source.js';

interface CountedRow {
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

/** The result of `countedRows` as a source whose one row is the page. */
export class PageSource extends ResultSource {
  override async *batches(request: BatchRequest): AsyncIterable<readonly unknown[]> {
    const page = { rows: [] as unknown[], total: 0 };
    for await (const batch of super.batches(request)) {
      for (const { total, item } of batch as readonly CountedRow[]) {
        page.total = total;
        if (item !== undefined) page.rows.push(item.row);
      }
    }
    yield [page];
  }
}
