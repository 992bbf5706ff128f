import { type FieldType, NUMERIC_TYPES } from '../../collectors/describe.js';
import { ONLY_FIELD } from '../../values/row-fields.js';
import { unsupported } from '../refusal.js';
import { all, not, type Truth } from '../values/condition.js';
import {
  arrayOf,
  composite,
  constant,
  describeValue,
  expand,
  isMissing,
  isWrappedDecimal,
  kindOf,
  scalar,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import type { Fold } from './fold.js';
import { average, count, countDistinct, extreme } from './numbers.js';

/** All that `describe()` counts, as the one row that `describeCounted` reads. */
export function countFields(given: Value, fold: Fold): Value {
  const row = expand(given);
  const fields =
    row.type === 'object'
      ? Array.from(row.fields, ([name, { value, own }]) => countsOf(name, value, all([row.present, own]), fold))
      : [countsOf(ONLY_FIELD, row, not(isMissing(row)), fold)];
  return composite('object', [
    ['rows', count(true, fold)],
    ['fields', arrayOf(fields)],
  ]);
}

function countsOf(name: string, value: Value, isHeld: Truth, fold: Fold): Value {
  const type = typeOf(value);
  const isThere = all([isHeld, not(isMissing(value))]);
  const hasOrder = type !== 'missing' && type !== 'object';
  return composite('object', [
    ['field', constant(name)],
    ['type', constant(type)],
    ['holders', count(isHeld, fold)],
    ['count', count(isThere, fold)],
    ['distinct', countDistinct(value, isHeld, fold)],
    ['min', hasOrder ? extreme('min', value, isHeld, fold) : UNDEFINED],
    ['max', hasOrder ? extreme('max', value, isHeld, fold) : UNDEFINED],
    ['mean', NUMERIC_TYPES.includes(type) ? average(asNumber(value, fold), isHeld, fold) : UNDEFINED],
  ]);
}

function typeOf(value: Value): FieldType {
  if (isMissing(value) === true) return 'missing';
  if (isWrappedDecimal(value) && value.total === undefined) return 'decimal';
  const type = value.type === 'object' ? 'object' : kindOf(value);
  if (type === undefined) throw unsupported(`describing ${describeValue(value)}`);
  return type;
}

function asNumber(value: Value, { statement }: Fold): Value {
  if (kindOf(value) === 'number') return value;
  const { sql, optional } = isWrappedDecimal(value) ? value.scalar : statement.typed(value);
  return scalar('number', statement.toDouble(sql), { optional });
}
