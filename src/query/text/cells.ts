import { showName } from '../../../planner/show-value.js';
import { isDecimal } from '../../values/decimals.js';
import { isMissing } from '../../values/equality.js';
import { isMap, isObject, isSet } from '../../values/kinds.js';
import { timeOfMoment } from '../../values/moments.js';
import { shownFieldsOf } from '../../values/row-fields.js';

/** More than fit in a cell. */
const MAX_ITEMS = 20;
const MAX_DEPTH = 3;

export function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || isDecimal(value);
}

/** The texts of a column's values. Dates go without their times if all are at midnight in UTC. */
export function textsOf(values: readonly unknown[]): string[] {
  const texts = values.map((value) => (isMissing(value) ? '' : textOf(value, 0)));
  const midnight = 'T00:00:00Z';
  const isDay = (value: unknown, at: number) => timeOfMoment(value) !== undefined && texts[at]?.endsWith(midnight);
  const areDays = values.every((value, at) => isMissing(value) || isDay(value, at));
  return areDays ? texts.map((text) => text.slice(0, -midnight.length)) : texts;
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === 'string') return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === 'number') return numberText(value);
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  const time = timeOfMoment(value);
  if (time !== undefined) return Number.isNaN(time) ? 'Invalid Date' : new Date(time).toISOString().replace('.000', '');

  const fields = shownFieldsOf(value);
  if (fields !== undefined) {
    const entryText = (name: string): string => `${showName(name)}: ${textOf(fields[name], depth + 1)}`;
    return `{${listOf(Object.keys(fields), entryText, depth)}}`;
  }
  const isList =
    Array.isArray(value) || isSet(value) || isMap(value) || (ArrayBuffer.isView(value) && 'length' in value);
  return isList ? `[${listOf(value as Iterable<unknown>, (item) => textOf(item, depth + 1), depth)}]` : String(value);
}

/** Six decimals, or six digits of a smaller number, hide the noise that sums of fractions have. */
function numberText(number: number): string {
  return String(Number(Math.abs(number) < 1 ? number.toPrecision(6) : number.toFixed(6)));
}

function listOf<Item>(items: Iterable<Item>, show: (item: Item) => string, depth: number): string {
  const texts: string[] = [];
  for (const item of items) {
    if (depth >= MAX_DEPTH || texts.length >= MAX_ITEMS) return [...texts, '…'].join(', ');
    texts.push(show(item));
  }
  return texts.join(', ');
}
