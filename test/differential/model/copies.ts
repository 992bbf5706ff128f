// How `extend` and its kin copy a row, or give a view of an instance.
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';

/** What a row's classes have under a name, or the row itself. */
function memberOf(row, name) {
  if (row === null || row === Object.prototype) return undefined;
  return Object.getOwnPropertyDescriptor(row, name) ?? memberOf(Object.getPrototypeOf(row), name);
}

function hasMembers(prototype): boolean {
  if (prototype === null || prototype === Object.prototype) return false;
  return (
    Reflect.ownKeys(prototype).some((name) => name !== 'constructor') || hasMembers(Object.getPrototypeOf(prototype))
  );
}

const isCopyable = (row) =>
  typeof row === 'object' && row !== null && ![Array, Date, Map, Set].some((type) => row instanceof type);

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
 * The fields that a copy keeps, as `{ name, value, isHidden }`. A hidden one is not enumerable.
 *
 * Where only the copy failed, the row's fields can still be read, by a filter that drops it for instance. So the
 * substitute is one more field, which shows if the whole copy was needed.
 */
function fieldsOf(row) {
  if (isCopyable(row)) return ownFields(row);
  return accident(new Refusal('BAD_ROW'), (substitute) => [
    ...ownFields(Object(row ?? {})),
    { name: 'failed copy', value: substitute, isHidden: false },
  ]);
}

/** A plain object of these fields. A repeated name keeps its first place, unless it was hidden there. */
function rowOf(fields) {
  const row = {};
  const show = (name, value) => {
    if (Object.getOwnPropertyDescriptor(row, name)?.enumerable === false) delete row[name];
    Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
  };
  for (const { name, value, isHidden } of fields) {
    // Setting a hidden field makes an ordinary one.
    const hidden = { get: () => value, set: (next) => show(name, next), enumerable: false, configurable: true };
    if (isHidden) Object.defineProperty(row, name, hidden);
    else show(name, value);
  }
  return row;
}

/** All that is not added is read from the instance, each time. Generated programs call no method of a row. */
function viewOf(instance, renames: Map<string, string | undefined>, added) {
  // A name that every object has is a field only where it is an own one.
  const newNames = new Map([...renames].filter(([name]) => !(name in {}) || Object.hasOwn(instance, name)));
  for (const [name, to] of newNames) {
    const isGetter = name in instance && !Object.hasOwn(instance, name);
    if (isGetter && to in {}) Object.defineProperty(added, to, { get: () => instance[name], configurable: true });
  }
  const oldName = (name) => [...newNames].find(([, to]) => to === name)?.[0] ?? (newNames.has(name) ? NONE : name);
  const names = () => {
    const kept = Object.getOwnPropertyNames(instance)
      .map((name) => ({
        name: newNames.has(name) ? newNames.get(name) : name,
        isHidden: !memberOf(instance, name).enumerable,
      }))
      .filter(({ name }) => name !== undefined);
    return Object.getOwnPropertyNames(rowOf([...kept, ...ownFields(added)]));
  };
  return new Proxy(added, {
    get: (_, name) => (Object.hasOwn(added, name) ? added[name] : instance[oldName(name)]),
    has: (_, name) => Object.hasOwn(added, name) || oldName(name) in instance,
    set(_, name, value) {
      if (!Object.hasOwn(added, name) && memberOf(instance, oldName(name))?.set) instance[oldName(name)] = value;
      else Object.defineProperty(added, name, { value, enumerable: true, writable: true, configurable: true });
      return true;
    },
    ownKeys: names,
    getOwnPropertyDescriptor(_, name) {
      const found =
        Object.getOwnPropertyDescriptor(added, name) ?? Object.getOwnPropertyDescriptor(instance, oldName(name));
      return found && { ...found, configurable: true };
    },
    getPrototypeOf: () => Object.getPrototypeOf(instance),
  });
}

/** A name that no row has. */
const NONE = Symbol('none');

/** A row with some fields under new names, or dropped where that is `undefined`, and with the `[name, value]` entries set. */
export function copyWith(row, entries, newNames = new Map()) {
  const added = entries.map(([name, value]) => ({ name, value, isHidden: false }));
  if (isCopyable(row) && hasMembers(Object.getPrototypeOf(row))) return viewOf(row, newNames, rowOf(added));
  const kept = fieldsOf(row).map((field) => ({
    ...field,
    name: newNames.has(field.name) ? newNames.get(field.name) : field.name,
  }));
  return rowOf([...kept.filter(({ name }) => name !== undefined), ...added]);
}
