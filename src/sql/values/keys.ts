import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { distinct, type Sql } from '../tree/sql.js';
import { asBoolean, type Truth } from './condition.js';
import { jsonKey } from './json.js';
import { mapPieces } from './relocate.js';
import { isComposite, isJson, storageOf, type Value } from './value.js';

/** A value in a form that SQL groups as Quern does. Numbers stay as stored, since integers hash faster than doubles. */
export function asKey(value: Value, statement: Statement): Value {
  return mapPieces(withPlainJson(value, statement), (piece) => {
    const storage = storageOf(piece);
    const mayBeFiner =
      piece.kind === 'string' || piece.kind === 'date' || (piece.kind === 'number' && storage !== undefined);
    const mustConvert = mayBeFiner && storage?.family === undefined;
    return mustConvert ? statement.typed(piece) : piece;
  });
}

/** Two texts may spell one number. */
function withPlainJson(value: Value, statement: Statement): Value {
  if (isJson(value)) return jsonKey(value, statement);
  if (!isComposite(value)) return value;
  const fields = [...value.fields].map(
    ([name, field]) => [name, { ...field, value: withPlainJson(field.value, statement) }] as const,
  );
  return { ...value, fields: new Map(fields) };
}

/** What to group or partition by, so that two rows fall together just when the key is equal in both. */
export function keyPieces(key: Value): Sql[] {
  const pieces: Sql[] = [];
  const addCondition = (condition: Truth): void => {
    if (typeof condition !== 'boolean') pieces.push(asBoolean(condition));
  };
  const visit = (value: Value): void => {
    if (value.type === 'constant') return;
    if (value.type === 'packed') throw unsupported('comparing lists or collected arrays');
    if (value.type === 'wrapped') {
      if (value.form === 'decimal' && value.total !== undefined) throw unsupported('a total of decimals as a key');
      pieces.push(value.scalar.sql);
      return;
    }
    if (value.type === 'scalar') {
      pieces.push(value.sql);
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
  return distinct(pieces);
}
