/** A label that says by itself that its row holds totals. */
export const TOTALS_LABEL = /^(?:grand |sub[- ]?)?totals?:?$/i;

const WORDS = [
  '(?:sub|grand)?total(?:s|e|es|i|t)?|totaux|totaal',
  'sum|summa|suma|soma|(?:zwischen|end|gesamt)?summe|(?:ins)?gesamt(?:ergebnis|betrag)?',
  'razem|celkem|toplam|yhteensä|итого|всего',
].join('|');
const WORD = `(?:(?<![\\p{L}\\d_])(?:${WORDS})(?![\\p{L}\\d_])|合計|合计|总计|總計|합계)`;
const ANYWHERE = new RegExp(WORD, 'iu');
const AT_THE_END = new RegExp(`${WORD}:?$`, 'iu');
const MAX_LENGTH = 60;
/** Every such word is in here too. This is several times as quick, and most cells fail it. */
const ROUGHLY = /tota|s[uo]m|gesamt|razem|celkem|toplam|yhteens|[^\0-\u03FF]/i;

/** The label of a line that often goes with totals. */
export const SUMMARY_LABEL = /^(?:average|avg|mean|median|minimum|maximum|count|rows|records|tax|vat|trailer):?$/i;

/** Whether a cell may be the label of totals, as `Transactions Total` is. So may `Total Energies`: figures must tell. */
export function mentionsTotals(cell: string): boolean {
  // An id or a date, as most first cells are, needs no search.
  if (isDigitAt(cell, 0) && isDigitAt(cell, cell.length - 1)) return false;
  return cell.length <= MAX_LENGTH && ROUGHLY.test(cell) && ANYWHERE.test(cell);
}

export function endsInTotals(cell: string): boolean {
  return AT_THE_END.test(cell);
}

function isDigitAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 0x30 && code <= 0x39;
}
