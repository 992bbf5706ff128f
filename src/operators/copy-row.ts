/**
 * A plain object with a row's own enumerable fields, to which more will be added.
 * @example setField(copyRow(flight), 'late', true)
 */
export function copyRow(row: unknown): object {
  // V8 is many times slower to add a field to a spread copy. But `assign` would run the `__proto__` setter.
  return Object.hasOwn(row as object, '__proto__') ? { ...(row as object) } : Object.assign({}, row);
}
