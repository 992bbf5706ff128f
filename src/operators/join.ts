import type { NodeOf } from '../../planner/plan/node.js';
import { END, Feed } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { checkCopyable, setField } from '../values/fields.js';
import { copierOf } from './copy-row.js';
import { JoinTable, NO_MATCH } from './join-table.js';
import { keyReader } from './key-reader.js';
import { Drain, NONE, type Operator, type OperatorContext, operator } from './operator.js';

/**
 * A hash join of any kind. It reads its right side first, and then streams the left.
 * @example join(node, run).start?.() // a feed that fills the table of the right side
 */
export function join(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { kind, step } = node;
  const leftKeys = keyReader(node.leftKeys, context.args);
  const rightKeys = keyReader(node.rightKeys, context.args);
  const table = new JoinTable(node.rightKeys.length);
  const start = (): Feed => new Drain(context.open(node.inputs[1]), (row) => table.add(row, rightKeys(row)));

  if (kind === 'semi' || kind === 'anti') {
    const keepsMatched = kind === 'semi';
    return operator((row) => ((table.first(leftKeys(row)) !== NO_MATCH) === keepsMatched ? row : NONE), { start });
  }

  const copyOf = copierOf(node);
  const joined = (left: unknown, right: unknown): object => {
    checkCopyable(left, step);
    const row = copyOf(left);
    setField(row, node.as as string, right);
    return row;
  };
  if (kind === 'group') return operator((row) => joined(row, table.chainFrom(table.first(leftKeys(row)))), { start });

  const keepsUnmatched = kind === 'left' || kind === 'full';
  const matchedChains = new Set<number>();
  const push = (row: unknown): unknown => {
    const first = table.first(leftKeys(row));
    if (first === NO_MATCH) return keepsUnmatched ? joined(row, undefined) : NONE;
    if (kind === 'full') matchedChains.add(first);
    if (table.next[first] === NO_MATCH) return joined(row, table.rows[first]);
    return new Matches(table, first, (right) => joined(row, right));
  };
  const flush = (): Feed => new ArrayFeed(unmatchedRows(table, matchedChains).map((right) => joined({}, right)));
  return operator(push, { start, expands: true, flush: kind === 'full' ? flush : undefined });
}

function unmatchedRows(table: JoinTable, matchedChains: ReadonlySet<number>): unknown[] {
  const isMatched = new Uint8Array(table.rows.length);
  for (const first of matchedChains) {
    for (let at = first; at !== NO_MATCH; at = table.next[at] as number) isMatched[at] = 1;
  }
  return table.rows.filter((_row, position) => isMatched[position] === 0);
}

class Matches extends Feed {
  constructor(
    private readonly table: JoinTable,
    private position: number,
    private readonly joinedWith: (right: unknown) => object,
  ) {
    super();
  }

  next(): unknown {
    const { table, position } = this;
    if (position === NO_MATCH) return END;
    this.position = table.next[position] as number;
    return this.joinedWith(table.rows[position]);
  }
}
