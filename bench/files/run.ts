// npm run bench:files [-- speed | memory]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { flightsAsCsv, flightsAsJson, writeRepeated } from './data.js';
import { measureSpeed } from './speed.js';

const BIG_FILE_BYTES = 1e9;
const FOLDER_FILES = 1000;
/** It is rounded up to all the flights, which take 0.6 MB. */
const SMALL_FILE_BYTES = 5e5;
const TARGET_MB = 200;

function measureMemory(path: string): object[] {
  const script = fileURLToPath(new URL('group-file.mjs', import.meta.url));
  const measure = (reader: string, input = path): object => {
    const result = JSON.parse(execFileSync(process.execPath, [script, reader, input], { encoding: 'utf8' }));
    return { ...result, target: TARGET_MB, met: result.peakMB < TARGET_MB };
  };
  writeRepeated(path, flightsAsJson, BIG_FILE_BYTES);
  const results = [measure('lines'), measure('jsonLines')];
  writeRepeated(path, flightsAsCsv, BIG_FILE_BYTES);
  results.push(measure('csv'));

  rmSync(path);
  mkdirSync(path);
  for (let index = 0; index < FOLDER_FILES; index++) {
    writeRepeated(join(path, `${index}.csv`), flightsAsCsv, SMALL_FILE_BYTES);
  }
  results.push(measure('csv folder', join(path, '*.csv')));
  rmSync(path, { recursive: true });
  return results;
}

const [part] = process.argv.slice(2);
if (part !== undefined && part !== 'speed' && part !== 'memory') throw new Error("Give 'speed', 'memory' or nothing.");

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
const folder = mkdtempSync(join(tmpdir(), 'quern-bench-'));
const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
process.on('exit', removeFolder).on('SIGINT', () => process.exit(130));

if (part !== 'memory') console.table(await measureSpeed(join(folder, 'data')));
if (part !== 'speed') console.table(measureMemory(join(folder, 'data')));
