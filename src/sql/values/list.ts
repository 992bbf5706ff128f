import type { ColumnKind } from '../../values/columns.js';
import { RowDecoder } from '../decode.js';
import { type Lists, type Pass, POSITION } from '../dialects/lists.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { columnMismatch } from '../table.js';
import { call, cast, column, infix, list, SQL, type Sql, TRUE } from '../tree/sql.js';
import { has } from '../tree/walk.js';
import { cases, conditionSql, holds, not, type Truth } from './condition.js';
import { moveValue, type Relocate } from './relocate.js';
import {
  type Items,
  isComposite,
  isJson,
  isMissing,
  type Packed,
  type Scalar,
  scalar,
  type Value,
  wholeNumber,
} from './value.js';

// A list is one SQL array for each piece of its item, all of one length. So a list of rows needs no type of its own in
// the engine, and the fields that nothing reads are never collected.

const cellName = (index: number): string => `c${index + 1}`;

/** The engine's arrays. */
export function listsOf({ dialect }: Statement): Lists {
  if (dialect.lists === undefined) throw unsupported('looking into an array');
  return dialect.lists;
}

/** Describes a list's items. `arrayOf` gives the array of one piece of SQL of `item`, for all the items. */
export function itemsOf(item: Value, arrayOf: Relocate, statement: Statement): Items {
  const arrays: Scalar[] = [];
  const cells = new Map<string, Sql>();
  const add: Relocate = (sql, kind) => {
    if (!cells.has(sql.key)) {
      cells.set(sql.key, column('item', cellName(arrays.length)));
      arrays.push(scalar('string', arrayOf(sql, kind)));
    }
    return cells.get(sql.key) as Sql;
  };
  const template = moveValue(asItem(item, statement), add);
  if (arrays.length === 0) add(TRUE, 'boolean');
  return { arrays, item: template };
}

/** A value in the form in which arrays hold it. */
function asItem(value: Value, statement: Statement): Value {
  if (value.type === 'scalar') return statement.typed(value);
  // Not every engine has arrays of arrays, so a list inside an item goes along only as its JSON and its length.
  if (value.type === 'packed') return { ...value, items: undefined, length: statement.typed(value.length) };
  if (isJson(value)) return { ...value, place: undefined };
  if (!isComposite(value)) return value;
  const fields = new Map(value.fields);
  for (const [name, field] of fields) fields.set(name, { ...field, value: asItem(field.value, statement) });
  return { ...value, fields };
}

/** A list as a value. It is missing where `length` is. */
export function listOf(items: Items, length: Scalar, statement: Statement): Packed {
  const lists = listsOf(statement);
  const loop = new Loop(items, statement);
  const decoder = new RowDecoder(loop.item, statement);
  const texts = new Set<string>();
  moveValue(loop.item, (sql, kind) => {
    if (kind === 'string') texts.add(sql.key);
    return sql;
  });
  // It is sent as an array of text for each cell of the item.
  const columns = (decoder.cells.length === 0 ? [SQL`''`] : decoder.cells.map(({ value }) => value)).map((cell) => {
    const array = loop.map(texts.has(cell.key) ? cell : cast(cell, statement.dialect.types.string));
    return call('coalesce', lists.json(array), SQL`'[]'`);
  });
  const json = cases([
    [not(isMissing({ ...length, optional: true })), infix('||', SQL`'['`, list(columns, " || ',' || "), SQL`']'`)],
  ]);
  return {
    type: 'packed',
    json: scalar('string', json, { optional: length.optional, nullWhen: length.nullWhen, column: length.column }),
    length,
    items,
    unpack(text, types) {
      const read = decoder.reader(types);
      const cells = JSON.parse(text) as [unknown[], ...unknown[][]];
      // In PostgreSQL the type of a column does not say how deep its arrays are.
      if (length.column !== undefined && Array.isArray(cells[0][0])) {
        throw columnMismatch(length.column, 'holds an array of arrays', "Declare it as 'string'");
      }
      return cells[0].map((_, index) => read(cells.map((each) => each[index])));
    },
  };
}

/** The list that one SQL array of text or doubles holds. If it is `optional`, it is missing where the array is NULL. */
export function listOfArray(
  array: Sql,
  kind: ColumnKind,
  optional: boolean,
  statement: Statement,
  traits: Partial<Scalar> = {},
): Packed {
  const items = { arrays: [scalar('string', array)], item: scalar(kind, column('item', cellName(0)), traits) };
  return listOf(items, { ...wholeNumber(listsOf(statement).size(array), optional), column: traits.column }, statement);
}

/** The items of a list, or a refusal if the database cannot reach them. */
export function itemsIn({ items }: Packed, statement: Statement): Items {
  listsOf(statement);
  if (items !== undefined) return items;
  throw unsupported('looking into an array that is inside the items of another', 'Compute what you need of it first');
}

/** An item of a list, with `cellOf` giving its SQL from each array. */
export function itemOf({ arrays, item }: Items, cellOf: (array: Sql, name: string) => Sql): Value {
  const cells = new Map(
    arrays.map(({ sql }, index) => [column('item', cellName(index)).key, cellOf(sql, cellName(index))]),
  );
  return moveValue(item, (sql) => cells.get(sql.key) as Sql);
}

/** A pass over a list. Its methods take SQL that is written in terms of `item` and `index`. */
export class Loop {
  readonly item: Value;
  readonly index: Scalar;
  readonly position: Sql;
  readonly pass: Pass;
  private readonly lists: Lists;

  /** A loop is named by its depth, so that one inside another does not hide it. */
  constructor(
    items: Items,
    private readonly statement: Statement,
    name = `item${statement.loopDepth + 1}`,
  ) {
    this.lists = listsOf(statement);
    this.pass = { name, arrays: new Map(items.arrays.map(({ sql }, index) => [cellName(index), sql])) };
    this.item = itemOf(items, (_, cell) => column(name, cell));
    this.position = column(name, POSITION);
    this.index = scalar('number', statement.toDouble(SQL`${this.position} - 1`), { mayBeNaN: false });
  }

  /** Translates what is computed for each item, which may have loops of its own. */
  inside<Result>(translate: () => Result): Result {
    this.statement.loopDepth++;
    try {
      return translate();
    } finally {
      this.statement.loopDepth--;
    }
  }

  /** The array of a value, for the items for which `keep` holds. */
  map(value: Sql, keep: Truth = true): Sql {
    return this.lists.select(this.pass, checked(value), keep === true ? undefined : checked(conditionSql(keep)));
  }

  count(keep: Truth): Sql {
    return call('coalesce', this.lists.count(this.pass, checked(conditionSql(keep))), SQL`0`);
  }

  some(test: Truth): Truth {
    return test !== false && holds(this.lists.some(this.pass, checked(conditionSql(test))));
  }
}

/** An aggregate there would be taken for one over the items. */
function checked(body: Sql): Sql {
  if (!has(body, 'aggregate') && !has(body, 'window')) return body;
  throw unsupported("using a group's result for each item of an array", 'Do that in a step after aggregate()');
}
