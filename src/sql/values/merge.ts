import type { ColumnKind } from '../../values/columns.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { cast, column, SQL, type Sql } from '../tree/sql.js';
import { all, any, cases, conditionSql, holds, type Truth } from './condition.js';
import { withOneScale } from './decimal.js';
import { itemsIn, itemsOf, Loop, listOf, listsOf } from './list.js';
import { mapWrapped } from './relocate.js';
import {
  type Composite,
  constant,
  describeValue,
  expand,
  isComposite,
  isJson,
  isMissing,
  isWrappedDecimal,
  kindOf,
  nullWhen,
  type ObjectField,
  type Packed,
  type Scalar,
  scalar,
  UNDEFINED,
  type Value,
  type Wrapped,
  wholeNumber,
} from './value.js';

/** Makes one piece of SQL from the same piece of each alternative: a CASE, or a column of a UNION. */
export type Combine = (pieces: readonly Sql[]) => Sql;

/** One description for a value that is one of several alternatives. They must have the same type, or be missing. */
export function merge(alternatives: readonly Value[], combine: Combine, statement: Statement): Value {
  const [head = UNDEFINED] = alternatives;
  const isHead = (value: Value): boolean =>
    value.type === 'constant' && head.type === 'constant' && Object.is(value.value, head.value);
  if (alternatives.every(isHead)) return head;

  if (alternatives.some((value) => value.type === 'wrapped')) {
    return mergeWrapped(withOneScale(alternatives, statement), combine, statement);
  }

  const values = alternatives.map(expand);
  const real = values.filter((value) => isMissing(value) !== true);
  const [model] = real;
  const other = model && real.find((value) => describeValue(value) !== describeValue(model));
  if (model !== undefined && other !== undefined) {
    throw new Refusal(
      `a value is ${describeValue(model)} in some rows and ${describeValue(other)} in others`,
      'Give it one type',
    );
  }
  if (real.some((value) => value.type === 'packed')) return mergeLists(values, combine, statement);
  if (model !== undefined && isComposite(model)) return mergeComposites(model.type, values, combine, statement);

  const kind = model === undefined ? 'boolean' : kindOf(model);
  if (kind === undefined) throw unsupported(`${describeValue(model as Value)} that is not plain data`);
  return mergeScalars(kind, values, combine, statement);
}

function mergeScalars(kind: ColumnKind, values: readonly Value[], combine: Combine, statement: Statement): Scalar {
  const pieces = values.map((value) => (isMissing(value) === true ? statement.missing(kind) : statement.typed(value)));
  return scalar(kind, combine(pieces.map((piece) => piece.sql)), {
    optional: pieces.some((piece) => piece.optional),
    mayBeNaN: pieces.some((piece) => piece.mayBeNaN),
    nullWhen: mergeNullWhen(values, combine),
  });
}

function mergeWrapped(values: readonly Value[], combine: Combine, statement: Statement): Wrapped {
  const model = values.find((value) => value.type === 'wrapped') as Wrapped;
  const pieces = values.map((value): Scalar | undefined => {
    if (isMissing(value) === true) return undefined;
    if (value.type === 'wrapped' && areAlike(value, model)) return statement.typed(value.scalar);
    const known = value.type === 'constant' ? value.value : undefined;
    const isJsonScalar = typeof known === 'string' || typeof known === 'boolean' || Number.isFinite(known);
    if (isJson(model) && !model.column?.column.json?.schema && isJsonScalar) {
      return statement.typed(constant(JSON.stringify(known)));
    }
    throw new Refusal(
      `a value is ${describeValue(model)} in some rows and ${describeValue(value)} of another sort in others`,
      'Give it one type',
    );
  });
  const merged: Scalar = {
    ...model.scalar,
    sql: combine(pieces.map((piece) => piece?.sql ?? SQL`NULL`)),
    optional: pieces.some((piece) => piece?.optional ?? true),
    mayBeNaN: pieces.some((piece) => piece?.mayBeNaN),
    nullWhen: mergeNullWhen(values, combine),
  };
  return { ...model, scalar: merged, ...(isJson(model) && { place: undefined }) };
}

/** Whether the client reads both in one way. */
function areAlike(a: Wrapped, b: Wrapped): boolean {
  if (a.form === 'JSON') return b.form === 'JSON' && a.column?.column.json?.schema === b.column?.column.json?.schema;
  return b.form === 'decimal' && a.make === b.make && a.total === undefined && b.total === undefined;
}

function mergeComposites(
  type: Composite['type'],
  values: readonly Value[],
  combine: Combine,
  statement: Statement,
): Composite {
  const composites = values.filter(isComposite);
  const fields = new Map<string, ObjectField>();
  for (const name of new Set(composites.flatMap((value) => [...value.fields.keys()]))) {
    const parts = values.map((value) => (isComposite(value) ? readField(value, name, statement) : ABSENT));
    const isAlwaysOwn = composites.every((value) => value.fields.get(name)?.own === true);
    const value = merge(
      parts.map((part) => part.value),
      combine,
      statement,
    );
    const owns = parts.map((part) => part.own);
    fields.set(name, { value, own: isAlwaysOwn || mergeConditions(owns, combine) });
  }
  const presences = values.map((value) => (isComposite(value) ? value.present : false));
  return { type, fields, present: mergeConditions(presences, combine), nullWhen: mergeNullWhen(values, combine) };
}

function mergeLists(values: readonly Value[], combine: Combine, statement: Statement): Packed {
  const isEmpty = (value: Value): boolean =>
    isMissing(value) === true || (isComposite(value) && value.fields.size === 0);
  const lists = values.map((value) =>
    isMissing(value) === true ? undefined : asList(value as Packed | Composite, statement),
  );
  // An alternative without items has no say in what an item is.
  const loops = lists.map((list, index) =>
    list === undefined || isEmpty(values[index] as Value) ? undefined : new Loop(itemsIn(list, statement), statement),
  );
  const filled = loops.filter((loop) => loop !== undefined);
  const [item, piecesOf] = mergeApart(
    filled.map((loop) => loop.item),
    statement,
  );
  if (holdsDecimal(item)) throw unsupported('choosing between lists that hold decimals');
  const arrayOf = (sql: Sql, kind: ColumnKind): Sql => {
    const none = cast(SQL`NULL`, listsOf(statement).typeOf(statement.dialect.types[kind]));
    return combine(loops.map((loop) => loop?.map(piecesOf(sql)[filled.indexOf(loop)] as Sql) ?? none));
  };
  const lengths = lists.map((list, index) => list?.length ?? (values[index] as Value));
  const length = statement.typed(merge(lengths, combine, statement));
  return listOf(itemsOf(item, arrayOf, statement), length, statement);
}

/** An array of decimals has its column's type, which an empty alternative cannot be given. */
function holdsDecimal(value: Value): boolean {
  return isComposite(value)
    ? [...value.fields.values()].some((field) => holdsDecimal(field.value))
    : isWrappedDecimal(value);
}

/** An array as a list, which can be filtered and looked into at any position. Its items must have one type. */
export function asList(array: Packed | Composite, statement: Statement): Packed {
  if (array.type === 'packed') return array;
  const lists = listsOf(statement);
  const fields = [...array.fields.values()];
  const [item, piecesOf] = mergeApart(
    fields.map(({ value }) => value),
    statement,
  );
  const owns = fields.map(({ own }) => all([array.present, own]));
  const arrayOf = (sql: Sql): Sql => {
    if (fields.length === 0) return cast(SQL`NULL`, lists.typeOf(statement.dialect.types.boolean));
    const whole = lists.of(piecesOf(sql));
    if (owns.every((own) => own === true)) return whole;
    // The items that a row lacks are always the last ones.
    const loop = new Loop({ arrays: [scalar('string', whole)], item: UNDEFINED }, statement);
    return loop.map(column(loop.pass.name, 'c1'), holds(SQL`${loop.position} <= ${count}`));
  };
  const count = cases(owns.map((own, index) => [own, SQL`${index + 1}`] as const).reverse(), SQL`0`);
  const length = wholeNumber(cases([[array.present, count]]), array.present !== true);
  return listOf(itemsOf(item, arrayOf, statement), { ...length, nullWhen: array.nullWhen }, statement);
}

/** A merged value in which each piece is a stand-in, and the pieces of the alternatives that one stands for. */
function mergeApart(alternatives: readonly Value[], statement: Statement): [Value, (sql: Sql) => readonly Sql[]] {
  const found = new Map<string, readonly Sql[]>();
  const note: Combine = (pieces) => {
    const standIn = column('merged', String(found.size));
    found.set(standIn.key, pieces);
    return standIn;
  };
  return [merge(alternatives, note, statement), (sql) => found.get(sql.key) ?? alternatives.map(() => sql)];
}

function mergeNullWhen(values: readonly Value[], combine: Combine): Truth {
  const relevant = values.filter((value) => isMissing(value) !== false).map(nullWhen);
  if (relevant.every((condition) => condition === false)) return false;
  return relevant.every((condition) => condition === true) || mergeConditions(values.map(nullWhen), combine);
}

function mergeConditions(conditions: readonly Truth[], combine: Combine): Truth {
  const [head] = conditions;
  if (typeof head === 'boolean' && conditions.every((condition) => condition === head)) return head;
  return holds(combine(conditions.map(conditionSql)));
}

/** `condition ? ifTrue : ifFalse`. */
export function choose(condition: Truth, ifTrue: Value, ifFalse: Value, statement: Statement): Value {
  if (typeof condition === 'boolean') return condition ? ifTrue : ifFalse;
  return merge([ifTrue, ifFalse], ([a, b]) => cases([[condition, a as Sql]], b), statement);
}

/** A value that is `undefined` unless `present` holds. Its SQL must give NULL there already, as after an outer join. */
export function onlyWhen(present: Truth, value: Value, statement: Statement): Value {
  if (present === true) return value;
  if (value.type === 'constant') return choose(present, value, UNDEFINED, statement);
  const weaken = (piece: Scalar): Scalar => ({
    ...piece,
    optional: true,
    nullWhen: all([present, piece.nullWhen]),
    condition: undefined,
    timeOf: undefined,
  });
  if (value.type === 'scalar') return weaken(value);
  if (value.type === 'wrapped') return mapWrapped(value, weaken);
  if (value.type === 'packed') return { ...value, json: weaken(value.json), length: weaken(value.length) };
  return { ...value, present: all([present, value.present]), nullWhen: all([present, value.nullWhen]) };
}

/** A value in a place that is reached only where it is not missing. */
export function knownPresent(value: Value): Value {
  if (value.type === 'scalar') return { ...value, optional: false };
  if (value.type === 'wrapped') return { ...value, scalar: { ...value.scalar, optional: false } };
  if (value.type === 'packed') return { ...value, length: { ...value.length, optional: false } };
  return isComposite(value) ? { ...value, present: true } : value;
}

const ABSENT: ObjectField = { value: UNDEFINED, own: false };

/** A field of an object that may be missing. */
export function readField(object: Composite, name: string, statement: Statement): ObjectField {
  const field = object.fields.get(name);
  if (field === undefined) return ABSENT;
  if (statement.inputs.isInExpression) statement.assumptions.noteUse(field.value);
  return { value: onlyWhen(object.present, field.value, statement), own: all([object.present, field.own]) };
}

/** Copies an object's fields, as `{ ...target, ...source }` does. */
export function spreadInto(target: Map<string, ObjectField>, source: Composite, statement: Statement): void {
  for (const name of source.fields.keys()) setField(target, name, readField(source, name, statement), statement);
}

/** Sets a field in the rows that have it. The others keep what they had under that name. */
export function setField(
  target: Map<string, ObjectField>,
  name: string,
  field: ObjectField,
  statement: Statement,
): void {
  const earlier = target.get(name);
  if (earlier === undefined) {
    target.set(name, field);
    return;
  }
  const value = choose(field.own, field.value, earlier.value, statement);
  target.set(name, { value, own: any([field.own, earlier.own]) });
}
