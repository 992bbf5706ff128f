import { showValue } from '../../../planner/show-value.js';
import { provideSearch } from '../../backends/catalog/provide.js';
import type { Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { foldText } from '../../values/folded-text.js';
import { readKey } from '../callbacks.js';
import { describedStep } from './shapes.js';

/** A stranger may choose the text, and each word costs a scan of each field. */
const LIMITS = { characters: 500, words: 32 };

/** Makes a `search`, or gives the input back if the text has no words. Without selectors it searches the rows themselves. */
export function textSearchStep(input: Step, text: unknown, selectors: readonly unknown[]): Step {
  const fields = selectors.length === 0 ? [undefined] : selectors.map((field) => readKey(field, 'search', 'a field'));
  const words = wordsOf(text ?? '');
  if (words.length === 0) return input;
  provideSearch();
  return describedStep([input], (params) => ({
    op: 'filter',
    step: 'search',
    predicate: { kind: 'search', fields: fields.map((field) => params.expr(field)), words: params.add(words) },
  }));
}

function wordsOf(text: unknown): string[] {
  if (typeof text !== 'string') throw refusal(`is ${showValue(text)}. Pass a string`);
  if (text.length > LIMITS.characters) throw refusal(`is longer than ${LIMITS.characters} characters. Shorten it`);
  // Nobody types a NUL, and some databases refuse one.
  const words = new Set(foldText(text).match(/[^\s\0]+/g));
  if (words.size > LIMITS.words) throw refusal(`has more than ${LIMITS.words} words. Shorten it`);
  return [...words];
}

function refusal(problem: string): QuernError {
  return new QuernError('BAD_CONDITION', `search: the text ${problem}.`);
}
