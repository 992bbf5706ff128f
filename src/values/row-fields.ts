import { isError, isMap, isObject, isSet, objectKind } from './kinds.js';
import { isValueObject } from './value-objects.js';

/** What a row without fields of its own is called, where a table needs a name for it. */
export const ONLY_FIELD = 'value';

type Fields = Readonly<Record<string, unknown>>;

/**
 * The fields to print or describe for a row, or `undefined` if it is a single value. For an instance with `toJSON` they
 * are those of its result, since an entity's own fields may be just its library's bookkeeping.
 */
export function shownFieldsOf(value: unknown): Fields | undefined {
  if (!isObject(value)) return undefined;
  const kind = objectKind(value);
  if (kind !== 'other') return kind === 'plain' ? (value as Fields) : undefined;
  if (isValueObject(value) || isMap(value) || isSet(value) || ArrayBuffer.isView(value)) return undefined;
  const instance = value as Fields;
  if (typeof instance.toJSON !== 'function') return ownFieldsOf(instance);
  const json: unknown = instance.toJSON();
  return isObject(json) && !Array.isArray(json) ? (json as Fields) : undefined;
}

function ownFieldsOf(instance: Fields): Fields | undefined {
  if (Object.keys(instance).length === 0) return undefined;
  // An error's message is hidden from `Object.keys`.
  return isError(instance) ? { ...instance, message: instance.message } : instance;
}
