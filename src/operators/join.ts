import type { Expr } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { keyReader } from '../expressions/key-reader.js';
import { END, Feed, Watched } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { copierOf, ownsItsRows } from './copy-row.js';
import { indexReaders } from './indexes/provided.js';
import { JoinKeys, NO_MATCH } from './join-keys.js';
import { JoinTable } from './join-table.js';
import { rowJoiner } from './joined-row.js';
import { LeftFirst } from './left-first.js';
import { Drain, NONE, type OperatorContext, operator, type RowOperator } from './operator.js';
import { passKeys } from './passed-keys.js';

type Join = NodeOf<'join'>;

/** What one kind of join does with the rows of each side, given the number of each row's key. */
interface Matching {
  addRight(right: unknown, number: number): void;
  /** Answers like an operator's `push`. */
  join(left: unknown, number: number): unknown;
  readonly flush?: (() => Feed) | undefined;
}

/** A hash join of any kind. It reads its right side first and then streams the left, unless the plan says otherwise. */
export function join(node: Join, context: OperatorContext): RowOperator {
  const { args } = context;
  const isTest = node.kind === 'semi' || node.kind === 'anti';
  const { addRight, join, flush } = isTest ? testing(node) : pairing(node);
  const keys = new JoinKeys(node.rightKeys.length, passesRightKeys(node));
  const rightKeys = keyReader(node.rightKeys, args);

  const readRight = (): Feed => {
    const reading = new Drain(context.open(node.inputs[1]), (row) => addRight(row, keys.add(rightKeys(row))));
    return passesRightKeys(node) ? new Watched(reading, () => passRightKeys(node, args, keys)) : reading;
  };

  const joining = { readRight, join: (row: unknown, key: readonly unknown[]) => join(row, keys.find(key)) };
  if (node.probe !== undefined) return indexReaders.probingJoin(node, args, joining);
  if (node.leftBatch !== undefined) {
    // It pulls the left side by itself, so it wants none pushed.
    return operator(() => NONE, { done: true, flush: () => new LeftFirst(node, context, joining) });
  }
  const numberOf = keyFinder(keys, node.leftKeys, args);
  return operator((row) => join(row, numberOf(row)), { start: readRight, expands: !isTest, flush });
}

/** Whether the join hands the keys of its right side to a `keyFilter` on its left. */
export function passesRightKeys({ passedKeys, leftBatch }: Join): boolean {
  return passedKeys !== undefined && leftBatch === undefined;
}

export function passRightKeys({ passedKeys }: Join, args: Args, keys: JoinKeys): void {
  if (passedKeys && keys.columns) passKeys(passedKeys, args, keys.columns, keys);
}

/** A function that gives the number of a left row's key. */
function keyFinder(keys: JoinKeys, leftKeys: readonly Expr[], args: Args): (row: unknown) => number {
  if (leftKeys.length === 1) {
    const keyOf = evaluator(leftKeys[0] as Expr, args);
    return (row) => keys.findOne(keyOf(row));
  }
  const keysOf = keyReader(leftKeys, args);
  return (row) => keys.find(keysOf(row));
}

/** A semi or anti join, which needs only the keys of the right side. */
function testing({ kind }: Join): Matching {
  const keepsMatched = kind === 'semi';
  return { addRight: () => {}, join: (row, number) => ((number !== NO_MATCH) === keepsMatched ? row : NONE) };
}

/** The joins that add the right side's rows to the left's. */
function pairing(node: Join): Matching {
  const { kind, step } = node;
  const table = new JoinTable();
  const rows: unknown[] = [];
  const addRight = (row: unknown, number: number): void => {
    table.add(number);
    rows.push(row);
  };

  const name = node.as as string;
  const joinedCopy = rowJoiner(step, name, copierOf(node));
  // A left row that gives just one row needs no copy, if nothing else can see it.
  const joined = ownsItsRows(node) ? rowJoiner(step, name, (row) => row as object) : joinedCopy;
  if (kind === 'group') {
    return { addRight, join: (row, number) => joined(row, chainFrom(table, table.first(number), rows)) };
  }

  const keepsUnmatched = kind === 'left' || kind === 'full';
  const isMatched: boolean[] = [];
  const join = (row: unknown, number: number): unknown => {
    const first = table.first(number);
    if (first === NO_MATCH) return keepsUnmatched ? joined(row, undefined) : NONE;
    if (kind === 'full' && !isMatched[first]) {
      for (let at = first; at !== NO_MATCH; at = table.after(at)) isMatched[at] = true;
    }
    if (table.after(first) === NO_MATCH) return joined(row, rows[first]);
    return new Matches(table, first, (position) => joinedCopy(row, rows[position]));
  };
  if (kind !== 'full') return { addRight, join };

  return {
    addRight(row, number) {
      addRight(row, number);
      isMatched.push(false);
    },
    join,
    flush: () => new ArrayFeed(rows.filter((_row, at) => !isMatched[at]).map((right) => joined({}, right))),
  };
}

/** The rows of a chain, in a new array. */
function chainFrom(table: JoinTable, first: number, rows: readonly unknown[]): unknown[] {
  const matches: unknown[] = [];
  for (let at = first; at !== NO_MATCH; at = table.after(at)) matches.push(rows[at]);
  return matches;
}

/** The joined rows of a left row that has several matches. */
class Matches extends Feed {
  constructor(
    private readonly table: JoinTable,
    private position: number,
    private readonly joinedWith: (position: number) => unknown,
  ) {
    super();
  }

  next(): unknown {
    const { position } = this;
    if (position === NO_MATCH) return END;
    this.position = this.table.after(position);
    return this.joinedWith(position);
  }
}
