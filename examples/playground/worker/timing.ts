import { from, median } from 'quern';
import type { Times, Timing } from '../protocol.js';
import type { AnyQuery } from './script.js';

const MIN_RUNS = 5;
const MAX_RUNS = 51;
const BUDGET_MS = 600;

/** A page that its host does not isolate has a coarse clock, so the tick is measured. */
const SHORTEST_MS = Math.max(0.02, Number((4 * clockTick()).toPrecision(1)));

/** Times `toArray()` with the planner on and, if `compares`, off. They take turns, so that a busy moment slows both. */
export async function timeRuns(
  build: (optimize: boolean) => Promise<AnyQuery>,
  compares: boolean,
  afterRun: () => void,
): Promise<Timing> {
  const on: number[] = [];
  const off: number[] = [];
  const sides = compares ? [true, false] : [true];
  const deadline = performance.now() + BUDGET_MS;
  while (on.length < MIN_RUNS || (on.length < MAX_RUNS && performance.now() < deadline)) {
    // Whichever runs second finds the data in the processor's cache, so the order changes each round.
    for (const optimize of sides.reverse()) {
      const query = await build(optimize);
      const start = performance.now();
      await query.toArray();
      (optimize ? on : off).push(performance.now() - start);
      afterRun();
    }
  }
  return { on: timesOf(on), off: compares ? timesOf(off) : undefined, runs: on.length, shortestMs: SHORTEST_MS };
}

function timesOf(runs: readonly number[]): Times {
  return { fastest: Math.min(...runs), median: from(runs).collect(median()) ?? Number.NaN };
}

function clockTick(): number {
  const ticks = Array.from({ length: 5 }, () => {
    const start = performance.now();
    let now = start;
    while (now === start) now = performance.now();
    return now - start;
  });
  return Math.min(...ticks);
}
