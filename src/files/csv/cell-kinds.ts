// What a cell or a row looks like, where no declared type says what it is.

import { BadCell } from './bad-cell.js';
import { USUAL_MISSING } from './converters.js';
import { splitAmount } from './currency.js';
import { readDate } from './dates.js';
import { type DecimalMark, readNumber, readPlainNumber } from './numbers.js';

/** As in `* rounded`, `# 2 rows` and `Source: survey`. */
const NOTE = /^[*#] |\p{L}:(\s|$)/u;

export const isFilled = (cell: string): boolean => cell !== '';

/** The number in a cell, or `NaN`. */
export function figureIn(cell: string, mark: DecimalMark): number {
  const plain = readPlainNumber(cell, mark.charCodeAt(0));
  if (!Number.isNaN(plain) || !/\d/.test(cell)) return plain;
  const text = cell.trim();
  const value = readNumber(splitAmount(text)?.number ?? text, mark);
  return typeof value === 'number' ? value : Number.NaN;
}

export function isFigure(cell: string): boolean {
  return !Number.isNaN(figureIn(cell, '.')) || !Number.isNaN(figureIn(cell, ','));
}

/** Small counts often happen to be the sum of those above. A figure of three digits seldom does. */
export function isLongFigure(cell: string): boolean {
  return /\d\D?\d\D?\d/.test(cell) && isFigure(cell);
}

export function isDay(cell: string): boolean {
  const date = readDate(cell.trim(), { format: undefined, isGiven: false });
  return !(date instanceof BadCell) || date.isAmbiguous;
}

/** Whether a cell is a number, a date or a boolean, which the name of a column seldom is. */
export function isValue(cell: string): boolean {
  return isFigure(cell) || isDay(cell) || /^(true|false)$/i.test(cell);
}

/** Whether a cell is text, and neither a value nor the lack of one. */
export function isWording(cell: string): boolean {
  return /\p{L}/u.test(cell) && !USUAL_MISSING.test(cell.trim()) && !isValue(cell);
}

export function startsAsNote(cells: readonly string[]): boolean {
  return NOTE.test(cells[0] ?? '');
}
