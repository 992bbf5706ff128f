/** A number with its currency taken off. */
export interface CurrencyAmount {
  readonly number: string;
  readonly currency: string;
}

/** A cent is left out: in a column of dollars, 50¢ is not 50. Three capitals count only if they are a currency's code. */
const CURRENCY = /[A-Z]{0,3}(?![¢￠])\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|円|元/u.source;
const BEFORE = new RegExp(`^(?<start>[-−–+(]?)\\s*(?<currency>${CURRENCY})\\s*(?<end>[-−–+(]?[\\d.,].*)$`, 'u');
const AFTER = new RegExp(`^(?<start>.*[\\d.,)–—-])\\s*(?<currency>${CURRENCY})(?<end>[-)]?)$`, 'u');
/** No amount is longer, and the patterns would be slow on a long text. */
const MAX_LENGTH = 100;

let codes: ReadonlySet<string> | undefined;

/** Takes apart `-$1,036.47`, `12,50 €` or `CHF 5`. Gives `undefined` for text with no currency. */
export function splitAmount(text: string): CurrencyAmount | undefined {
  if (text.length > MAX_LENGTH || !/[\p{L}\p{Sc}]/u.test(text)) return undefined;
  const { start = '', currency, end = '' } = (BEFORE.exec(text) ?? AFTER.exec(text))?.groups ?? {};
  if (currency === undefined) return undefined;
  if (/^[A-Z]{3}$/.test(currency)) {
    codes ??= new Set(Intl.supportedValuesOf('currency'));
    if (!codes.has(currency)) return undefined;
  }
  return { number: start + end, currency };
}
