import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { DistinctValues } from '../values/distinct-values.js';
import { isMissing } from '../values/equality.js';
import { KeyedMap, KeyedSet } from '../values/keyed-tables.js';
import type { Accumulator, Finishing } from './accumulator.js';

/** Adds any number of items to the end of an array. */
export function append<Item>(items: Item[], more: readonly Item[]): Item[] {
  for (const item of more) items.push(item);
  return items;
}

/** Every row, in order. */
export function toArray(finishing: Finishing): Accumulator<unknown[]> {
  return {
    create: () => [],
    add(rows, row) {
      rows.push(row);
      return rows;
    },
    finish: (rows) => (finishing === 'once' ? rows : rows.slice()),
    merge: append,
  };
}

/** The distinct rows, in first-seen order. */
export function toSet(finishing: Finishing): Accumulator<KeyedSet> {
  return {
    create: () => new KeyedSet(),
    add(seen, row) {
      seen.add(row);
      return seen;
    },
    finish: (seen) => (finishing === 'once' ? seen.set : new Set(seen.set)),
    merge(seen, later: unknown[]) {
      for (const value of later) seen.add(value);
      return seen;
    },
    toPartial: (seen) => [...seen.set],
  };
}

/** How many distinct values are not missing. */
export function countDistinct(of: Evaluator): Accumulator<DistinctValues> {
  return {
    create: () => new DistinctValues(),
    add(seen, row) {
      const value = of(row);
      if (!isMissing(value)) seen.add(value);
      return seen;
    },
    finish: (seen) => seen.values.length,
    merge(seen, later: unknown[]) {
      for (const value of later) seen.add(value);
      return seen;
    },
    toPartial: (seen) => seen.values,
  };
}

/** A `Map` of one entry for each key. `resolve` gives the value for a repeated key, which is otherwise an error. */
export function toMap(
  keyOf: Evaluator,
  entryOf: Evaluator,
  resolve: ((earlier: unknown, later: unknown) => unknown) | undefined,
  finishing: Finishing,
): Accumulator<KeyedMap<unknown>> {
  function put(entries: KeyedMap<unknown>, key: unknown, value: unknown): KeyedMap<unknown> {
    if (!entries.has(key)) entries.set(key, value);
    else if (resolve !== undefined) entries.set(key, resolve(entries.get(key), value));
    else throw repeatedKey(key);
    return entries;
  }

  function merge(entries: KeyedMap<unknown>, later: [unknown, unknown][]): KeyedMap<unknown> {
    for (const [key, value] of later) put(entries, key, value);
    return entries;
  }

  return {
    create: () => new KeyedMap(),
    add: (entries, row) => put(entries, keyOf(row), entryOf(row)),
    finish: (entries) => (finishing === 'once' ? entries.map : new Map(entries.map)),
    // Merging would regroup the calls of `resolve`, which need not be associative.
    merge: resolve === undefined ? merge : undefined,
    toPartial: (entries) => [...entries.map],
  };
}

function repeatedKey(key: unknown): QuernError {
  return new QuernError(
    'DUPLICATE_KEY',
    `toMap: the key ${showValue(key)} is repeated. ` +
      'Give a merge function, such as (earlier, later) => later, or keep every row with groupingBy.',
  );
}

/** The rows that are not missing, as one text. The state is `undefined` until there is one. */
export function joining(separator = '', prefix = '', suffix = ''): Accumulator<string | undefined> {
  function add(text: string | undefined, row: unknown): string | undefined {
    if (isMissing(row)) return text;
    return text === undefined ? String(row) : text + separator + String(row);
  }
  return { create: () => undefined, add, finish: (text = '') => prefix + text + suffix, merge: add };
}
