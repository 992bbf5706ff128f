// What the model's joins share.
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';
import { copyWith } from './copies.js';
import { isMissing, selector } from './values.js';

export const isUsableKey = (key) => !isMissing(key) && (!Array.isArray(key) || key.every(isUsableKey));

/** The selectors of the left side, and those of the right. */
export function sidesOf(on) {
  if (typeof on === 'string') return [[on], [on]];
  return Array.isArray(on) ? on.map((sel) => [sel]) : [Object.keys(on), Object.values(on)];
}

/** Refuses to set a name that holds a value. As for a failed copy, the substitute is one more field. */
export function refuseTaken(row, names) {
  if (names.every((name) => isMissing(selector(name)(row)))) return [];
  return accident(new Refusal('BAD_ROW'), (substitute) => [['failed copy', substitute]]);
}

export function joinedRow(row, match, { as = undefined, select = undefined }) {
  if (select === undefined) return copyWith(row, [[as, match]]);
  return copyWith(row, [...refuseTaken(row, select), ...select.map((name) => [name, selector(name)(match)])]);
}
