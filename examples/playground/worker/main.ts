// The worker runs the editor's text, so that the page can stop a query that never ends.
import * as quern from 'quern';
import type { Report } from '../protocol.js';
import { type AnyQuery, compileScript, problemOf } from './script.js';
import { tableOf } from './table.js';
import { timeBothWays } from './timing.js';

const loadingData = loadData();

self.onmessage = async ({ data: code }: MessageEvent<string>) => {
  try {
    const data = await loadingData;
    report({});
    // An earlier script may have changed this.
    quern.configure({ compile: 'auto' });
    const script = compileScript(code, Object.keys({ ...quern, ...data }));
    // Each run gets a query of its own, so that a counter or a generator in the script starts afresh.
    await examine((optimize) => script({ ...quern, ...copyArrays(data) }).options({ optimize }));
    report({ isFinished: true });
  } catch (error) {
    report({ problem: problemOf(error), isFinished: true });
  }
};

async function examine(build: (optimize: boolean) => AnyQuery): Promise<void> {
  report({ plan: build(true).plan() });
  // analyze() goes before toArray(): it is slow enough that an endless query meets the time limit before memory ends.
  report({ optimized: await build(true).analyze() });
  report({ table: tableOf(await build(true).toArray()) });
  report({ written: await build(false).analyze() });
  report({ timing: await timeBothWays(build, () => report({})) });
}

function report(message: Report): void {
  self.postMessage(message);
}

/** The rows are frozen and the arrays copied, so that no run can change what the next one sees. */
async function loadData(): Promise<Record<string, object[]>> {
  const data: Record<string, object[]> = await (await fetch('/data.json')).json();
  for (const row of Object.values(data).flat()) Object.freeze(row);
  return data;
}

function copyArrays(data: Record<string, object[]>): Record<string, object[]> {
  return Object.fromEntries(Object.entries(data).map(([name, rows]) => [name, rows.slice()]));
}
