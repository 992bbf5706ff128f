/** Apostrophes are looked past, so that text which already has one in front gets another, and reads back as it was. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠][\s\S])/;
const NEGATIVE_NUMBER = /^'*-\d+(?:[.,]\d+)?(?:e[+-]?\d+)?$/i;
const APOSTROPHE = 0x27;

function isFormula(text: string): boolean {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);
}

/**
 * Puts an apostrophe before text that a spreadsheet would run.
 * @example escapeFormula('=1+1') // "'=1+1"
 */
export function escapeFormula(text: string): string {
  return isFormula(text) ? `'${text}` : text;
}

/**
 * The exact inverse of `escapeFormula`.
 * @example unescapeFormula("'=1+1") // '=1+1'
 */
export function unescapeFormula(text: string): string {
  return text.charCodeAt(0) === APOSTROPHE && isFormula(text) ? text.slice(1) : text;
}
