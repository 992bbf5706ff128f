/** A sample lasts at least this long, so that the clock's grain does not show. */
const SAMPLE_MS = 5;
const WARM_UP_MS = 60;
const BUDGET_MS = 250;
const MIN_ROUNDS = 5;
const MAX_ROUNDS = 25;

/** Keeps results alive, so that no work can be optimized away. */
export let sink: unknown;

function timeCalls(work: () => unknown, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) sink = work();
  return (performance.now() - start) / calls;
}

/** The milliseconds that one call takes, with the wait for its promise. */
export async function timeOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

/** The median milliseconds of a call of each. They take turns, so that a slow spell of the machine hits all alike. */
export function medianTimes(works: Record<string, () => unknown>): Record<string, number> {
  const entries = Object.entries(works).map(([name, work]) => {
    const warmUntil = performance.now() + WARM_UP_MS;
    let calls = 1;
    do calls = Math.ceil(SAMPLE_MS / Math.max(timeCalls(work, calls), 1e-5));
    while (performance.now() < warmUntil);
    return { name, work, calls, samples: [] as number[], spent: 0 };
  });

  for (let round = 0; round < MAX_ROUNDS; round++) {
    // Starting elsewhere in each round keeps anyone from always paying for the same neighbour's garbage.
    for (const entry of [...entries.slice(round % entries.length), ...entries.slice(0, round % entries.length)]) {
      if (entry.spent > BUDGET_MS * (round < MIN_ROUNDS ? 10 : 1)) continue;
      const time = timeCalls(entry.work, entry.calls);
      entry.samples.push(time);
      entry.spent += time * entry.calls;
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}

/** The same for work that is slow or has to be waited for, with one call to a sample. */
export async function medianTimesInTurn(
  works: readonly (() => unknown)[],
  { minRounds, budgetMs }: { readonly minRounds: number; readonly budgetMs: number },
): Promise<number[]> {
  const entries = works.map((work) => ({ work, samples: [] as number[] }));
  const deadline = performance.now() + budgetMs;
  for (let round = 0; round < minRounds || performance.now() < deadline; round++) {
    for (const { work, samples } of round % 2 === 0 ? entries : entries.toReversed()) {
      samples.push(await timeOf(work));
    }
  }
  return entries.map(({ samples }) => median(samples));
}
