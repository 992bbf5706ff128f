import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { printTable, printTarget } from '../report.js';
import { median } from '../timing.js';
import { Application, BUNDLERS, kilobytesOf, ONE_COLLECTOR, typicalApp } from './bundles.js';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** Endings for the app, each with one more group of methods. */
const FURTHER_CALLS = {
  sum: "sum('total')",
  where: "where('id', '>', 1).toArray()",
  groupBy: "groupBy('id').aggregate({}).toArray()",
  explain: 'explain()',
  window: "window({ orderBy: ['id'] }, {}).toArray()",
  join: "join(orders, { on: 'id', as: 'order' }).toArray()",
};

const APPS: { name: string; code: string; plugin?: boolean; target?: number }[] = [
  { name: 'the app on quern/lite, with the plugin', code: typicalApp('quern/lite'), plugin: true, target: 40 },
  {
    name: 'the same, with every method kept',
    code: `${typicalApp('quern/lite')} globalThis.from = from;`,
    plugin: true,
  },
  { name: 'the app on quern, with the plugin', code: typicalApp('quern'), plugin: true, target: 100 },
  { name: 'the app on quern, without the plugin', code: typicalApp('quern'), target: 100 },
  { name: "import { sum } from 'quern'", code: ONE_COLLECTOR, target: 5 },
  { name: 'all of quern', code: "import * as quern from 'quern'; globalThis.quern = quern;" },
  ...Object.entries(FURTHER_CALLS).map(([name, ending]) => ({
    name: `the first, with ${name}`,
    code: typicalApp('quern/lite', ending),
    plugin: true,
  })),
];

/** What Quern weighs in a browser, and the time that Node takes to import it. */
export async function runSize(): Promise<void> {
  const application = new Application();
  const sizes: number[][] = [];
  try {
    for (const { code, plugin } of APPS) {
      const row: number[] = [];
      for (const bundler of BUNDLERS) row.push(kilobytesOf(await application.bundle(bundler, code, { plugin })));
      sizes.push(row);
    }
  } finally {
    application.remove();
  }
  const rows = APPS.map(({ name }, at) => [name, ...sizes[at].map((size) => size.toFixed(1))]);
  printTable('Minified and gzipped for a browser, in kB', ['bundle', ...BUNDLERS], rows);
  console.log();
  for (const [at, { name, target }] of APPS.entries()) {
    if (target !== undefined) printTarget(`${name}, in kB`, Math.max(...sizes[at]), 'at most', target);
  }

  const script =
    "const start = performance.now(); await import('quern'); console.log(String(performance.now() - start));";
  const times = Array.from({ length: 9 }, () =>
    Number(
      execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: project, encoding: 'utf8' }),
    ),
  );
  console.log(`       importing quern in a new Node process: ${median(times).toFixed(0)} ms`);
}
