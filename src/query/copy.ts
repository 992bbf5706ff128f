import { isDate, objectKind } from '../values/kinds.js';

/**
 * Copies data deeply, so that changing it later does not change a query. Other objects are kept, since they compare by
 * identity, and so are the members of a Set and the keys of a Map, which could not be looked up once copied.
 */
export function copyData(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const copies = new Map<object, object>();

  const copyOf = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    const copy = copies.get(item) ?? shallowCopy(item);
    if (copy !== item) copies.set(item, copy);
    return copy;
  };

  const root = copyOf(value);
  // A Map's iterator also visits what is added meanwhile, so this reaches any depth without recursion.
  for (const copy of copies.values()) replaceContents(copy, copyOf);
  return root;
}

function shallowCopy(value: object): object {
  if (Array.isArray(value)) return Array.from(value);
  if (isDate(value)) return new Date(value.getTime());
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === null) return Object.assign(Object.create(null), value);
  return objectKind(value) === 'plain' ? { ...value } : value;
}

function replaceContents(copy: object, replace: (item: unknown) => unknown): void {
  if (Array.isArray(copy)) {
    for (let position = 0; position < copy.length; position++) copy[position] = replace(copy[position]);
  } else if (copy instanceof Map) {
    for (const [key, item] of copy) copy.set(key, replace(item));
  } else {
    // Each name is already an own field, so assigning to `__proto__` sets that field and not the prototype.
    const fields = copy as Record<string, unknown>;
    for (const name of Object.keys(fields)) fields[name] = replace(fields[name]);
  }
}
