import type { CollectorSpec } from '../../planner/plan/collector-spec.js';
import type { NodeOf } from '../../planner/plan/node.js';
import type { Accumulator } from '../collectors/accumulator.js';
import { createAccumulator } from '../collectors/create.js';
import { namedKeyReader } from '../expressions/key-reader.js';
import { ArrayFeed, MappedFeed } from '../feeds/sync-feeds.js';
import { setField } from '../values/fields.js';
import { keyNumberer } from '../values/key-numbers.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** Folds all rows into one value, which it gives as its only row. */
export function collect({ collector }: { readonly collector: CollectorSpec }, { args }: OperatorContext): RowOperator {
  const accumulator = createAccumulator(collector, args);
  let state: unknown;
  return operator(
    (row) => {
      state = accumulator.add(state, row);
      return NONE;
    },
    {
      start() {
        state = accumulator.create();
        return undefined;
      },
      flush: () => new ArrayFeed([accumulator.finish(state)]),
    },
  );
}

interface Group {
  /** The keys of the group's first row. */
  readonly keys: readonly unknown[];
  readonly states: unknown[];
}

/** One row for each group, in first-seen order. It holds one state a group and no rows. */
export function aggregate(node: NodeOf<'aggregate'>, context: OperatorContext): RowOperator {
  if (node.keys.length === 0) return collect({ collector: { name: 'combine', parts: node.aggregates } }, context);

  const { args } = context;
  const keysOf = namedKeyReader(node.keys, args);
  const accumulators = node.aggregates.map(({ value }) => createAccumulator(value, args));
  const numberOf = keyNumberer(node.keys.length);
  const groups: Group[] = [];

  const push = (row: unknown): unknown => {
    const keys = keysOf(row);
    let group = groups[numberOf(keys)];
    if (group === undefined) {
      group = { keys: [...keys], states: accumulators.map((accumulator) => accumulator.create()) };
      groups.push(group);
    }
    const { states } = group;
    for (let at = 0; at < states.length; at++) states[at] = (accumulators[at] as Accumulator).add(states[at], row);
    return NONE;
  };
  const rowOf = ({ keys, states }: Group): object => {
    const row = {};
    for (const [at, { name }] of node.keys.entries()) setField(row, name, keys[at]);
    for (const [at, { name }] of node.aggregates.entries()) setField(row, name, accumulators[at]?.finish(states[at]));
    return row;
  };
  return operator(push, { flush: () => new MappedFeed(groups, rowOf) });
}
