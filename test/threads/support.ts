import { imported } from 'quern';

export const TWO = { workers: 2 };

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
