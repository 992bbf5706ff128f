import type { Expr } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { keyReader } from '../expressions/key-reader.js';
import { END, Feed } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { needsView, setField } from '../values/fields.js';
import { copierOf, ownsItsRows } from './copy-row.js';
import { viewWith } from './instance-view.js';
import { JoinTable, NO_MATCH } from './join-table.js';
import { Drain, NONE, type Operator, type OperatorContext, operator } from './operator.js';

/**
 * A hash join of any kind. It reads its right side first, and then streams the left.
 * @example join(node, run).start?.() // a feed that fills the table of the right side
 */
export function join(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { kind, step } = node;
  const rightKeys = keyReader(node.rightKeys, context.args);
  const table = new JoinTable(node.rightKeys.length);
  const firstMatch = matchFinder(table, node.leftKeys, context.args);
  const start = (): Feed => new Drain(context.open(node.inputs[1]), (row) => table.add(row, rightKeys(row)));

  if (kind === 'semi' || kind === 'anti') {
    const keepsMatched = kind === 'semi';
    return operator((row) => ((firstMatch(row) !== NO_MATCH) === keepsMatched ? row : NONE), { start });
  }

  const name = node.as as string;
  const joining =
    (copyOf: (row: unknown) => object) =>
    (left: unknown, right: unknown): unknown => {
      if (needsView(left, step)) return viewWith(left as object, [name], [right]);
      const copy = copyOf(left);
      setField(copy, name, right);
      return copy;
    };
  const joinedCopy = joining(copierOf(node));
  // For a left row that gives just one row.
  const joined = ownsItsRows(node) ? joining((row) => row as object) : joinedCopy;
  if (kind === 'group') return operator((row) => joined(row, table.chainFrom(firstMatch(row))), { start });

  const keepsUnmatched = kind === 'left' || kind === 'full';
  const matchedChains = new Set<number>();
  const push = (row: unknown): unknown => {
    const first = firstMatch(row);
    if (first === NO_MATCH) return keepsUnmatched ? joined(row, undefined) : NONE;
    if (kind === 'full') matchedChains.add(first);
    if (table.after(first) === NO_MATCH) return joined(row, table.rows[first]);
    return new Matches(table, first, (right) => joinedCopy(row, right));
  };
  const flush = (): Feed => new ArrayFeed(unmatchedRows(table, matchedChains).map((right) => joined({}, right)));
  return operator(push, { start, expands: true, flush: kind === 'full' ? flush : undefined });
}

/** A function that gives the position of a left row's first match. */
function matchFinder(table: JoinTable, keys: readonly Expr[], args: Args): (row: unknown) => number {
  if (keys.length === 1) {
    const keyOf = evaluator(keys[0] as Expr, args);
    return (row) => table.firstOf(keyOf(row));
  }
  const keysOf = keyReader(keys, args);
  return (row) => table.first(keysOf(row));
}

function unmatchedRows(table: JoinTable, matchedChains: ReadonlySet<number>): unknown[] {
  const isMatched = new Uint8Array(table.rows.length);
  for (const first of matchedChains) {
    for (let at = first; at !== NO_MATCH; at = table.after(at)) isMatched[at] = 1;
  }
  return table.rows.filter((_row, position) => isMatched[position] === 0);
}

class Matches extends Feed {
  constructor(
    private readonly table: JoinTable,
    private position: number,
    private readonly joinedWith: (right: unknown) => unknown,
  ) {
    super();
  }

  next(): unknown {
    const { table, position } = this;
    if (position === NO_MATCH) return END;
    this.position = table.after(position);
    return this.joinedWith(table.rows[position]);
  }
}
