import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { asBoolean, type Condition } from './condition.js';
import { mapPieces, type Value } from './value.js';

/**
 * A value in a form that SQL groups as Quern does. Numbers stay as stored, since integers hash faster than doubles.
 * @example keyPieces(asKey(row, statement))
 */
export function asKey(value: Value, statement: Statement): Value {
  return mapPieces(value, (piece) =>
    piece.kind === 'string' || piece.kind === 'date' ? statement.typed(piece) : piece,
  );
}

/**
 * What to group or partition by, so that two rows fall together just when the key is equal in both.
 * @example keyPieces(asKey(origin, statement)) // ['CAST(t1."origin" AS varchar)']
 */
export function keyPieces(key: Value): string[] {
  const pieces = new Set<string>();
  const addCondition = (condition: Condition): void => {
    if (typeof condition !== 'boolean') pieces.add(asBoolean(condition));
  };
  const visit = (value: Value): void => {
    if (value.type === 'constant') return;
    if (value.type === 'packed') throw unsupported('comparing collected arrays');
    if (value.type === 'scalar') {
      pieces.add(value.sql);
      return;
    }
    addCondition(value.present);
    for (const field of value.fields.values()) {
      // An object that lacks a field equals one where it is missing, but a shorter array is another array.
      if (value.type === 'array') addCondition(field.own);
      visit(field.value);
    }
  };
  visit(key);
  return [...pieces];
}
