// The reading of numbers that depends on the cells before: a guessed decimal mark, and a column's currency.
import { showValue } from '../../../planner/show-value.js';
import { BadCell } from './bad-cell.js';
import { splitAmount } from './currency.js';
import {
  AMBIGUOUS_MARK,
  type DecimalMark,
  type DecimalStyle,
  decimalMarkShownBy,
  hasTwoReadings,
  markOf,
} from './numbers.js';
import type { ColumnStyle } from './styles.js';

/** Reads a column's cells with `read`, and refuses one that shows the earlier ones to be in doubt. */
export function checkedNumbers(
  name: string,
  { decimal: style, isMarkGuessed, marks, currencies }: ColumnStyle,
  read: (text: string, style: DecimalStyle) => unknown,
): (text: string) => unknown {
  const mark = markOf(style);
  const isWatched = isMarkGuessed || (marks.guessed !== undefined && marks.guessed.mark !== mark);

  const checkMark = (text: string): BadCell | undefined => {
    const shown = decimalMarkShownBy(text);
    if (shown !== undefined) {
      marks.shown.add(shown);
      return marks.guessed && marks.guessed.mark !== shown ? disproved(shown, marks.guessed.cell) : undefined;
    }
    if (!isMarkGuessed || mark === undefined || !hasTwoReadings(text)) return undefined;
    if (marks.hasShownOtherThan(mark)) return AMBIGUOUS_MARK;
    marks.guessed ??= { mark, cell: text };
    return undefined;
  };

  return (text) => {
    const amount = splitAmount(text);
    if (amount === undefined) return (isWatched ? checkMark(text) : undefined) ?? read(text, style);

    // Prices seldom have three decimals, so 1.234 € is not taken on trust.
    const value =
      (isWatched && checkMark(amount.number)) || read(amount.number, style === 'likely .' ? undefined : style);
    if (value instanceof BadCell) return value;
    const earlier = currencies.get(name) ?? amount.currency;
    currencies.set(name, earlier);
    return earlier === amount.currency ? value : otherCurrency(amount.currency, earlier);
  };
}

function disproved(shown: DecimalMark, earlier: string): BadCell {
  const [has, took] = shown === ',' ? ['comma', 'point'] : ['point', 'comma'];
  return new BadCell(
    `has a decimal ${has}, but the earlier ${showValue(earlier)} was read with a decimal ${took}. ` +
      "Pass decimal: '.' or decimal: ','.",
    true,
  );
}

function otherCurrency(currency: string, earlier: string): BadCell {
  return new BadCell(
    `is in ${currency}, but earlier cells are in ${earlier}, so they cannot be added or compared. ` +
      "Declare it as 'string' in columns, and convert it in a step.",
    true,
  );
}
