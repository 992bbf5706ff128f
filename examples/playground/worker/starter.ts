import type { Columns } from 'quern';
import { inferColumns, parquet } from 'quern/files';
import { columnsOf } from './columns.js';
import { problemOf } from './problems.js';

const PARQUET_MARK = 'PAR1';
const SAMPLE_ROWS = 10_000;

/** A first query over a dropped file. Its columns are written out, so that the editor knows the row's type. */
export async function starterFor(file: File): Promise<string> {
  const input = `files[${quoted(file.name)}]`;
  let reader = 'csv';
  try {
    if ((await file.slice(0, PARQUET_MARK.length).text()) === PARQUET_MARK) reader = 'parquet';
    const columns = await (reader === 'csv' ? inferColumns(file) : parquetColumns(file));
    const options = columns === undefined ? '' : `, {\n  columns: {\n${linesOf(columns)}  },\n}`;
    return `${reader}(${input}${options})\n  .limit(100)`;
  } catch (error) {
    const reason = problemOf(error).message.replace(/\s+/g, ' ');
    return `// The types of its columns could not be found.\n// ${reason}\n${reader}(${input})\n  .limit(100)`;
  }
}

/** Those that the first rows show. If they are nested, or the file disagrees, it is read with its own types. */
async function parquetColumns(file: File): Promise<Columns | undefined> {
  const sample = await parquet(file).limit(SAMPLE_ROWS).toArray();
  const columns = columnsOf(sample, sample.length < SAMPLE_ROWS);
  if (columns === undefined || Object.values(columns).some((type) => typeof type !== 'string')) return undefined;
  return parquet(file, { columns })
    .first()
    .then(
      () => columns,
      () => undefined,
    );
}

function linesOf(columns: Columns): string {
  const keyOf = (name: string) => (/^[A-Za-z]\w*$/.test(name) ? name : quoted(name));
  return Object.entries(columns)
    .map(([name, type]) => `    ${keyOf(name)}: ${quoted(String(type))},\n`)
    .join('');
}

function quoted(text: string): string {
  return text.includes("'") ? JSON.stringify(text) : `'${JSON.stringify(text).slice(1, -1)}'`;
}
