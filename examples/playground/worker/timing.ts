import { from, median } from 'quern';
import type { Timing } from '../protocol.js';
import type { AnyQuery } from './script.js';

const MIN_RUNS = 5;
const MAX_RUNS = 51;
const BUDGET_MS = 600;

/**
 * Times `toArray()` with the planner on and off. The two take turns, so that a busy moment slows both, and the median
 * leaves out the first runs, in which the engine is still warming up.
 * @example await timeBothWays((optimize) => query.options({ optimize }), () => {})
 */
export async function timeBothWays(build: (optimize: boolean) => AnyQuery, afterRun: () => void): Promise<Timing> {
  const timeOnce = async (optimize: boolean): Promise<number> => {
    const query = build(optimize);
    const start = performance.now();
    await query.toArray();
    const ms = performance.now() - start;
    afterRun();
    return ms;
  };

  const rounds: { on: number; off: number }[] = [];
  const deadline = performance.now() + BUDGET_MS;
  while (rounds.length < MIN_RUNS || (rounds.length < MAX_RUNS && performance.now() < deadline)) {
    rounds.push({ on: await timeOnce(true), off: await timeOnce(false) });
  }
  const medianOf = (side: 'on' | 'off'): number => from(rounds).collect(median(side)) ?? Number.NaN;
  return { onMs: medianOf('on'), offMs: medianOf('off'), runs: rounds.length };
}
