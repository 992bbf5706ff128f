// The fixed cost of a query with the plugin. It has a process of its own, where all callbacks are marked, as an application's are.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import plugin from '../../src/plugin/index.js';
import { printTarget } from '../report.js';
import type { Contestant } from './cases.js';
import { CONTESTANTS } from './contestants.js';
import { inputOf, loadFlights } from './input.js';
import { race, runOtherQueries } from './race.js';

/** Quern's own queries, as a build with the plugin leaves them. */
async function markedQuern(): Promise<Contestant> {
  // Inside the project, so that the file finds the same Quern as the others do.
  const built = new URL('../../.cache/marked-quern.js', import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL('contestants/quern.ts', import.meta.url))],
    outfile: fileURLToPath(built),
    plugins: [plugin.esbuild()],
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
  });
  return (await import(built.href)).quern;
}

const flights = await loadFlights(2000);
const contestants = { Remeda: CONTESTANTS.Remeda, Quern: await markedQuern() };
runOtherQueries(contestants, inputOf(flights));
const times = race('filterMapFilter', contestants, inputOf(flights.slice(0, 10)));
printTarget('three steps over 10 rows with the plugin, Quern / Remeda', times.Quern / times.Remeda, 'at most', 1);
