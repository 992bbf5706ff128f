// Turns a folder of monthly CSV exports into one Parquet file, with a progress bar. Bad rows are kept in a CSV file.
//   npx tsx examples/csv-to-parquet.ts [folder]
// The exports need the columns below. Without a folder, it makes some up.
import { mkdir, mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Columns, count, range, sum } from 'quern';
import { csv, type FileError, type FileProgress, parquet, writeParquet } from 'quern/node';

const columns = { day: 'date', shop: 'string', total: 'number' } as const satisfies Columns;
const BAR_WIDTH = 30;

function drawBar({ bytesRead, totalBytes = bytesRead }: FileProgress): void {
  const share = bytesRead / totalBytes;
  const bar = '#'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '.');
  process.stderr.write(`\r[${bar}] ${Math.floor(100 * share)}%${share === 1 ? '\n' : ''}`);
}

/** Months may differ in their delimiter or order of columns, so the rows under each header get a file of their own. */
class Rejects {
  count = 0;
  private readonly files = new Map<string | undefined, { path: string; handle: Awaited<ReturnType<typeof open>> }>();

  constructor(private readonly folder: string) {}

  get paths(): string[] {
    return [...this.files.values()].map(({ path }) => path);
  }

  async keep({ header, raw }: FileError): Promise<void> {
    let file = this.files.get(header);
    if (file === undefined) {
      const path = join(this.folder, `${this.files.size + 1}-rejected.csv`);
      file = { path, handle: await open(path, 'w') };
      this.files.set(header, file);
      await file.handle.writeFile(`${header}\n`);
    }
    await file.handle.writeFile(`${raw}\n`);
    this.count++;
  }

  async close(): Promise<void> {
    for (const { handle } of this.files.values()) await handle.close();
  }
}

async function convert(folder: string): Promise<{ output: string; rejected: string[] }> {
  const results = join(folder, 'converted');
  await mkdir(results, { recursive: true });
  const output = join(results, 'sales.parquet');
  const rejects = new Rejects(results);
  const sales = csv(join(folder, '*.csv'), { columns, onProgress: drawBar, onError: (error) => rejects.keep(error) });
  const written = await writeParquet(sales, output, { columns }).finally(() => rejects.close());
  console.log(
    `${output}: ${written} rows written, and ${rejects.count} kept in ${rejects.paths.join(', ') || 'no file'}`,
  );
  return { output, rejected: rejects.paths };
}

/** The bank changed its format in July, and every other month has a total that is not a number. */
function madeUpExport(month: number): string {
  const delimiter = month < 7 ? ',' : ';';
  const rows = range(0, 5000).map((index) => {
    const day = new Date(Date.UTC(2024, month - 1, 1 + (index % 28))).toISOString().slice(0, 10);
    const total = index === 99 && month % 2 === 0 ? 'pending' : 5 + (index % 90);
    return [day, ['Kiel', 'Bonn', 'Ulm'][index % 3], total].join(delimiter);
  });
  return `${['Day', 'Shop', 'Total'].join(delimiter)}\n${rows.toArray().join('\n')}\n`;
}

async function demonstrate(folder: string): Promise<void> {
  for (let month = 1; month <= 12; month++) {
    await writeFile(join(folder, `2024-${String(month).padStart(2, '0')}.csv`), madeUpExport(month));
  }
  const { output, rejected } = await convert(folder);

  const december = parquet(output, { columns })
    .where('day', '>=', new Date('2024-12-01'))
    .groupBy('shop')
    .aggregate({ sales: count(), total: sum('total') });
  console.table(await december.toArray());

  const mended = csv(rejected, { columns: { ...columns, total: 'number?' }, missing: ['pending'] });
  console.log(`Read again with 'pending' as missing, mended rows: ${(await mended.toArray()).length}`);
}

const [given] = process.argv.slice(2);
if (given !== undefined) {
  await convert(given);
} else {
  const folder = await mkdtemp(join(tmpdir(), 'quern-example-'));
  await demonstrate(folder).finally(() => rm(folder, { recursive: true }));
}
