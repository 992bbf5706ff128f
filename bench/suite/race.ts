import { count, from, sum } from 'quern';
import { medianTimes } from '../timing.js';
import { CASES, type CaseName, type Contestant } from './cases.js';
import type { Input } from './input.js';

/** Milliseconds a call, by contestant. */
export type Times = Record<string, number>;

/** Times one query for everyone who has it, after checking that all give the same result. */
export function race(name: CaseName, contestants: Record<string, Contestant>, input: Input): Times {
  const entries = Object.entries(contestants).flatMap(([who, { [name]: query }]) =>
    query === undefined ? [] : [[who, () => query(input)] as const],
  );
  const [first, runFirst] = entries[0];
  const expected = runFirst();
  for (const [who, run] of entries) {
    if (!isSame(run(), expected)) throw new Error(`${CASES[name]}: ${who} gives another result than ${first}.`);
  }
  return medianTimes(Object.fromEntries(entries));
}

/** A Map and an object count as the same, and so do fractions that differ in their last digits, as averages may. */
function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) < Math.abs(b) * 1e-12;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  const entriesOf = (value: object) => (value instanceof Map ? [...value] : Object.entries(value));
  return isSame(entriesOf(a), entriesOf(b));
}

/**
 * Makes the process look like an application's: every library has run every query, and Quern hundreds of others on
 * rows of other shapes, so that no shared code is tuned to one query.
 */
export function runOtherQueries(contestants: Record<string, Contestant>, input: Input): void {
  for (let round = 0; round < 10; round++) {
    for (const contestant of Object.values(contestants)) {
      for (const query of Object.values(contestant)) query(input);
    }
  }
  for (let shape = 0; shape < 200; shape++) {
    const [key, value] = [`key${shape}`, `value${shape}`];
    const rows = Array.from({ length: 2000 }, (_, n) => ({ [key]: shape % 2 ? `${n % 9}` : n % 9, [value]: n / 4 }));
    from(rows as Record<string, number>[])
      .where(value, '>', 3)
      .join(rows.slice(0, 9), { on: { [key]: key }, as: 'other' })
      .orderBy(value)
      .groupBy({ group: key })
      .aggregate({ rows: count(), total: sum(value) })
      .toArray();
  }
}
