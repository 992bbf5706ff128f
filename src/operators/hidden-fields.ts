// A hidden field is an own one that is not enumerable. Copies keep these, so that a name reads the same from a copy as
// from its original, and an answer does not depend on whether the planner left the copy out.
import { isEnumerable } from '../values/fields.js';

/**
 * Gives `copy` the hidden fields of `row`. A new name of `undefined` drops a field.
 * @param visibleCount How many names `Object.keys(row)` has.
 */
export function copyHiddenFields(
  row: object,
  visibleCount: number,
  copy: object,
  newNames?: ReadonlyMap<string, string | undefined>,
): void {
  const names = Object.getOwnPropertyNames(row);
  if (names.length === visibleCount) return;
  for (const name of names) {
    if (isEnumerable(row, name)) continue;
    const newName = newNames?.has(name) ? newNames.get(name) : name;
    if (newName !== undefined) defineHidden(copy, newName, snapshotOf(row, name));
  }
}

/** A getter is run now, since the row may change. Its error is kept for whoever reads the field, as often nobody does. */
function snapshotOf(row: object, name: string): () => unknown {
  try {
    const value: unknown = Reflect.get(row, name);
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

/** Assigning to the field makes an ordinary one, as if it had not been there. A plain hidden value would stay hidden. */
export function defineHidden(copy: object, name: string, get: () => unknown): void {
  Object.defineProperty(copy, name, {
    configurable: true,
    enumerable: false,
    get,
    set(this: Record<string, unknown>, value: unknown) {
      delete this[name];
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}
