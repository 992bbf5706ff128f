import type { Named } from '../../planner/expr/expr.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { setField } from '../values/fields.js';
import { innerIterable } from '../values/iterables.js';
import { KeyedMap } from '../values/keyed-tables.js';
import { type Accumulator, partialOf } from './accumulator.js';

type Groups = KeyedMap<{ state: unknown }>;

/** A `Map` from each key, in first-seen order, to what `downstream` makes of its rows. */
export function groupingBy(keyOf: Evaluator, downstream: Accumulator): Accumulator<Groups> {
  function groupOf(groups: Groups, key: unknown): { state: unknown } {
    let group = groups.get(key);
    if (group === undefined) {
      group = { state: downstream.create() };
      groups.set(key, group);
    }
    return group;
  }

  const { merge } = downstream;
  return {
    create: () => new KeyedMap(),
    add(groups, row) {
      const group = groupOf(groups, keyOf(row));
      group.state = downstream.add(group.state, row);
      return groups;
    },
    finish(groups) {
      const results = new Map<unknown, unknown>();
      for (const [key, group] of groups.map) results.set(key, downstream.finish(group.state));
      return results;
    },
    merge:
      merge &&
      ((groups, later: [unknown, unknown][]) => {
        for (const [key, partial] of later) {
          const group = groupOf(groups, key);
          group.state = merge(group.state, partial);
        }
        return groups;
      }),
    toPartial: (groups) => Array.from(groups.map, ([key, group]) => [key, partialOf(downstream, group.state)]),
  };
}

/** An object with what each named accumulator makes of the same rows. */
export function combine(named: readonly Named<Accumulator>[]): Accumulator<unknown[]> {
  const parts = named.map(({ value }) => value);

  function merge(states: unknown[], later: unknown[]): unknown[] {
    return parts.map((part, index) => part.merge?.(states[index], later[index]));
  }

  return {
    create: () => parts.map((part) => part.create()),
    add(states, row) {
      for (let index = 0; index < parts.length; index++) {
        states[index] = (parts[index] as Accumulator).add(states[index], row);
      }
      return states;
    },
    finish(states) {
      const result = {};
      named.forEach(({ name, value }, index) => {
        setField(result, name, value.finish(states[index]));
      });
      return result;
    },
    merge: parts.every((part) => part.merge !== undefined) ? merge : undefined,
    toPartial: (states) => parts.map((part, index) => partialOf(part, states[index])),
  };
}

/** `{ true, false }`, with what `downstream` makes of the rows on each side of a predicate. */
export function partitioningBy(predicate: Evaluator, downstream: Accumulator): Accumulator<unknown[]> {
  return {
    ...combine([
      { name: 'true', value: downstream },
      { name: 'false', value: downstream },
    ]),
    add(states, row) {
      const side = predicate(row) ? 0 : 1;
      states[side] = downstream.add(states[side], row);
      return states;
    },
  };
}

/** Hands `downstream` a value of each row in place of the row. */
export function mapping(of: Evaluator, downstream: Accumulator): Accumulator {
  return { ...downstream, add: (state, row) => downstream.add(state, of(row)) };
}

/** Hands `downstream` each item of a value of each row. */
export function flatMapping(itemsOf: Evaluator, downstream: Accumulator): Accumulator {
  return {
    ...downstream,
    add(state, row) {
      let next = state;
      for (const item of innerIterable(itemsOf(row), 'flatMapping')) next = downstream.add(next, item);
      return next;
    },
  };
}

/** Hands `downstream` only the rows that pass a predicate. */
export function filtering(predicate: Evaluator, downstream: Accumulator): Accumulator {
  return { ...downstream, add: (state, row) => (predicate(row) ? downstream.add(state, row) : state) };
}

/** Passes the result of `downstream` through a function. */
export function andThen(downstream: Accumulator, finish: (result: unknown) => unknown): Accumulator {
  return { ...downstream, finish: (state) => finish(downstream.finish(state)) };
}

/** Finishes with the partial of `downstream`, for another thread to merge. */
export function partial(downstream: Accumulator): Accumulator {
  return { ...downstream, finish: (state) => partialOf(downstream, state) };
}
