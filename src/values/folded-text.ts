const LAST_ASCII = 0x7f;
const CAPITAL_A = 0x41;
const CAPITAL_Z = 0x5a;
const LOWER_CASE_BIT = 0x20;

const NOT_ASCII = /[^\0-\x7f]/;
/** The accents of Latin, Greek and Cyrillic. The marks of other scripts are often vowels, which make another word. */
const ACCENTS = /[\u0300-\u036f]/g;

/** Letters whose accent Unicode does not take apart, and those that people type as two. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};
const SPECIAL_LETTERS = /[ßæœøłđħıς]/g;

/** Text without case and accents, as `search` compares it. */
export function foldText(text: string): string {
  const lower = text.toLowerCase();
  if (!NOT_ASCII.test(lower)) return lower;
  const bare = lower.normalize('NFD').replace(ACCENTS, '').normalize('NFC');
  return bare.replace(SPECIAL_LETTERS, (letter) => PLAIN_LETTERS[letter] as string);
}

/** The same as `foldText(text).includes(word)`. Most text is ASCII, and is compared in place. */
export function holdsWord(text: string, word: string): boolean {
  const initial = word.charCodeAt(0);
  for (let start = 0; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code > LAST_ASCII) return foldText(text).includes(word);
    if (lowerCase(code) === initial && continuesWith(text, start, word)) return true;
  }
  return false;
}

function continuesWith(text: string, start: number, word: string): boolean {
  if (start + word.length > text.length) return false;
  for (let offset = 1; offset < word.length; offset++) {
    const code = text.charCodeAt(start + offset);
    if (code > LAST_ASCII || lowerCase(code) !== word.charCodeAt(offset)) return false;
  }
  return true;
}

function lowerCase(ascii: number): number {
  return ascii >= CAPITAL_A && ascii <= CAPITAL_Z ? ascii | LOWER_CASE_BIT : ascii;
}
