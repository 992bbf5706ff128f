import type { Expr } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import type { Feed } from '../feeds/feed.js';
import { MappedFeed } from '../feeds/sync-feeds.js';
import { needsView, setField } from '../values/fields.js';
import { copierOf } from './copy-row.js';
import { viewWith } from './instance-view.js';
import { Drain, NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** A row's keys, or `undefined` if one of them threw. Such a row is paired with all others, for the filter to judge. */
type Keys = readonly unknown[] | undefined;

/** A map for each key, one inside the other. The last holds the positions of rows. */
type Level = Map<unknown, unknown>;

const NO_POSITIONS: readonly number[] = [];

/** The right side of a cross join, by keys that are compared as a `Map` does. So it finds all that are `===`. */
export class CandidateTable {
  readonly rows: unknown[] = [];
  private readonly byKeys: Level = new Map();
  private readonly unkeyed: number[] = [];

  add(row: unknown, keys: Keys): void {
    const position = this.rows.push(row) - 1;
    if (keys === undefined) {
      this.unkeyed.push(position);
      return;
    }
    let level = this.byKeys;
    for (let at = 0; at < keys.length - 1; at++) {
      if (!level.has(keys[at])) level.set(keys[at], new Map());
      level = level.get(keys[at]) as Level;
    }
    const last = keys[keys.length - 1];
    const positions = level.get(last) as number[] | undefined;
    if (positions === undefined) level.set(last, [position]);
    else positions.push(position);
  }

  /** The positions of the rows that may pass the filter beside a left row, in order. */
  candidatesFor(keys: Keys): readonly number[] {
    if (keys === undefined) return [...this.rows.keys()];
    let found: unknown = this.byKeys;
    for (let at = 0; at < keys.length && found !== undefined; at++) found = (found as Level).get(keys[at]);
    const keyed = (found as number[] | undefined) ?? NO_POSITIONS;
    return this.unkeyed.length === 0 ? keyed : [...keyed, ...this.unkeyed].sort((a, b) => a - b);
  }
}

/** A cross join that leaves out the pairs whose keys are surely not `===`. */
export function hashCrossJoin(node: NodeOf<'hashCrossJoin'>, context: OperatorContext): RowOperator {
  const table = new CandidateTable();
  const leftKeysOf = tolerantReader(node.leftKeys, context.args);
  const rightKeysOf = tolerantReader(node.rightKeys, context.args);
  const copyOf = copierOf(node);

  const push = (left: unknown): unknown => {
    if (table.rows.length === 0) return NONE;
    const isInstance = needsView(left, node.step);
    const candidates = table.candidatesFor(leftKeysOf(left));
    if (candidates.length === 0) return NONE;
    return new MappedFeed(candidates, (position) => {
      const right = table.rows[position as number];
      if (isInstance) return viewWith(left as object, [node.as], [right]);
      const copy = copyOf(left);
      setField(copy, node.as, right);
      return copy;
    });
  };
  const start = (): Feed => new Drain(context.open(node.inputs[1]), (row) => table.add(row, rightKeysOf(row)));
  return operator(push, { start, expands: true });
}

function tolerantReader(keys: readonly Expr[], args: Args): (row: unknown) => Keys {
  const keysOf = keyReader(keys, args);
  return (row) => {
    try {
      return keysOf(row);
    } catch {
      return undefined;
    }
  };
}
