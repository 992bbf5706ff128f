import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isObject, objectKind } from './kinds.js';
import { libraryReader } from './libraries.js';
import { type Definition, type Registry, valueRegistry } from './registry.js';
import { ValueKey, type ValueReader } from './value-key.js';

let registry: Registry | undefined;
let knownVersion = 0;
/** By prototype, with `null` for a class whose instances are equal by identity. */
let readers = new WeakMap<object, ValueReader | null>();

/**
 * What a value is compared by. A value object gives the number, string or date that it stands for, or else a
 * `ValueKey`. Anything else gives itself. Equality, hashing, order and `where` all see value objects through this.
 */
export function comparedAs(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date || value instanceof ValueKey || Array.isArray(value)) return value;
  const read = readerOf(value);
  return read === null ? value : read(value as never);
}

/** Whether a value is an instance that is compared by value. */
export function isValueObject(value: unknown): value is object {
  return isObject(value) && objectKind(value) === 'other' && readerOf(value) !== null;
}

function readerOf(value: object): ValueReader | null {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return null;

  registry ??= valueRegistry();
  if (registry.version !== knownVersion) {
    knownVersion = registry.version;
    readers = new WeakMap();
  }
  let read = readers.get(prototype);
  if (read === undefined) {
    read = objectKind(value) === 'other' ? (definedReader(prototype, registry) ?? libraryReader(value) ?? null) : null;
    readers.set(prototype, read);
  }
  return read;
}

function definedReader(prototype: object, { definitions }: Registry): ValueReader | undefined {
  for (let link: object | null = prototype; link !== null; link = Object.getPrototypeOf(link)) {
    const definition = definitions.get(link);
    if (definition !== undefined) return (instance) => definedKey(instance, definition);
  }
  return undefined;
}

function definedKey(instance: object, { type, key: keyOf }: Definition): ValueKey {
  const key = keyOf(instance as never);
  const isUsable = isObject(key)
    ? key !== instance && (['array', 'date'].includes(objectKind(key)) || isValueObject(key))
    : key !== undefined && typeof key !== 'function';
  if (isUsable) return new ValueKey(instance, type, key);
  throw new QuernError(
    'BAD_ARGUMENT',
    `defineValue: the key of ${showValue(instance)} is ${showValue(key)}. Return a primitive, a date or an array.`,
  );
}
