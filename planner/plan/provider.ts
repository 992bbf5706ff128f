import { type Args, argument } from '../expr/param.js';
import type { NodeFields, PlanNode } from './node.js';
import type { PlainCondition } from './plain-condition.js';

/**
 * - `exact`: the source gives just the rows that pass, so nothing tests them again.
 * - `inexact`: it gives all that pass and perhaps others, so the filter stays.
 * - `false`: it has no use for the condition.
 */
export type Support = 'exact' | 'inexact' | false;

/** What every value of a field is, unless it is missing. */
export interface SourceFieldType {
  readonly kind: 'string' | 'number' | 'bigint' | 'boolean' | 'date';
  readonly optional: boolean;
}

/** A source that takes part in planning, as the planner and `explain()` see it. Nothing here may read a row. */
export interface Provider {
  /** One short line: `csv "flights.csv"`. */
  readonly label: string;
  /** Text to show under it, such as SQL. */
  readonly text?: string;
  /** The plan that runs elsewhere to make its rows. It shares the arguments of the plan around it. */
  readonly plan?: PlanNode;
  /** The plan of this thread that feeds it, as one may feed workers. It is drawn as its input. */
  readonly input?: PlanNode | undefined;
  /** About how many rows it has. No answer may depend on it. */
  readonly size?: number | undefined;
  /** Whether it can use a limit. The limit's own step stays, so it may give more rows. */
  readonly takesLimit?: boolean;
  /** It is asked in every run, since a cached plan serves only runs that get the same answers. */
  accepts?(condition: PlainCondition): Support;
  /** With a field's type, more of what a callback says of it can be made a condition. */
  typeOf?(name: string): SourceFieldType | undefined;
}

/** What a plan has handed to its source. */
export interface Handed {
  /** The only fields that the plan reads, if it knows. A source may leave the others out of its rows. */
  readonly columns: readonly string[] | undefined;
  /** Those that it accepted. A row is needed only if it passes them all. */
  readonly conditions: readonly PlainCondition[];
  /** No more than this many of the rows that pass are read. */
  readonly limit: number | undefined;
}

type SourceFields = Extract<NodeFields, { op: 'source' }>;

/** Whether a node's value is a `Provider`. Any other source is the user's, and is not looked at. */
export function isProvider(node: NodeFields): boolean {
  return node.op === 'source' && ['external', 'custom', 'table'].includes(node.kind);
}

export function providerOf(node: NodeFields, args: Args): Provider | undefined {
  return node.op === 'source' && isProvider(node) ? argument(node.source, args) : undefined;
}

export function handedTo({ columns, conditions = [], limit }: SourceFields, args: Args): Handed {
  const most = limit && argument<number>(limit, args);
  return {
    columns,
    conditions: conditions.map((condition) => argument(condition, args)),
    limit: most === Number.POSITIVE_INFINITY ? undefined : most,
  };
}
