import { strictEqual } from 'node:assert';
import { from } from 'quern';
import { printTarget } from '../report.js';
import { median, timeOf } from '../timing.js';
import type { Flight } from './input.js';

/** Filter, map and sum over a user's async generator, beside a `for await` loop. */
export async function runAsync(flights: Flight[], minMiles: number): Promise<void> {
  async function* arriving() {
    for (let position = 0; position < flights.length; position++) yield flights[position];
  }
  async function loop() {
    let total = 0;
    for await (const f of arriving()) {
      if (f.distance > minMiles) total += f.delay * 60;
    }
    return total;
  }
  const quern = () =>
    from(arriving())
      .filter((f) => f.distance > minMiles)
      .map((f) => f.delay * 60)
      .sum();

  strictEqual(await quern(), await loop());
  const ratios = [];
  for (let round = 0; round < 25; round++) ratios.push((await timeOf(quern)) / (await timeOf(loop)));
  console.log();
  printTarget('an async generator, Quern / for await', median(ratios), 'at most', 1.3);
}
