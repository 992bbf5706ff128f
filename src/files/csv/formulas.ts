const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠][\s\S])/;
const NEGATIVE_NUMBER = /^-\d+(?:[.,]\d+)?(?:e[+-]?\d+)?$/i;

function isFormula(text: string): boolean {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);
}

/**
 * Puts an apostrophe before text that a spreadsheet would run. Text that has one is safe already, so a file that is
 * read and written again does not gain more.
 */
export function escapeFormula(text: string): string {
  return isFormula(text) ? `'${text}` : text;
}

/** Undoes `escapeFormula`. It cannot tell that apostrophe from one that is data, as in `'@home'`, so a user must ask. */
export function unescapeFormula(text: string): string {
  return text.startsWith("'") && isFormula(text.slice(1)) ? text.slice(1) : text;
}
