import { type Columns, json, optional } from 'quern';
import { isRecord } from './table.js';

/** The columns of a table that could hold these rows, if they are records. */
export function columnsOf(rows: readonly unknown[], areAllRows: boolean): Columns | undefined {
  if (!rows.every(isRecord)) return undefined;
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  if (names.size === 0) return undefined;
  return Object.fromEntries(
    Array.from(names, (name) => {
      const present = rows.map((row) => row[name]).filter((value) => value !== null && value !== undefined);
      const isOptional = !areAllRows || present.length < rows.length;
      const types = new Set(present.map(typeOf));
      if (types.has('json')) return [name, isOptional ? optional(json()) : json()];
      // A column of mixed values can only be text.
      const [type] = types.size === 1 ? types : ['string'];
      return [name, isOptional ? `${type}?` : type];
    }),
  ) as Columns;
}

function typeOf(value: unknown): string {
  if (value instanceof Date) return 'date';
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return 'string[]';
  if (Array.isArray(value) && value.every((item) => typeof item === 'number')) return 'number[]';
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? typeof value : 'json';
}
