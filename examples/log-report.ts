// Reports the busiest paths of a web server's access log, of any size, with a progress bar.
//   npx tsx examples/log-report.ts [access.log | access.log.gz]
// Without a file, it makes up a log to read.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { count, desc, filtering, range, sum } from 'quern';
import { type FileProgress, lines, writeLines } from 'quern/node';

interface Hit {
  path: string;
  status: number;
  bytes: number;
}

/** The request, status and size in the common and combined log formats of Apache and nginx. */
const ENTRY = /"[A-Z]+ ([^ ?"]+)[^"]*" (\d{3}) (\d+|-)/;
const BAR_WIDTH = 30;

function parseHit(line: string): Hit | undefined {
  const [, path, status, bytes] = ENTRY.exec(line) ?? [];
  return path === undefined ? undefined : { path, status: Number(status), bytes: bytes === '-' ? 0 : Number(bytes) };
}

let shownPercent = -1;

function drawBar({ bytesRead, totalBytes }: FileProgress): void {
  if (totalBytes === undefined) return;
  const percent = Math.floor((100 * bytesRead) / totalBytes);
  if (percent === shownPercent) return;
  shownPercent = percent;
  const bar = '#'.repeat(Math.round((BAR_WIDTH * percent) / 100)).padEnd(BAR_WIDTH, '.');
  process.stderr.write(`\r[${bar}] ${percent}%${percent === 100 ? '\n' : ''}`);
}

async function report(log: string): Promise<void> {
  const busiest = await lines(log, { onProgress: drawBar, onError: (error) => console.warn(`\n${error.message}`) })
    .map(parseHit)
    .filter((hit) => hit !== undefined)
    .groupBy('path')
    .aggregate({ hits: count(), failures: filtering((hit) => hit.status >= 500, count()), bytes: sum('bytes') })
    .orderBy(desc('hits'), 'path')
    .limit(10)
    .toArray();
  console.table(busiest);
}

function madeUpEntry(index: number): string {
  const paths = ['/', '/search?q=flour', '/', '/cart', '/search?q=oats', '/', '/checkout'];
  const path = paths[index % paths.length];
  const status = path === '/checkout' && index % 20 === 0 ? 503 : 200;
  return `192.0.2.${index % 250} - - [10/Mar/2024:13:55:36 +0000] "GET ${path} HTTP/1.1" ${status} ${500 + (index % 900)}`;
}

const [log] = process.argv.slice(2);
if (log !== undefined) {
  await report(log);
} else {
  const folder = await mkdtemp(join(tmpdir(), 'quern-example-'));
  try {
    const madeUp = join(folder, 'access.log');
    await writeLines(range(0, 140_000).map(madeUpEntry), madeUp);
    await report(madeUp);
  } finally {
    await rm(folder, { recursive: true });
  }
}
