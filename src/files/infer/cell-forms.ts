// Whether a cell can take a type with nothing lost. If so, its form is all that decides how `csv` reads it.

import { BadCell } from '../csv/bad-cell.js';
import { splitAmount } from '../csv/currency.js';
import { dateOrderShownBy, readDate } from '../csv/dates.js';
import { decimalMarkShownBy, readDigits } from '../csv/numbers.js';
import type { CsvSettings } from '../csv/options.js';

const SMALL_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
const NOT_FINITE = /^(?:NaN|nan|[+-]?(?:[Ii]nf|Infinity))$/;
/** A postcode, a telephone number, a product code such as 12E3, an IP address, and an item of a list. */
const CODE = /^[-−–(]?0\d|^\+[\d ]+$|^\d+e\d+$|^(?:[12]?\d?\d\.){3}[12]\d\d$|^\d+\.$/i;
/** `1`, `y` and `on` are as often something else. */
const BOOLEAN = /^(?:true|false|yes|no|wahr|falsch|vrai|faux)$/i;
/** Digits that are no number, for a leading zero perhaps, are a code sooner than a date. */
const BARE_NUMBER = /^\d+(?:[.,]\d+)?$/;
const FINER_THAN_MILLISECONDS = /:\d\d[.,]\d{3}0*[1-9]/;

/** Every double can be told apart by this many digits, and any text of up to the lower count survives as one. */
const MAX_DIGITS = 17;
const SAFE_DIGITS = 15;

export interface NumberForm {
  /** The decimal mark that it shows, or else the mark that it has two readings of. */
  readonly form: 'word' | 'whole' | '.' | ',' | 'either .' | 'either ,';
  readonly currency?: string | undefined;
}

export function numberFormOf(text: string, { decimal }: CsvSettings): NumberForm | undefined {
  if (SMALL_INTEGER.test(text)) return { form: 'whole' };
  if (NOT_FINITE.test(text)) return { form: 'word' };
  const { number = text, currency } = splitAmount(text) ?? {};
  if (CODE.test(number)) return undefined;
  const shown = decimalMarkShownBy(number);
  const digits = readDigits(number, decimal ?? shown ?? '.');
  if (digits instanceof BadCell || !isExact(digits)) return undefined;
  const held = number.includes(',') ? 'either ,' : number.includes('.') ? 'either .' : 'whole';
  return { form: shown ?? held, currency };
}

function isExact(spelled: string): boolean {
  const value = Number(spelled);
  if (/^-?\d+(\.0*)?$/.test(spelled)) return Number.isSafeInteger(value);
  const significant = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  const digits = significant(spelled);
  if (digits === '') return true;
  if (!Number.isFinite(value) || digits.length > MAX_DIGITS) return false;
  const isOrdinary = digits.length <= SAFE_DIGITS && Math.abs(value) > 1e-300;
  return isOrdinary || [String(value), value.toPrecision(digits.length)].some((text) => significant(text) === digits);
}

export function dateFormOf(text: string, { dateFormat }: CsvSettings): string | undefined {
  if (FINER_THAN_MILLISECONDS.test(text) || BARE_NUMBER.test(text)) return undefined;
  const date = readDate(text, { format: dateFormat, isGiven: dateFormat !== undefined });
  if (date instanceof BadCell) return date.isAmbiguous ? date.reason : undefined;
  return dateOrderShownBy(text) ?? 'clear';
}

export function isBooleanWord(text: string): boolean {
  return BOOLEAN.test(text);
}
