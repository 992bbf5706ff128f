import { showName } from '../../../planner/show-value.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, cast, infix, SQL, type Sql } from '../tree/sql.js';
import { all, any, cases, holds, not, type Truth } from '../values/condition.js';
import { itemOf, itemsIn, itemsOf, Loop, listOf, listsOf } from '../values/list.js';
import { asList, choose, onlyWhen } from '../values/merge.js';
import {
  booleanOf,
  type Composite,
  constant,
  describeValue,
  expand,
  isMissing,
  kindOf,
  type Packed,
  scalar,
  UNDEFINED,
  type Value,
  wholeNumber,
} from '../values/value.js';
import { PAST_THE_END, textOrNull, toInteger, toNumber, toText } from './convert.js';

/** A function that is handed to an array's method, as what it gives for some arguments. */
export interface ItemFunction {
  value(args: readonly Value[]): Value;
  condition(args: readonly Value[]): Truth;
}

export type ArrayValue = Packed | Composite;

export const VISITING_METHODS = ['map', 'filter', 'some', 'every'] as const;

/** A value as an array, if it is one. */
export function asArray(value: Value): ArrayValue | undefined {
  if (value.type === 'constant' && !Array.isArray(value.value)) return undefined;
  const array = expand(value);
  return array.type === 'packed' || array.type === 'array' ? array : undefined;
}

/** A result that is `undefined` where the array is missing. */
export function unlessMissing(array: Value, result: Value, statement: Statement): Value {
  return choose(isMissing(array), UNDEFINED, result, statement);
}

/** Whether a test holds for some item. It does not where the array is missing. */
export function someItem(array: ArrayValue, test: (item: Value, index: Value) => Truth, statement: Statement): Truth {
  if (array.type !== 'packed') {
    const tests = [...array.fields.values()].map(({ value, own }, index) => all([own, test(value, constant(index))]));
    return all([array.present, any(tests)]);
  }
  const loop = new Loop(itemsIn(array, statement), statement);
  return loop.some(loop.inside(() => test(loop.item, loop.index)));
}

/** `array?.method(fn)`, for a method that calls a function on each item. */
export function visitItems(
  array: ArrayValue,
  method: (typeof VISITING_METHODS)[number],
  fn: ItemFunction,
  statement: Statement,
): Value {
  if (method === 'some' || method === 'every') {
    const decides = (condition: Truth): Truth => (method === 'some' ? condition : not(condition));
    const isDecided = someItem(array, (item, index) => decides(fn.condition([item, index, array])), statement);
    return unlessMissing(array, booleanOf(decides(isDecided)), statement);
  }
  if (method === 'map' && array.type !== 'packed') return mapFixed(array, fn, statement);

  const list = asList(array, statement);
  const loop = new Loop(itemsIn(list, statement), statement);
  const args = [loop.item, loop.index, list];
  let { length } = list;
  let item = loop.item;
  let keep: Truth = true;
  if (method === 'map') {
    item = loop.inside(() => fn.value(args));
  } else {
    keep = loop.inside(() => fn.condition(args));
    length = wholeNumber(cases([[not(isMissing(list)), loop.count(keep)]]), length.optional);
  }
  const items = itemsOf(item, (sql) => loop.map(sql, keep), statement);
  return listOf(items, { ...length, nullWhen: false }, statement);
}

/** An array whose items are written out stays so. */
function mapFixed(array: Composite, fn: ItemFunction, statement: Statement): Value {
  const fields = [...array.fields].map(([name, { value, own }], index) => {
    const mapped = fn.value([value, constant(index), array]);
    return [name, { value: choose(all([array.present, own]), mapped, UNDEFINED, statement), own }] as const;
  });
  return { ...array, fields: new Map(fields), nullWhen: false };
}

/** `array?.reduce((total, item) => total + term(item), start)`. The terms are added in JavaScript's order. */
export function addItems(array: ArrayValue, term: ItemFunction, start: Value, statement: Statement): Value {
  const list = asList(array, statement);
  const loop = new Loop(itemsIn(list, statement), statement);
  const each = loop.inside(() => term.value([loop.item, loop.index, list]));
  const odd = [start, each].find(
    (value) => !['number', 'boolean'].includes(kindOf(value) ?? '') && isMissing(value) !== true,
  );
  if (odd !== undefined || kindOf(start) !== 'number' || isMissing(start) !== false) {
    throw unsupported(`a reduce() that adds ${describeValue(odd ?? start)}`, 'Start from a number, and add numbers');
  }
  const first = toNumber(start, statement).sql;
  const total = listsOf(statement).total(loop.map(toNumber(each, statement).sql), first);
  return unlessMissing(list, scalar('number', call('coalesce', total, first)), statement);
}

/** `array?.join(separator)`. */
export function joinItems(array: ArrayValue, separator: Value, statement: Statement): Value {
  const isDefault = separator.type === 'constant' && separator.value === undefined;
  if (!isDefault && isMissing(separator) !== false) {
    throw unsupported('join() with a separator that may be missing', 'Give it one with ??');
  }
  const between = toText(isDefault ? constant(',') : separator, statement);
  const textOf = (item: Value): Sql => {
    if (item.type === 'scalar') return call('coalesce', textOrNull(item, statement), SQL`''`);
    return isMissing(item) === true ? SQL`''` : toText(item, statement);
  };
  let sql: Sql;
  if (array.type === 'packed') {
    const loop = new Loop(itemsIn(array, statement), statement);
    const joined = listsOf(statement).concatenate(loop.map(infix('||', between, textOf(loop.item))));
    sql = call('coalesce', call('substr', joined, SQL`length(${between}) + 1`), SQL`''`);
  } else {
    const texts = [...array.fields.values()].map(({ value, own }, index) =>
      cases([[own, index === 0 ? textOf(value) : infix('||', between, textOf(value))]], SQL`''`),
    );
    sql = texts.length === 0 ? SQL`''` : infix('||', ...texts);
  }
  return unlessMissing(array, scalar('string', sql), statement);
}

/** `array?.at(index)`. */
export function itemAt(array: ArrayValue, index: Value, statement: Statement): Value {
  const list = asList(array, statement);
  const offset = toInteger(index, statement);
  const { int32 } = statement.dialect.types;
  const fromEnd = call(
    'nullif',
    call('greatest', SQL`${cast(list.length.sql, int32)} + ${offset} + 1`, SQL`0`),
    SQL`0`,
  );
  const isNegative = index.type === 'constant' ? Number(index.value) <= -1 : holds(SQL`${offset} < 0`);
  return itemAtPosition(list, cases([[isNegative, fromEnd]], SQL`${offset} + 1`), statement);
}

/** `list?.[key]`, where the key is a number, or a name that is known. */
export function itemUnder(list: Packed, key: Value, statement: Statement): Value {
  const { int32 } = statement.dialect.types;
  if (key.type === 'constant') {
    const name = String(key.value);
    if (name in []) throw unsupported(`reading ${showName(name)} of an array`);
    if (!/^(0|[1-9]\d{0,8})$/.test(name)) return UNDEFINED;
    return itemAtPosition(list, statement.cast(Number(name) + 1, int32), statement);
  }
  if (kindOf(key) !== 'number') throw unsupported(`using ${describeValue(key)} as an index`);
  const { sql } = statement.typed(key);
  const isIndex = holds(SQL`(${sql} >= 0 AND ${sql} < ${PAST_THE_END} AND ${sql} = floor(${sql}))`);
  return itemAtPosition(list, cases([[isIndex, SQL`${cast(sql, int32)} + 1`]]), statement);
}

/** `position` counts from 1, or is NULL. */
function itemAtPosition(list: Packed, position: Sql, statement: Statement): Value {
  const item = itemOf(itemsIn(list, statement), (array) => listsOf(statement).at(array, position));
  return onlyWhen(holds(SQL`${position} <= ${list.length.sql}`), item, statement);
}

/** Whether a list of plain values has a known one, in the engine's own words, which an index may serve. */
export function containsKnown(list: Packed, sought: Value, statement: Statement): Truth | undefined {
  const { item, arrays } = itemsIn(list, statement);
  const kind = kindOf(item);
  const isPlain = item.type === 'scalar' && arrays.length === 1 && (kind === 'string' || kind === 'number');
  // An engine may tell 0 from -0 there, and NaN is a case of its own.
  const isOrdinary = sought.type === 'constant' && sought.value !== 0 && !Number.isNaN(sought.value);
  if (!isPlain || !isOrdinary || kindOf(sought) !== kind) return undefined;
  return holds(listsOf(statement).contains((arrays[0] as { sql: Sql }).sql, statement.typed(sought).sql));
}
