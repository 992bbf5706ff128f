import { CompoundNumbers, KeyNumbers } from '../../values/key-numbers.js';
import type { Code } from './code.js';
import type { Coded } from './deferred.js';
import { onceForEachCode } from './once-for-each-code.js';

/** Keys are remembered by their codes for as long as that takes no more places than this. */
const MAX_PLACES = 2 ** 22;

/** Writes the look-up of a key, and gives the name of its number. The key is new if that is the count of keys so far. */
export type NumberOf = (parts: readonly string[]) => string;

/** Makes a table here for keys of `width` parts, which it numbers from 0 in first-seen order. */
export function keyTable(code: Code, width: number): NumberOf {
  const table = code.value('table', width === 1 ? code.create(KeyNumbers) : code.create(CompoundNumbers, `${width}`));
  const declare = code.reserve();

  // Where every part is a coded cell, an array caches the key's number for each combination of codes. The table still
  // holds the values themselves, because after a concat the rows come from several tables, whose codes differ.
  // Unlike `onceForEachCode`, this combines several codes, so it must check that their product is not too large.
  const remembered = (codes: readonly Coded[], lookUp: () => string): string => {
    const places = declare('places', codes.map(({ count }) => count).join(' * '));
    const fits = declare('fits', `${places} <= ${MAX_PLACES}`);
    const answers = declare('answers', `new Int32Array(${fits} ? ${places} : 1)`);
    const place = codes.reduce((before, { text, count }) => `(${before} * ${count} + ${text})`, '0');
    const at = code.value('place', `${fits} ? ${place} : 0`);
    // Zero is for no answer yet.
    const answer = code.variable('answer', `${answers}[${at}] - 1`);
    code.block(`if (${answer} === -1)`, () => {
      code.line(`${answer} = ${lookUp()};`);
      code.line(`if (${fits}) ${answers}[${at}] = ${answer} + 1;`);
    });
    return answer;
  };

  const wordOf = (part: string): string => {
    const { coded, isNumber } = code.deferred.get(part) ?? {};
    const lookUp = callWithKey(code, `${table}.wordOf`, part);
    // The cache takes 0 for no answer yet. No word is -1, so adding 1 avoids that.
    return coded && !isNumber ? `(${onceForEachCode(code, coded, 'Int32Array', `${lookUp} + 1`)} - 1)` : lookUp;
  };

  const lookUpWhole = (parts: readonly string[]): string => {
    if (width === 1) return singleKeyNumber(code, table, parts[0] as string);
    const words = declare('words', `${table}.table`);
    if (width === 2) return `${words}.addPair(${parts.map(wordOf).join(', ')})`;
    const key = declare('key', `${words}.key`);
    for (const [position, part] of parts.entries()) code.line(`${key}[${position}] = ${wordOf(part)};`);
    return `${words}.add()`;
  };

  return (parts) => {
    const codes = parts.flatMap((part) => code.deferred.get(part)?.coded ?? []);
    const areAllCoded = width > 0 && codes.length === width;
    return areAllCoded ? remembered(codes, () => lookUpWhole(parts)) : code.value('number', lookUpWhole(parts));
  };
}

/** The text that gives a key's number in a `KeyNumbers`. */
export function singleKeyNumber(code: Code, table: string, key: string): string {
  return callWithKey(code, `${table}.add`, key);
}

/**
 * Calls `add` or `wordOf`, or a variant for the key's type. `addTime` spares making a date whose time is known, and
 * `addText` is small enough for V8 to inline.
 */
function callWithKey(code: Code, method: string, key: string): string {
  const { time, timeOrMissing } = code.deferred.get(key) ?? {};
  if (time) return `${method}Time(${time})`;
  if (timeOrMissing) return `(${timeOrMissing} == null ? ${method}(undefined) : ${method}Time(${timeOrMissing}))`;
  return `(typeof ${key} === 'string' ? ${method}Text(${key}) : ${method}(${key}))`;
}

/** Gives the name of the entry with a key's number, having added `created` if the key is new. */
export function entryAt(code: Code, entries: string, number: string, created: string): string {
  code.line(`if (${number} === ${entries}.length) ${entries}.push(${created});`);
  return code.value('entry', `${entries}[${number}]`);
}
