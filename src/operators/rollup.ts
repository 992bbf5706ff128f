import { LEVEL, type NodeOf } from '../../planner/plan/node.js';
import type { Accumulator } from '../collectors/accumulator.js';
import { createAccumulator } from '../collectors/create.js';
import { namedKeyReader } from '../expressions/key-reader.js';
import { MappedFeed } from '../feeds/sync-feeds.js';
import { setField } from '../values/fields.js';
import { keyNumberer } from '../values/key-numbers.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

interface Group {
  /** The keys that are set, as the group's first row has them. */
  readonly keys: readonly unknown[];
  readonly states: unknown[];
  /** The group of one key fewer that it is part of. */
  readonly outer: Group | undefined;
}

/**
 * The groups, their subtotals and the total. Each row is added to its group at every level, finest first, so no
 * states are merged, and any collector sees just what it would in an `aggregate` of that level.
 */
export function rollup(node: NodeOf<'rollup'>, { args }: OperatorContext): RowOperator {
  const finest = node.keys.length;
  const keysOf = namedKeyReader(node.keys, args);
  const accumulators = node.aggregates.map(({ value }) => createAccumulator(value, args));
  const levels = Array.from({ length: finest + 1 }, (_, level) => ({
    numberOf: keyNumberer(level),
    groups: [] as Group[],
  }));

  const groupOf = (keys: readonly unknown[]): Group => {
    const { numberOf, groups } = levels[keys.length] as (typeof levels)[number];
    const number = numberOf(keys);
    groups[number] ??= {
      keys: [...keys],
      outer: keys.length > node.lowest ? groupOf(keys.slice(0, -1)) : undefined,
      states: accumulators.map((accumulator) => accumulator.create()),
    };
    return groups[number];
  };
  const push = (row: unknown): unknown => {
    for (let group: Group | undefined = groupOf(keysOf(row)); group !== undefined; group = group.outer) {
      const { states } = group;
      for (let at = 0; at < states.length; at++) states[at] = (accumulators[at] as Accumulator).add(states[at], row);
    }
    return NONE;
  };
  const rowOf = ({ keys, states }: Group): object => {
    const row = {};
    for (const [at, { name }] of node.keys.entries()) setField(row, name, keys[at]);
    setField(row, LEVEL, keys.length);
    for (const [at, { name }] of node.aggregates.entries()) setField(row, name, accumulators[at]?.finish(states[at]));
    return row;
  };
  return operator(push, {
    start() {
      if (node.lowest === 0) groupOf([]);
      return undefined;
    },
    flush: () =>
      new MappedFeed(
        levels.toReversed().flatMap(({ groups }) => groups),
        rowOf,
      ),
  });
}
