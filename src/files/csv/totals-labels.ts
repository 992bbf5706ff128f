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

/** Whether a cell may be the label of totals, as `Transactions Total` is. So may `Total Energies`: figures must tell. */
export function mentionsTotals(cell: string): boolean {
  return cell.length <= MAX_LENGTH && ANYWHERE.test(cell);
}

export function endsInTotals(cell: string): boolean {
  return AT_THE_END.test(cell);
}
