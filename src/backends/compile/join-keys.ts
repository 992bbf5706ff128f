import type { Code } from './code.js';
import { onceForEachCode } from './once-for-each-code.js';

/**
 * The text of `lookUp`, an integer from -1 up that depends on the key alone. Where the key is a table's column of texts
 * that repeat, it is computed once for each text and then found by the text's code.
 */
export function onceForEachText(code: Code, key: readonly string[], lookUp: string): string {
  const { coded, isNumber } = (key.length === 1 && code.deferred.get(key[0] as string)) || {};
  if (coded === undefined || isNumber) return lookUp;
  return `(${onceForEachCode(code, coded, 'Int32Array', `${lookUp} + 2`)} - 2)`;
}

/** The text of a call such as `keys.find([a, b])`, or `keys.findOne(a)` for a key of one part. */
export function callWithParts(method: string, parts: readonly string[]): string {
  return parts.length === 1 ? `${method}One(${parts[0]})` : `${method}([${parts.join(', ')}])`;
}

export function isIntegerText(value: string): string {
  return `typeof ${value} === 'number' && (${value} | 0) === ${value}`;
}

/** The text of `JoinKeys.find`. With the common types told apart here, V8 inlines only the path that this join takes. */
export function findText(keys: string, parts: readonly string[]): string {
  const general = callWithParts(`${keys}.find`, parts);
  const [key] = parts;
  if (key === undefined || parts.length > 1) return general;
  const cases = [
    `${keys}.hasValueObjects ? ${general}`,
    `typeof ${key} === 'string' ? ${keys}.single.findText(${key})`,
    `${isIntegerText(key)} ? ${keys}.single.findInteger(${key} | 0)`,
    general,
  ];
  return `(${cases.join(' : ')})`;
}
