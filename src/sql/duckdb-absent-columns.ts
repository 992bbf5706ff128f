import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { areAlike } from '../files/csv/names.js';
import type { DatabaseTable } from './table.js';

const caseless = (name: string): string => name.trim().toLowerCase();

/**
 * An optional column that no file has is missing in every row. That must not hide a name which the files only spell
 * differently, as `Unit Price` for `unitPrice`. `names` are those of all the files.
 */
export function refuseMisspeltColumns(
  { label, columns }: Pick<DatabaseTable, 'label' | 'columns'>,
  names: readonly string[],
): void {
  const declared = new Set(columns.map(({ name }) => caseless(name)));
  const found = new Set(names.map(caseless));
  const unclaimed = names.filter((name) => !declared.has(caseless(name)));
  for (const { name, optional } of columns) {
    if (!optional || found.has(caseless(name))) continue;
    const alike = unclaimed.find((other) => areAlike(name, other));
    if (alike === undefined) continue;
    throw new QuernError(
      'DATABASE_ERROR',
      `${label}: there is no column ${showName(name)}, but there is ${showValue(alike)}. ` +
        'Declare it by that name. If they are two columns, declare both.',
    );
  }
}
