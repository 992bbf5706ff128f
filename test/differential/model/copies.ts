// How `extend` and its kin copy a row.
import { accident, Refusal } from './accidents.js';

/** The names of the getters and methods that a row has from its classes, which a copy would lose. */
function inheritedNames(row): string[] {
  const names = [];
  for (let above = Object.getPrototypeOf(row); above && above !== Object.prototype; ) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(above))) {
      if (name !== 'constructor' && (member.get || typeof member.value === 'function')) names.push(name);
    }
    above = Object.getPrototypeOf(above);
  }
  return names;
}

const isCopyable = (row) => typeof row === 'object' && row !== null && inheritedNames(row).length === 0;

export function requireCopyable(row) {
  return isCopyable(row) ? row : accident(new Refusal('BAD_ROW'), () => row);
}

function ownFields(row) {
  return Object.getOwnPropertyNames(row).map((name) => ({
    name,
    value: row[name],
    isHidden: !Object.getOwnPropertyDescriptor(row, name).enumerable,
  }));
}

/**
 * Only the copy failed. The row's fields can still be read, by a filter that drops it for instance, so the substitute
 * is one more field, which shows if the whole copy was needed.
 */
function fieldsOfFailedCopy(row, substitute) {
  const object = Object(row ?? {});
  const inherited = inheritedNames(object).map((name) => ({ name, value: object[name], isHidden: true }));
  return [...ownFields(object), ...inherited, { name: 'failed copy', value: substitute, isHidden: false }];
}

/** The fields that a copy keeps, as `{ name, value, isHidden }`. A hidden one is not enumerable. */
export function fieldsOf(row) {
  if (isCopyable(row)) return ownFields(row);
  return accident(new Refusal('BAD_ROW'), (substitute) => fieldsOfFailedCopy(row, substitute));
}

/** A plain object of these fields. A repeated name keeps its first place, unless it was hidden there. */
export function rowOf(fields) {
  const row = {};
  for (const { name, value, isHidden } of fields) {
    if (Object.getOwnPropertyDescriptor(row, name)?.enumerable === false) delete row[name];
    Object.defineProperty(row, name, { value, enumerable: !isHidden, writable: true, configurable: true });
  }
  return row;
}

/** A copy of a row on which the `[name, value]` entries are set. */
export function copyWith(row, entries) {
  return rowOf([...fieldsOf(row), ...entries.map(([name, value]) => ({ name, value, isHidden: false }))]);
}
