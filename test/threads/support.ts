import { imported, range } from 'quern';
import { expect } from 'vitest';

export const TWO = { workers: 2 };

export const PATIENT = { timeout: 20_000 };

export const work = (name) => imported(new URL('./work.mjs', import.meta.url), name);

export const sharedCounter = () => new Int32Array(new SharedArrayBuffer(4));

/** The rows that a query gives before it fails, and its error. */
export async function untilError(query) {
  const rows = [];
  try {
    for await (const row of query) rows.push(row);
  } catch (error) {
    return { rows, error };
  }
  throw new Error('The query did not fail.');
}

export const errorOf = async (query) => (await untilError(query)).error;

export async function expectNextQueryToWork() {
  expect(
    await range(0, 4)
      .parallel(TWO)
      .map((n) => n * n)
      .sum(),
  ).toBe(14);
}
