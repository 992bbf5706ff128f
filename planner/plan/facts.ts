import type { Expr } from '../expr/expr.js';
import type { Reshaping } from '../expr/rebase.js';
import { NO_USAGE, type Usage } from '../expr/usage.js';
import type { NodeOf, Op, PlanNode } from './node.js';
import { usageOfSource } from './source-usage.js';

/**
 * What rules and backends may know of a step. `foreignRows` and `isForEffects` forbid things, so they must be stated
 * where they are true. The other optional facts allow things, and leaving one out only costs speed.
 */
export interface Facts {
  /** What its expressions read of the rows of its first input, and what all of them do. */
  readonly usage: Usage;
  /**
   * How it pulls its first input: `as pulled`, no further than its own rows need; `all` of it, before it gives a row;
   * or `some`, since it may stop by itself.
   */
  readonly pulls: 'as pulled' | 'all' | 'some';
  /**
   * How threads can run it on consecutive parts of that input.
   * - `apart`: the parts' results, joined, are its result. It must be `rowByRow` too.
   * - `again`: the same, once it has run on them once more.
   * - `merged`: its collectors' states are merged.
   */
  readonly onParts?: 'apart' | 'again' | 'merged';
  /** It is there to call the user's code, in order and on this thread. */
  readonly isForEffects?: boolean;
  /** It gives rows of its first input, unchanged. */
  readonly passesRows?: boolean;
  /** It gives one row for each that it pulls, at once, and has no other input. */
  readonly keepsCount?: boolean;
  /** What it makes of a row depends on no other row of its first input, nor on the row's position. */
  readonly rowByRow?: boolean;
  /** It gives all the rows of its input in another order. */
  readonly reorders?: boolean;
  /** Its rows come from the user's code, which may reuse one object for all of them. */
  readonly foreignRows?: boolean;
  /** Where the fields of its rows come from in the rows of its first input. */
  readonly reshaping?: Reshaping | undefined;
  /** For a step that copies its row: the input's name for an output field, or `undefined` if it is not copied. */
  readonly copiedFrom?: (name: string) => string | undefined;
  /** It treats rows with unequal values of these keys apart from one another, and equal ones together. */
  readonly separatesBy?: readonly Expr[];
}

export type FactFinder<Name extends Op> = (node: NodeOf<Name>) => Facts;

/** These have no kind in the catalog. Each kind adds its own, from operator-facts.ts, as it is provided. */
const finders: { [Name in Op]?: FactFinder<Name> } = {
  source: (source) => ({
    usage: usageOfSource(source),
    pulls: 'as pulled',
    foreignRows: !['array', 'store', 'external', 'table'].includes(source.kind),
  }),
  range: () => ({ usage: NO_USAGE, pulls: 'as pulled' }),
  size: () => ({ usage: NO_USAGE, pulls: 'all' }),
};

export function provideFacts(name: Op, finder: unknown): void {
  (finders as Record<Op, unknown>)[name] = finder;
}

const known = new WeakMap<PlanNode, Facts>();

/** The facts of one node, whatever its inputs. */
export function factsOf(node: PlanNode): Facts {
  let facts = known.get(node);
  if (facts === undefined) {
    facts = (finders[node.op] as (node: PlanNode) => Facts)(node);
    known.set(node, facts);
  }
  return facts;
}
