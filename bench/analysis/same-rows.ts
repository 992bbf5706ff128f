import { inspect } from 'node:util';

/** Throws unless two results agree. Dates count as their times, bigints as numbers, and fractions may differ in their last digits. */
export function assertSameRows(expected: unknown, actual: unknown, isOrdered: boolean, what: string): void {
  const [wanted, given] = [expected, actual].map((result) => {
    const rows = (Array.isArray(result) ? result : [result]).map(plain);
    return isOrdered ? rows : sorted(rows);
  });
  if (wanted.length !== given.length) throw new Error(`${what} gives ${given.length} rows, not ${wanted.length}.`);
  const at = wanted.findIndex((row, position) => !isSame(row, given[position]));
  if (at >= 0) throw new Error(`${what} gives ${inspect(given[at])}, not ${inspect(wanted[at])}.`);
}

function plain(value: unknown): unknown {
  if (value instanceof Date || typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  const fields = Object.entries(value).filter(([, field]) => field != null);
  return Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, field]) => [name, plain(field)]));
}

function sorted(rows: unknown[]): unknown[] {
  const rounded = (_: string, value: unknown) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value;
  const keyed = rows.map((row) => ({ row, key: JSON.stringify(row, rounded) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ row }) => row);
}

function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a === 'number' && typeof b === 'number') {
    return Number.isInteger(a) && Number.isInteger(b) ? a === b : Math.abs(a - b) <= Math.abs(a) * 1e-9;
  }
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const names = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...names].every((name) => isSame(a[name as never], b[name as never]));
}
