import type { Code } from './code.js';

/**
 * The text of `lookUp`, an integer from -1 up that depends on the key alone. Where the key is a table's column of texts
 * that repeat, it is computed once for each text and then found by the text's code.
 */
export function onceForEachText(code: Code, key: readonly string[], lookUp: string): string {
  const { coded, isNumber } = (key.length === 1 && code.deferred.get(key[0] as string)) || {};
  if (coded === undefined || isNumber) return lookUp;
  // The comment keeps the answers of one look-up apart from another's.
  const answers = code.perRun('answers', `new Int32Array(${coded.count}) /* ${code.name('lookUp')} */`);
  return `((${answers}[${coded.text}] ||= ${lookUp} + 2) - 2)`;
}

/** What follows the name of a method that takes a key, and has a twin for a key of one part. */
export function keyArgument(parts: readonly string[]): string {
  return parts.length === 1 ? `One(${parts[0]})` : `([${parts.join(', ')}])`;
}
