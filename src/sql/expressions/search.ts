import { foldText } from '../../values/folded-text.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, type Sql } from '../tree/sql.js';
import { all, any, holds, not, type Truth } from '../values/condition.js';
import { constant, describeValue, expand, isMissing, kindOf, type Value } from '../values/value.js';
import { toText } from './convert.js';
import { someItem } from './lists.js';
import { characterClass } from './regex.js';

// Each engine folds case and accents in its own way. So a word becomes a regex that lists, for each of its letters, the
// characters that Quern folds to it.

const ACCENTS = [0x300, 0x36f] as const;

interface Foldings {
  /** For a folded letter, the other characters that fold to it. */
  readonly forms: ReadonlyMap<string, readonly string[]>;
  /** The characters that fold to several letters, with those. */
  readonly ligatures: readonly (readonly [string, string])[];
}

let foldings: Foldings | undefined;

function findFoldings(): Foldings {
  const forms = new Map<string, string[]>();
  const ligatures: [string, string][] = [];
  const letters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join('');
  for (const [letter] of letters.matchAll(/\p{Cased}/gu)) {
    const folded = foldText(letter);
    if (folded === letter || folded === '') continue;
    if ([...folded].length > 1) ligatures.push([letter, folded]);
    else forms.set(folded, [...(forms.get(folded) ?? []), letter]);
  }
  return { forms, ligatures };
}

/** Whether each of the folded words occurs in one of the values. */
export function searchWords(words: readonly string[], values: readonly Value[], statement: Statement): Truth {
  const texts = values.flatMap((value) => (value.type === 'packed' ? [value] : textsOf(value)));
  const isIn = (text: Value, word: string): Truth =>
    text.type === 'packed'
      ? someItem(text, (item) => any(textsOf(item).map((each) => holdsWord(each, word, statement))), statement)
      : holdsWord(text, word, statement);
  return all(words.map((word) => any(texts.map((text) => isIn(text, word)))));
}

function textsOf(given: Value): Value[] {
  const value = expand(given);
  const items = value.type === 'array' ? [...value.fields.values()].map((item) => item.value) : [value];
  const present = items.filter((item) => isMissing(item) !== true);
  const odd = present.find((item) => !['string', 'number', 'bigint'].includes(kindOf(item) ?? ''));
  if (odd !== undefined) throw unsupported(`searching ${describeValue(odd)}`, 'Search text or numbers');
  return present;
}

function holdsWord(value: Value, word: string, statement: Statement): Truth {
  foldings ??= findFoldings();
  const { forms, ligatures } = foldings;
  const { dialect } = statement;
  const known = (text: string): Sql => toText(constant(text), statement);

  const letters = [...word].map((letter) => {
    const codes = [letter, ...(forms.get(letter) ?? [])].map((form) => form.codePointAt(0) as number);
    const ranges = codes.map((code) => [code, code] as const);
    return characterClass(ranges, dialect);
  });
  const pattern = letters.join(`${characterClass([ACCENTS], dialect)}*`);
  const text = ligatures
    .filter(([, folded]) => couldOverlap(word, folded))
    .reduce((sql, [letter, folded]) => call('replace', sql, known(letter), known(folded)), toText(value, statement));
  return all([not(isMissing(value)), holds(dialect.regexTest(text, known(pattern)))]);
}

/** Whether a match of the word could take in one or both of two letters. */
function couldOverlap(word: string, pair: string): boolean {
  return word.includes(pair) || word.startsWith(pair.slice(-1)) || word.endsWith(pair.slice(0, 1));
}
