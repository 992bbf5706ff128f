const CLOSER_OF: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': ' }' };

/**
 * Cuts one line of code to about `length` characters. It cuts after a whole item of a list where it can, and closes
 * the brackets that it leaves open, so that what remains still reads as code.
 */
export function shortenCode(code: string, length: number): string {
  if (code.length <= length) return code;

  const closers: string[] = [];
  const cutAt = (end: number) => `${code.slice(0, end)}…${closers.toReversed().join('')}`;
  let quote = '';
  let quoteStart = 0;
  let afterItem: string | undefined;
  let afterWord: string | undefined;
  let end = 0;

  // Going by code point keeps a surrogate pair whole.
  for (const character of code) {
    if (end >= length - 1) break;
    const previous = code[end - 1];
    end += character.length;
    if (quote !== '') {
      if (character === quote && previous !== '\\') quote = '';
    } else if ('"\'`'.includes(character)) {
      quote = character;
      quoteStart = end - 1;
    } else if (character in CLOSER_OF) closers.push(CLOSER_OF[character] ?? '');
    else if (')]}'.includes(character)) closers.pop();
    else if (character === ' ' && end > length / 2) {
      afterWord = cutAt(end);
      if (previous === ',' || previous === ';') afterItem = afterWord;
    }
  }
  // Half a template would leave its `${` open, and hide that more may follow it.
  if (quote === '`') afterWord = cutAt(quoteStart);
  else if (quote !== '') closers.push(quote);
  const cut = afterItem ?? afterWord ?? cutAt(end);
  return cut.length < code.length ? cut : code;
}
