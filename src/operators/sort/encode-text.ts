import type { SortKey } from '../../../planner/expr/expr.js';
import { isMissing } from '../../values/equality.js';
import type { Word } from './radix.js';

type Texts = readonly (string | null | undefined)[];

const WORDS = 2;
const MAX_UNITS_IN_WORD = 4;

/**
 * Words made of the first few UTF-16 units in which a column's strings differ. Rows with different words sort as those
 * do, and rows with the same words have yet to be compared. It gives `undefined` unless the column is text.
 */
export function prefixWords(column: readonly unknown[], key: SortKey): Word[] | undefined {
  if (!isText(column)) return undefined;
  const skipped = sharedPrefixLength(column);
  const unitBits = fitsBytes(column, skipped, skipped + WORDS * MAX_UNITS_IN_WORD) ? 8 : 16;
  return Array.from({ length: WORDS }, (_, word) => ({
    codes: packUnits(column, skipped + (word * 32) / unitBits, unitBits, key),
    bits: 32,
  }));
}

function isText(column: readonly unknown[]): column is Texts {
  return column.every((value) => typeof value === 'string' || isMissing(value));
}

function sharedPrefixLength(texts: Texts): number {
  const sample = texts.find((text) => !isMissing(text)) ?? '';
  let length = sample.length;
  for (let row = 0; row < texts.length && length > 0; row++) {
    const text = texts[row] ?? sample;
    let shared = 0;
    while (shared < length && text.charCodeAt(shared) === sample.charCodeAt(shared)) shared++;
    length = shared;
  }
  return length;
}

function fitsBytes(texts: Texts, start: number, end: number): boolean {
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row] ?? '';
    for (let at = start; at < end && at < text.length; at++) {
      if (text.charCodeAt(at) > 0xff) return false;
    }
  }
  return true;
}

function packUnits(texts: Texts, start: number, unitBits: number, key: SortKey): Int32Array {
  const codes = new Int32Array(texts.length);
  const end = start + 32 / unitBits;
  const flip = key.descending ? -1 : 0;
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row];
    if (isMissing(text)) {
      codes[row] = key.missingFirst ? 0 : -1;
      continue;
    }
    let code = 0;
    for (let at = start; at < end; at++) code = (code << unitBits) | (at < text.length ? text.charCodeAt(at) : 0);
    codes[row] = code ^ flip;
  }
  return codes;
}
