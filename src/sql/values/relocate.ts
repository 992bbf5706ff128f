// Takes a value to another place in a statement, by changing each piece of its SQL.
import type { ColumnKind } from '../../values/columns.js';
import type { Sql } from '../tree/sql.js';
import { parenthesized } from '../tree/sql.js';
import type { Truth } from './condition.js';
import { holds } from './condition.js';
import type { ObjectField, Scalar, Value, Wrapped } from './value.js';

/** Gives the SQL by which a piece of a value is known somewhere else: outside a subquery, or in another row. */
export type Relocate = (sql: Sql, kind: ColumnKind, label?: string) => Sql;

/** The same value with each piece of its SQL moved. */
export function moveValue(value: Value, move: Relocate): Value {
  return mapPieces(
    value,
    (piece, label) => moveScalar(piece, move, label),
    (condition) => moveCondition(condition, move),
  );
}

/** As `moveValue`, for a scalar. */
export function moveScalar(value: Scalar, move: Relocate, label?: string): Scalar {
  const sql = move(value.sql, value.kind, label);
  return { ...value, sql, nullWhen: moveCondition(value.nullWhen, move), condition: undefined, timeOf: undefined };
}

function moveCondition(condition: Truth, move: Relocate): Truth {
  if (typeof condition === 'boolean') return condition;
  return holds(move(parenthesized(condition.sql), 'boolean'));
}

/** Changes each scalar in a value, and each condition that its objects and arrays have. */
export function mapPieces(
  value: Value,
  onScalar: (piece: Scalar, label: string | undefined) => Scalar,
  onCondition: (condition: Truth) => Truth = (condition) => condition,
  label?: string,
): Value {
  if (value.type === 'constant') return value;
  if (value.type === 'scalar') return onScalar(value, label);
  if (value.type === 'wrapped') return mapWrapped(value, (piece) => onScalar(piece, label));
  if (value.type === 'packed') {
    const { json, length, items } = value;
    return {
      ...value,
      json: onScalar(json, label),
      length: onScalar(length, columnLabel(label, 'length')),
      items: items && { ...items, arrays: items.arrays.map((array) => onScalar(array, columnLabel(label, 'items'))) },
    };
  }
  const fields = new Map<string, ObjectField>();
  for (const [name, field] of value.fields) {
    fields.set(name, {
      value: mapPieces(field.value, onScalar, onCondition, columnLabel(label, name)),
      own: onCondition(field.own),
    });
  }
  return { type: value.type, fields, present: onCondition(value.present), nullWhen: onCondition(value.nullWhen) };
}

export function mapWrapped(value: Wrapped, change: (piece: Scalar) => Scalar): Wrapped {
  const scalar = change(value.scalar);
  if (value.form === 'decimal') {
    return { ...value, scalar, total: value.total && { ...value.total, count: change(value.total.count) } };
  }
  return { ...value, scalar, place: value.place && { ...value.place, document: change(value.place.document) } };
}

/** What to call the column of a field: `buyer.name`. */
export function columnLabel(outer: string | undefined, name: string): string {
  return outer === undefined ? name : `${outer}.${name}`;
}
