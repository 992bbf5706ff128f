import { call, column, type FromItem, raw, SQL, type Sql } from '../tree/sql.js';
import { replaced, walk } from '../tree/walk.js';

/**
 * A pass over arrays of one length, in step. Inside it, the current items are the columns of `name` that the keys of
 * `arrays` name, and the column `position` counts from 1.
 */
export interface Pass {
  readonly name: string;
  readonly arrays: ReadonlyMap<string, Sql>;
}

export const POSITION = 'position';

/** An engine's arrays. Each has items of one of the dialect's types. One that is NULL counts as empty. */
export interface Lists {
  /** The type of an array of a type. */
  typeOf(itemType: string): string;
  of(items: readonly Sql[]): Sql;
  /** The array of an item for each row of a group. `aggregate` calls the named function on something for each row. */
  collect(item: Sql, aggregate: (name: string, each: Sql) => Sql): Sql;
  /** How many items it has, or NULL for NULL. */
  size(array: Sql): Sql;
  /** The item at a position from 1, or NULL past the end. */
  at(array: Sql, position: Sql): Sql;
  /** Whether it has an item that is neither NULL nor NaN. */
  contains(array: Sql, item: Sql): Sql;
  /** An array of text as JSON text. */
  json(texts: Sql): Sql;
  /** Its texts with nothing between them. */
  concatenate(texts: Sql): Sql;
  /** Adds its doubles to `start`, one after the other. It may be NULL if there are none. */
  total(doubles: Sql, start: Sql): Sql;

  /** The parts between the occurrences of a separator that is not empty. Empty text has one part. */
  split(text: Sql, separator: Sql): Sql;
  splitByRegex(text: Sql, pattern: Sql): Sql;
  characters(text: Sql): Sql;

  /** The array of `value` for the items for which `keep` holds. */
  select(pass: Pass, value: Sql, keep?: Sql): Sql;
  /** The number of the items for which `keep` holds. It may be NULL if there are none. */
  count(pass: Pass, keep: Sql): Sql;
  some(pass: Pass, test: Sql): Sql;
  /** What to join to a FROM clause to get a row for each item. */
  rows(pass: Pass): FromItem;
  /** For an engine in which those rows lack the columns of the pass: an expression over them, rewritten to do without. */
  readonly overRows?: (pass: Pass, value: Sql) => Sql;
}

/** The names of the columns of a pass that some expressions read. */
function columnsRead({ name }: Pass, values: readonly (Sql | undefined)[]): Set<string> {
  const read = new Set<string>();
  for (const value of values) {
    if (value !== undefined) walk(value, (node) => node.op === 'column' && node.source === name && read.add(node.name));
  }
  return read;
}

/** The pass without the arrays that nothing reads, so that those need not be computed. One stays, for its length. */
export function narrowed(pass: Pass, values: readonly (Sql | undefined)[]): Pass {
  const read = columnsRead(pass, values);
  const arrays = [...pass.arrays].filter(([id]) => read.has(id));
  return { ...pass, arrays: new Map(arrays.length > 0 ? arrays : [...pass.arrays].slice(0, 1)) };
}

/** The standard's way to make rows of arrays. */
export function unnested({ name, arrays }: Pass): FromItem {
  const table = SQL`${call('unnest', ...arrays.values())} WITH ORDINALITY`;
  return { name, table, columns: [...arrays.keys(), POSITION] };
}

/** How an engine with lambdas spells what a pass needs. */
interface Lambdas {
  readonly names: Readonly<Record<'zip' | 'filter' | 'transform', string>>;
  lambda(parameter: Sql, body: Sql): Sql;
  size(array: Sql): Sql;
  /** The numbers from 1 to `count`, which may be 0. */
  upTo(count: Sql): Sql;
}

/** Passes for an engine that has functions over arrays, in place of subqueries. */
export function passesByLambda({ names, lambda, size, upTo }: Lambdas): Pick<Lists, 'select' | 'count' | 'some'> {
  function select(pass: Pass, value: Sql | undefined, keep?: Sql): Sql {
    const arrays = [...narrowed(pass, [value, keep]).arrays];
    const [[, first]] = arrays as [[string, Sql]];
    if (columnsRead(pass, [value, keep]).has(POSITION)) arrays.push([POSITION, upTo(size(first))]);

    // Pairs inside pairs, since an engine may zip only a few arrays at once.
    const zipped = arrays.map(([, array]) => array).reduceRight((rest, array) => call(names.zip, array, rest));
    const parameter = raw(pass.name);
    const items = new Map<string, Sql>();
    let rest = parameter;
    for (const [index, [id]] of arrays.entries()) {
      items.set(column(pass.name, id).key, index === arrays.length - 1 ? rest : SQL`${rest}[1]`);
      rest = SQL`${rest}[2]`;
    }
    const apply = (name: string, array: Sql, body: Sql | undefined): Sql => {
      const bound = body && replaced(body, (node) => (node.op === 'column' ? items.get(node.key) : undefined));
      return bound === undefined || (name === names.transform && bound === parameter)
        ? array
        : call(name, array, lambda(parameter, bound));
    };
    return apply(names.transform, apply(names.filter, zipped, keep), value);
  }
  const count = (pass: Pass, keep: Sql): Sql => size(select(pass, undefined, keep));
  return { select, count, some: (pass, test) => SQL`${count(pass, test)} > 0` };
}
