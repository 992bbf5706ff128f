import { BadCell } from './bad-cell.js';

/** What separates a number's whole part from its fraction. */
export type DecimalMark = '.' | ',';

/** A column's decimal mark. With `'likely .'`, only `1.234` is taken on trust; `1,234` stays ambiguous. */
export type DecimalStyle = DecimalMark | 'likely .' | undefined;

function numberForm(decimal: string, thousands: string): RegExp {
  // Groups of three, or the Indian 12,34,567, with the same separator throughout.
  const western = `[1-9]\\d{0,2}(?<gap>${thousands})\\d{3}(?:\\k<gap>\\d{3})*`;
  const indian = `[1-9]\\d?(?<lakh>${thousands})(?:\\d\\d\\k<lakh>)+\\d{3}`;
  const whole = `(?<whole>\\d*|${western}|${indian})`;
  return new RegExp(`^(?=${decimal}?\\d)${whole}(?:${decimal}(?<fraction>\\d*))?(?<exponent>e[+-]?\\d+)?$`, 'i');
}

const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': numberForm('\\.', "[,'’ \\u00A0\\u202F\\u2009]"),
  ',': numberForm(',', "[.'’ \\u00A0\\u202F\\u2009]"),
};
const NEGATIVE = /^[-−–](.+)$|^\((.+)\)$|^(.+)-$/;
/** On prices and invoices, `12,-` is twelve and no cents. It is not minus twelve. */
const NO_CENTS = /(?<=\d[.,])[-–—]{1,2}$/;
const NOT_FINITE = /^(?:nan|([+-]?)inf(?:inity)?)$/i;

export const AMBIGUOUS_MARK = new BadCell(
  "may have a decimal mark or a thousands separator, and the file does not settle which. Pass decimal: '.' or decimal: ','.",
  true,
);
const NOT_A_NUMBER = new BadCell('is not a number.');
const NOT_WHOLE = new BadCell('is not a whole number written out in full.');
const TOO_BIG = new BadCell("has more digits than a number can hold. Declare the column as 'bigint' or 'string'.");
const OTHER_MARK: Readonly<Record<DecimalMark, BadCell>> = {
  '.': new BadCell("is not a number where the decimal mark is a point. If it is a comma, pass decimal: ','."),
  ',': new BadCell("is not a number where the decimal mark is a comma. If it is a point, pass decimal: '.'."),
};

/** The number as JavaScript would write it, if the text is one with this decimal mark. */
function respell(written: string, mark: DecimalMark): string | undefined {
  const text = written.replace(NO_CENTS, '');
  const negative = NEGATIVE.exec(text);
  const unsigned = negative === null ? text.replace(/^\+/, '') : (negative[1] ?? negative[2] ?? negative[3] ?? '');
  const parts = FORMS[mark].exec(unsigned)?.groups;
  if (parts === undefined) return undefined;
  const { whole = '', fraction, exponent = '' } = parts;
  return `${negative ? '-' : ''}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

function respellAs(text: string, style: DecimalStyle): string | BadCell {
  if (style === '.' || style === ',') {
    const spelled = respell(text, style);
    return spelled ?? (decimalMarkShownBy(text) === undefined ? NOT_A_NUMBER : OTHER_MARK[style]);
  }
  const withPoint = respell(text, '.');
  const withComma = respell(text, ',');
  if (withPoint === undefined || withComma === undefined) return withPoint ?? withComma ?? NOT_A_NUMBER;
  return withPoint === withComma || (style === 'likely .' && !text.includes(',')) ? withPoint : AMBIGUOUS_MARK;
}

/** The decimal mark, if the text is a number with just one of the two. */
export function decimalMarkShownBy(text: string): DecimalMark | undefined {
  if (!text.includes('.') && !text.includes(',')) return undefined;
  const isPoint = respell(text, '.') !== undefined;
  const isComma = respell(text, ',') !== undefined;
  if (isPoint === isComma) return undefined;
  return isPoint ? '.' : ',';
}

/** Whether the text is one number with a decimal point and another with a decimal comma, as `1.234` is. */
export function hasTwoReadings(text: string): boolean {
  return respellAs(text, undefined) === AMBIGUOUS_MARK;
}

export function markOf(style: DecimalStyle): DecimalMark | undefined {
  return style === 'likely .' ? '.' : style;
}

/** Reads a number as people and spreadsheets write one. */
export function readNumber(text: string, style: DecimalStyle): number | BadCell {
  const spelled = respellAs(text, style);
  if (spelled instanceof BadCell) {
    const sign = NOT_FINITE.exec(text);
    if (sign === null) return spelled;
    return sign[1] === undefined ? Number.NaN : Number(`${sign[1]}Infinity`);
  }
  const value = Number(spelled);
  if (!Number.isFinite(value)) return TOO_BIG;
  // Rounding an identifier would make it another one.
  const isRounded = !Number.isSafeInteger(value) && /^-?\d+$/.test(spelled) && BigInt(spelled) !== BigInt(value);
  return isRounded && String(value) !== spelled ? TOO_BIG : value;
}

/** The exact digits of a number, in a form that every decimal class takes. */
export function readDigits(text: string, style: DecimalStyle): string | BadCell {
  const spelled = respellAs(text, style);
  return typeof spelled === 'string' && /e[+-]?\d{5}/i.test(spelled) ? NOT_A_NUMBER : spelled;
}

/**
 * Reads a whole number of any size. It refuses `1.2E+18`, which is what a spreadsheet leaves of one that it has rounded.
 */
export function readBigInt(text: string, style: DecimalStyle): bigint | BadCell {
  const spelled = respellAs(text, style);
  if (spelled instanceof BadCell) return spelled;
  const digits = /^(-?\d+)(?:\.0+)?$/.exec(spelled)?.[1];
  return digits === undefined ? NOT_WHOLE : BigInt(digits);
}

const ZERO = 0x30;
const MINUS = 0x2d;
/** Up to here the digits and the power of ten are both exact, so one division rounds as `Number` does. */
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/** The fast path of `readNumber`, for digits with at most a minus and the given mark. Gives `NaN` for all else. */
export function readPlainNumber(text: string, markCode: number): number {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start) return Number.NaN;
  let digits = 0;
  let markAt = -1;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === markCode && markAt === -1 && at > start) markAt = at;
    else return Number.NaN;
  }
  if (length - start >= POWERS_OF_TEN.length) {
    const isShortEnough = digits <= Number.MAX_SAFE_INTEGER || (markAt !== -1 && markAt < POWERS_OF_TEN.length);
    return isShortEnough && markAt !== length - 1 ? Number(text) : Number.NaN;
  }
  const size = markAt === -1 ? digits : digits / (POWERS_OF_TEN[length - markAt - 1] as number);
  return start === 1 ? -size : size;
}
