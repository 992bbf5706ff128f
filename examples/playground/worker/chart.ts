import type { Chart, Measure } from '../protocol.js';
import { cellOf, isRecord } from './table.js';

const MAX_BARS = 30;
const MAX_POINTS = 2000;

interface Column {
  readonly name: string;
  readonly values: readonly unknown[];
}

/**
 * A chart of the whole result, if it suits one: a line where its first column holds rising dates or numbers, and bars
 * where text tells its few rows apart.
 */
export function chartOf(rows: readonly unknown[]): Chart | undefined {
  if (rows.length < 2 || rows.length > MAX_POINTS || !rows.every(isRecord)) return undefined;
  const columns = Object.keys(rows[0] ?? {}).map((name) => ({ name, values: rows.map((row) => row[name]) }));
  const [first] = columns;
  if (first === undefined) return undefined;

  const positions = rows.length > 2 ? risingPositions(first) : undefined;
  const names = rows.length <= MAX_BARS ? namesOfRows(columns) : undefined;
  // Rising numbers beside names are likely to be ids or places, which a line would not suit.
  const isLine = positions !== undefined && (names === undefined || first.values[0] instanceof Date);
  const axis = isLine ? first : names;
  const measures = columns.filter((column) => column !== axis && isMeasure(column)).map(measureOf);
  if (axis === undefined || measures.length === 0) return undefined;
  return { labelledBy: axis.name, labels: labelsOf(axis), measures, ...(isLine && { positions }) };
}

function risingPositions({ values }: Column): number[] | undefined {
  const positions = values.map((value) => (value instanceof Date || typeof value === 'number' ? Number(value) : NaN));
  const rises = positions.every((at, row) => Number.isFinite(at) && at > (positions[row - 1] ?? -Infinity));
  return rises ? positions : undefined;
}

/** The first column of text or, if that repeats a name, the first two together. */
function namesOfRows(columns: readonly Column[]): Column | undefined {
  const isName = (value: unknown) => typeof value === 'string' || typeof value === 'boolean' || isMissing(value);
  const isUnique = ({ values }: Column) => new Set(values).size === values.length;
  const [first, second] = columns.filter(({ values }) => values.every(isName));
  if (first === undefined || isUnique(first)) return first;
  if (second === undefined) return undefined;
  const values = first.values.map((value, row) => `${value}, ${second.values[row]}`);
  const both = { name: `${first.name} and ${second.name}`, values };
  return isUnique(both) ? both : undefined;
}

function isMeasure({ values }: Column): boolean {
  return values.some(Number.isFinite) && values.every((value) => Number.isFinite(value) || isMissing(value));
}

function measureOf({ name, values }: Column): Measure {
  return {
    name,
    values: values.map((value) => (typeof value === 'number' ? value : null)),
    texts: values.map((value) => cellOf(value).text),
  };
}

function labelsOf({ values }: Column): string[] {
  const labels = values.map((value) => cellOf(value).text);
  const midnight = 'T00:00:00.000Z';
  return labels.every((label) => label.endsWith(midnight)) ? labels.map((day) => day.replace(midnight, '')) : labels;
}

function isMissing(value: unknown): boolean {
  return value === null || value === undefined;
}
