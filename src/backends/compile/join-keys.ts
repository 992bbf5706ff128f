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

/** What follows the name of a method that takes a key, and has a twin for a key of one part. */
export function keyArgument(parts: readonly string[]): string {
  return parts.length === 1 ? `One(${parts[0]})` : `([${parts.join(', ')}])`;
}

export function isIntegerText(value: string): string {
  return `typeof ${value} === 'number' && (${value} | 0) === ${value}`;
}

/** The text of `JoinKeys.find`. With the common types told apart here, V8 inlines only the path that this join takes. */
export function findText(keys: string, parts: readonly string[]): string {
  const general = `${keys}.find${keyArgument(parts)}`;
  const [key] = parts;
  if (key === undefined || parts.length > 1) return general;
  const direct = `typeof ${key} === 'string' ? ${keys}.single.findText(${key}) : ${isIntegerText(key)} ? ${keys}.single.findInteger(${key} | 0)`;
  return `(${keys}.hasValueObjects ? ${general} : ${direct} : ${general})`;
}
