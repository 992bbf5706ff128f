// npm run bench -- [speed] [interpreted] [async] [table] [memory] [size] [--rows 10,1000] [--queries fullSort] [--chart]
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runAsync } from './suite/async.js';
import { CASES, type CaseName } from './suite/cases.js';
import { drawChart } from './suite/chart.js';
import { runDataTable } from './suite/data-table.js';
import { loadFlights } from './suite/input.js';
import { runSize } from './suite/size.js';
import { runSpeed } from './suite/speed.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: '10,1000,200000,2000000' },
    queries: { type: 'string', default: Object.keys(CASES).join(',') },
    chart: { type: 'boolean', default: false },
  },
});

function runInChild(script: string, flags: string[]): void {
  const path = fileURLToPath(new URL(script, import.meta.url));
  execFileSync(process.execPath, [...flags, '--import', 'tsx', path], { stdio: 'inherit' });
}

const PARTS: Record<string, () => unknown> = {
  async speed() {
    const sizes = values.rows.split(',').map(Number);
    const flights = await loadFlights(Math.max(2000, ...sizes));
    const headline = runSpeed(flights, sizes, values.queries.split(',') as CaseName[]);
    if (sizes.includes(10) && values.queries.includes('filterMapFilter')) runInChild('suite/marked.ts', []);
    if (values.chart && headline)
      writeFileSync(new URL('../docs/performance.svg', import.meta.url), drawChart(headline));
  },
  interpreted: () => runInChild('suite/interpreted.ts', ['--disallow-code-generation-from-strings']),
  async: async () => runAsync(await loadFlights(200_000), 500),
  table: async () => runDataTable(await loadFlights(100_000)),
  memory: () => runInChild('suite/memory.ts', ['--max-old-space-size=128', '--expose-gc']),
  size: runSize,
};

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`There is no part "${part}". Use ${Object.keys(PARTS).join(', ')}.`);
  await PARTS[part]();
}
