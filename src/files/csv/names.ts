// Which cell of a header names which column.
import { showName, showValue } from '../../../planner/show-value.js';
import type { DeclaredColumn } from '../../values/columns.js';
import { FileError, type FilePlace } from '../file-error.js';
import type { Header } from './header-types.js';
import type { CsvSettings } from './options.js';

const MAX_SHOWN_NAMES = 30;
/** Shorter names are often one letter apart, as `lat` and `last` are. */
const MIN_MISSPELT_LENGTH = 5;

/** Makes `Unit Price`, `unit_price` and `unitPrice` the same. */
function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** For each column, the cells that name it: exactly if any does, and otherwise loosely. */
export function matchColumns(names: readonly string[], columns: readonly Pick<DeclaredColumn, 'name'>[]): number[][] {
  const declared = new Set(columns.map(({ name }) => name));
  const exact = new Map<string, number[]>();
  const loose = new Map<string, number[]>();
  for (const [index, name] of names.entries()) {
    const [places, key] = declared.has(name) ? [exact, name] : [loose, fold(name)];
    const indexes = places.get(key) ?? [];
    indexes.push(index);
    places.set(key, indexes);
  }
  loose.delete('');
  return columns.map(({ name }) => exact.get(name) ?? (loose.size > 0 ? loose.get(fold(name)) : undefined) ?? []);
}

/** Whether two names differ by one slip of the hand, or by a unit in brackets. `q1` and `q2` differ on purpose. */
export function areAlike(one: string, other: string): boolean {
  const [a, b] = [one, other].map((name) => fold(name.replace(/[([].*[)\]]\s*$/, ''))) as [string, string];
  if (a === b) return a !== '';
  if (Math.max(a.length, b.length) < MIN_MISSPELT_LENGTH) return false;
  let start = 0;
  while (a[start] === b[start]) start++;
  let end = 0;
  while (end < Math.min(a.length, b.length) - start && a.at(-end - 1) === b.at(-end - 1)) end++;
  const [ours, theirs] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  if (start === 0 || /\d/.test(ours + theirs)) return false;
  if (ours.length === 2) return theirs === `${ours[1]}${ours[0]}`;
  // `priceA` and `priceB` are a series.
  const isSeries = end === 0 && ours !== '' && theirs !== '';
  return ours.length <= 1 && theirs.length <= 1 && !isSeries;
}

/** Refuses to take a column for absent where the file has nearly its name, and no other column claims that. */
export function checkSpelling(names: readonly string[], columns: readonly DeclaredColumn[], place: FilePlace): void {
  const matches = matchColumns(names, columns);
  const claimed = new Set(matches.flat());
  for (const { name } of columns.filter((_, position) => matches[position]?.length === 0)) {
    const alike = names.find((other, index) => !claimed.has(index) && areAlike(name, other));
    if (alike === undefined) continue;
    throw new FileError(
      'FILE_AMBIGUOUS',
      { ...place, column: name, value: alike },
      `it lacks ${showName(name)}, but has ${showValue(alike)}, so absentColumns may hide a misspelling. ` +
        'Correct columns. If they are two columns, declare both.',
    );
  }
}

export function showNames(names: readonly string[]): string {
  const shown = names.slice(0, MAX_SHOWN_NAMES).map((name) => showValue(name));
  return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '');
}

/** Refuses a `fileColumn` that would replace a column. With a schema, it is the schema's output that is checked. */
export function checkFileColumn({ columns, line }: Header, { file, fileColumn, schema }: CsvSettings): void {
  if (fileColumn === undefined || schema !== undefined || !columns.some(({ name }) => name === fileColumn)) return;
  const problem = `it has a column ${showName(fileColumn)} already. Give fileColumn another name.`;
  throw new FileError('FILE_HEADER', { file, line, column: fileColumn }, problem);
}
