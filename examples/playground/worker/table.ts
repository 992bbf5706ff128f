import type { Cell, Table } from '../protocol.js';

const MAX_ROWS = 100;
const MAX_COLUMNS = 40;
const MAX_ITEMS = 6;
const MAX_DEPTH = 2;
const MAX_CHARACTERS = 300;
const SIGNIFICANT_DIGITS = 6;
const ROUNDED = '≈';

/** The first rows of a result, as text. Records get a column for each field; any other rows share one. */
export function tableOf(result: readonly unknown[]): Table {
  const shown = result.slice(0, MAX_ROWS);
  const total = result.length;
  const fields = shown.every(isRecord) ? [...new Set(shown.flatMap((row) => Object.keys(row)))] : [];
  if (fields.length === 0 || fields.length > MAX_COLUMNS) {
    return { columns: ['value'], rows: shown.map((row) => [cellOf(row)]), total };
  }
  const rows = (shown as Record<string, unknown>[]).map((row) => {
    return fields.map((name) => (Object.hasOwn(row, name) ? cellOf(row[name]) : null));
  });
  return { columns: fields, rows, total };
}

/** Any value on one line, cut short where it is deep or long. */
export function textOf(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number') return numberText(value);
  if (typeof value === 'function') return 'function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof RegExp || value instanceof Error) return String(value);
  if (depth > MAX_DEPTH) return '…';

  const inner = (part: unknown): string => textOf(part, depth + 1);
  if (Array.isArray(value)) return `[${listOf(value, inner)}]`;
  if (value instanceof Set) return `Set [${listOf([...value], inner)}]`;
  if (value instanceof Map) return `Map { ${listOf([...value], ([key, item]) => `${inner(key)} => ${inner(item)}`)} }`;
  const fields = listOf(Object.entries(value), ([name, item]) => `${name}: ${inner(item)}`);
  return fields === '' ? '{}' : `{ ${fields} }`;
}

export function cellOf(value: unknown): Cell {
  const text = typeof value === 'string' ? value : textOf(value);
  if (typeof value === 'number' && text.startsWith(ROUNDED)) return { kind: 'number', text, exact: String(value) };
  return { kind: kindOf(value), text: text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text };
}

function kindOf(value: unknown): Cell['kind'] {
  if (value === null || value === undefined) return 'missing';
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  return typeof value === 'string' ? 'text' : 'other';
}

/** Long fractions are rounded, and marked as such, but never the whole part. */
function numberText(value: number): string {
  if (Object.is(value, -0)) return '-0';
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  const rounded = Number(Math.abs(value) < 1000 ? value.toPrecision(SIGNIFICANT_DIGITS) : value.toFixed(3));
  return rounded === value ? String(value) : `${ROUNDED}${rounded}`;
}

function listOf<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const shown = items.slice(0, MAX_ITEMS).map(show).join(', ');
  return items.length > MAX_ITEMS ? `${shown}, … ${items.length - MAX_ITEMS} more` : shown;
}

export function isRecord(row: unknown): row is Record<string, unknown> {
  return Object.prototype.toString.call(row) === '[object Object]';
}
