import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { geometricMean } from '../timing.js';
import { CASES, type CaseName, PLAIN_CASES, REWRITTEN_CASES } from './cases.js';
import { CONTESTANTS, PEERS } from './contestants.js';
import { type Flight, inputOf } from './input.js';
import { race, runOtherQueries, type Times } from './race.js';

export type Results = Map<CaseName, Times>;

const HEADLINE_ROWS = 200_000;
const SORTING_CASES: readonly CaseName[] = ['fullSort', 'runningTotal', 'sortFilter'];

export function bestPeerTime(times: Times): number {
  return Math.min(...Object.keys(PEERS).map((peer) => times[peer] ?? Number.POSITIVE_INFINITY));
}

/** Runs the queries at each size, prints the tables and targets, and gives the results at the headline size. */
export function runSpeed(flights: Flight[], sizes: readonly number[], names: readonly CaseName[]): Results | undefined {
  runOtherQueries(CONTESTANTS, inputOf(flights.slice(0, 2000)));
  const bySize = new Map<number, Results>();
  for (const size of sizes) {
    const input = inputOf(flights.slice(0, size));
    const results: Results = new Map(names.map((name) => [name, race(name, CONTESTANTS, input)]));
    bySize.set(size, results);
    printResults(size, results);
  }

  console.log();
  const [small, headline, large] = [10, HEADLINE_ROWS, 10 * HEADLINE_ROWS].map((size) => bySize.get(size));
  if (headline) printHeadlineTargets(headline);
  const threeSteps = small?.get('filterMapFilter');
  if (threeSteps)
    printTarget('three steps over 10 rows, Quern / Remeda', threeSteps.Quern / threeSteps.Remeda, 'at most', 1.5);
  if (headline && large) printGrowth(headline, large);
  return headline;
}

function printResults(size: number, results: Results): void {
  const others = Object.keys(CONTESTANTS).slice(1);
  printTable(
    `${size.toLocaleString('en')} rows: time as a multiple of the hand-written loop's`,
    ['query', 'loop', ...others],
    Array.from(results, ([name, times]) => [
      CASES[name],
      showTime(times.loop),
      ...others.map((who) => showRatio(times[who] / times.loop)),
    ]),
  );
}

function printHeadlineTargets(results: Results): void {
  const timesOf = (cases: object): Times[] => [...results].flatMap(([name, times]) => (name in cases ? [times] : []));
  const lead = (times: Times): number => bestPeerTime(times) / times.Quern;
  const [plain, rewritten] = [timesOf(PLAIN_CASES), timesOf(REWRITTEN_CASES)];
  if (plain.length > 0) {
    printTarget('plain queries, Quern / loop', geometricMean(plain.map((t) => t.Quern / t.loop)), 'at most', 1.15);
    printTarget('plain queries, best peer / Quern', geometricMean(plain.map(lead)), 'at least', 2);
    printTarget('plain queries, smallest lead over a peer', Math.min(...plain.map(lead)), 'at least', 1);
  }
  if (rewritten.length > 0) {
    printTarget('rewritten queries, best peer / Quern', geometricMean(rewritten.map(lead)), 'at least', 8);
  }
}

function printGrowth(smaller: Results, larger: Results): void {
  for (const [name, times] of larger) {
    if (SORTING_CASES.includes(name)) continue;
    const before = smaller.get(name) as Times;
    const what = `ten times the rows, ${CASES[name]} (the loop: ${showRatio(times.loop / before.loop)})`;
    printTarget(what, times.Quern / before.Quern, 'at most', 12);
  }
}
