import type { NodeOf, PlanNode } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import { AGAIN, END, Relay } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { keyNumberer } from '../values/key-numbers.js';
import { KeyedSet } from '../values/keyed-tables.js';
import { Drain, NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** Keeps the first row of each key. */
export function distinct({ keys }: NodeOf<'distinct'>, { args }: OperatorContext): RowOperator {
  const keysOf = keyReader(keys, args);
  const numberOf = keyNumberer(keys.length);
  let seen = 0;
  return operator((row) => {
    if (numberOf(keysOf(row)) < seen) return NONE;
    seen++;
    return row;
  });
}

/** Passes its first input on, and then gives the others in turn. */
export function concat({ inputs }: NodeOf<'concat'>, context: OperatorContext): RowOperator {
  return operator((row) => row, { flush: () => new LaterInputs(inputs, context) });
}

class LaterInputs extends Relay {
  private position = 1;

  constructor(
    private readonly inputs: readonly PlanNode[],
    private readonly context: OperatorContext,
  ) {
    super(new ArrayFeed([]));
  }

  protected relay(outcome: unknown): unknown {
    if (outcome !== END) return outcome;
    const input = this.inputs[this.position++];
    if (input === undefined) return END;
    this.inner = this.context.open(input);
    return AGAIN;
  }
}

/** The distinct rows that the other input also has (`intersect`), or lacks (`except`). */
export function compareSets({ op, inputs }: NodeOf<'intersect' | 'except'>, context: OperatorContext): RowOperator {
  const others = new KeyedSet();
  // Taking a row out, or putting it in, also keeps its repeats from passing.
  const passes = op === 'intersect' ? (row: unknown) => others.delete(row) : (row: unknown) => others.add(row);
  return operator((row) => (passes(row) ? row : NONE), {
    start: () => new Drain(context.open(inputs[1]), (row) => others.add(row)),
  });
}
