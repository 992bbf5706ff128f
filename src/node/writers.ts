import { BOOLEAN, checkOptions } from '../files/options.js';
import { CSV_STREAM_RULES, csvFormat, type FieldName, type WriteCsvOptions } from '../files/write/csv-format.js';
import { FLUSH_CHARACTERS, jsonLinesFormat, LINES, type RowFormat } from '../files/write/formats.js';
import { partsOf } from '../query/internal.js';
import type { Query } from '../query/types/query.js';
import type { Mode } from '../query/types/sources.js';
import { existingCsv } from './write/existing-csv.js';
import { inTurn } from './write/in-turn.js';
import { replaceFile } from './write/replace-file.js';
import { textPathOf } from './write/text-path.js';

/**
 * Writes each row as a line of UTF-8, and resolves to the number of rows. The file is replaced only if all goes well,
 * and is compressed if its name ends in `.gz`.
 * @example await writeLines(lines('app.log').filter((line) => line.includes('ERROR')), 'errors.log.gz');
 */
export async function writeLines<T extends string | number | bigint | boolean, M extends Mode>(
  query: Query<T, M>,
  path: string | URL,
): Promise<number> {
  return writeText('writeLines', query, textPathOf('writeLines', path), LINES);
}

/**
 * Writes each row as a line of JSON, and resolves to the number of rows. The file is replaced only if all goes well,
 * and is compressed if its name ends in `.gz`.
 * @example await writeJsonLines(csv('people.csv'), 'people.jsonl');
 */
export async function writeJsonLines<T, M extends Mode>(query: Query<T, M>, path: string | URL): Promise<number> {
  return writeText('writeJsonLines', query, textPathOf('writeJsonLines', path), jsonLinesFormat('writeJsonLines'));
}

/**
 * Writes a header and the rows as CSV, and resolves to the number of rows. The file is replaced only if all goes well,
 * and is compressed if its name ends in `.gz`. Text that a spreadsheet would run as a formula gets an apostrophe.
 * @example await writeCsv(from([{ id: 1, name: 'Ada' }]), 'people.csv', { bom: true });
 */
export async function writeCsv<T extends object, M extends Mode>(
  query: Query<T, M>,
  path: string | URL,
  options: WriteCsvOptions<FieldName<T>> = {},
): Promise<number> {
  const file = textPathOf('writeCsv', path);
  checkOptions('writeCsv', options, { ...CSV_STREAM_RULES, append: BOOLEAN });
  if (!options.append) return writeText('writeCsv', query, file, csvFormat('writeCsv', options, file));
  return inTurn(file, async () => {
    const existing = await existingCsv(file, options);
    return writeText('writeCsv', query, file, csvFormat('writeCsv', options, file, existing), existing !== undefined);
  });
}

async function writeText<T, M extends Mode>(
  step: string,
  query: Query<T, M>,
  file: string,
  format: RowFormat,
  keepsContent = false,
): Promise<number> {
  partsOf(query, step); // Refuses what is not a query before a file is made.
  let count = 0;
  await replaceFile(
    file,
    async (write) => {
      let text = '';
      // It returns a promise only when it writes, so the other rows do not wait.
      const add = (row: unknown): Promise<void> | undefined => {
        text += format.row(row, ++count);
        if (text.length < FLUSH_CHARACTERS) return undefined;
        const full = text;
        text = '';
        return write(full);
      };
      await query.toAsync().forEach(add);
      await write(count === 0 ? format.whenEmpty : text);
    },
    keepsContent,
  );
  return count;
}
