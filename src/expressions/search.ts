import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isMissing } from '../values/equality.js';
import { holdsWord } from '../values/folded-text.js';

/** The meaning of `search`: whether each of the folded words occurs in one of a row's values. */
export function createSearch(words: readonly string[]): (values: readonly unknown[]) => boolean {
  return (values) => {
    for (const word of words) if (!occursIn(values, word)) return false;
    return true;
  };
}

function occursIn(values: readonly unknown[], word: string): boolean {
  for (let position = 0; position < values.length; position++) {
    const value = values[position];
    const occurs = Array.isArray(value) ? value.some((item) => holds(item, word)) : holds(value, word);
    if (occurs) return true;
  }
  return false;
}

function holds(value: unknown, word: string): boolean {
  if (typeof value === 'string') return holdsWord(value, word);
  if (typeof value === 'number' || typeof value === 'bigint') return holdsWord(String(value), word);
  if (isMissing(value)) return false;
  throw new QuernError(
    'BAD_ROW',
    `search: cannot search ${showValue(value)}. ` +
      'Name fields that hold text, numbers or lists of those, or pass a function that gives the text.',
  );
}
