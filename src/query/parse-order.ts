import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { type NestedColumn, type NestedColumns, readNestedColumns } from '../values/columns.js';
import { selectorOf, showColumns } from './column-values.js';
import { asc, desc } from './order-keys.js';
import type { Fitting } from './types/columns.js';
import type { Order } from './types/parts.js';

/** A stranger chooses this input, and each key costs a pass over the rows. */
const LIMITS = { characters: 1000, keys: 16 };

/**
 * Makes keys for `orderBy` from untrusted text, such as a URL's: names of the listed columns, with commas between them
 * and a `-` before each that descends. Blank or missing text gives no keys. Anything else is a `QuernError` with the
 * code `BAD_CONDITION`, whose message says where the fault is.
 * @example from(orders).orderBy(...parseOrder('-total,customer.name', { total: 'number', customer: { name: 'string' } }))
 */
export function parseOrder<const C extends NestedColumns>(text: unknown, columns: C): Order<Fitting<C>>[];
export function parseOrder(text: unknown, columns: unknown): unknown[] {
  const sortable = readNestedColumns(columns, 'parseOrder').filter(({ isList, json }) => !isList && !json);
  if (text === undefined || text === null) return [];
  if (typeof text !== 'string') throw refusal(`the order is ${showValue(text)}. Write text, such as "-total,name".`);
  if (text.length > LIMITS.characters) {
    throw refusal(`the order is longer than ${LIMITS.characters} characters. Send a shorter one.`);
  }
  if (text.trim() === '') return [];

  const keys = text.split(',');
  if (keys.length > LIMITS.keys) throw refusal(`the order has more than ${LIMITS.keys} keys. Send fewer.`);
  return keys.map((key, place) => keyOf(key.trim(), place, sortable));
}

function keyOf(key: string, place: number, columns: readonly NestedColumn[]): unknown {
  const named = (name: string): NestedColumn | undefined => columns.find((column) => column.name === name);
  const isSigned = /^[+-]/.test(key) && named(key) === undefined;
  const name = isSigned ? key.slice(1) : key;
  const column = named(name);
  if (column === undefined) {
    throw refusal(
      `at key ${place + 1}, ${showValue(name)} is not a column to sort by. Use one of ${showColumns(columns)}.`,
    );
  }
  const direction = isSigned && key.startsWith('-') ? desc : asc;
  return direction(selectorOf(column) as string);
}

function refusal(problem: string): QuernError {
  return new QuernError('BAD_CONDITION', `parseOrder: ${problem}`);
}
