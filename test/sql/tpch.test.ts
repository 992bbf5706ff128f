import { duckdb } from 'quern/sql';
import { afterAll, expect, it } from 'vitest';
import { assertSameRows } from '../../bench/tpch/compare.js';
import { generate } from '../../bench/tpch/generate.js';
import { loadDuckDB } from '../../bench/tpch/load.js';
import { PIPELINES, QUESTIONS } from '../../bench/tpch/pipelines.js';
import { tablesOfArrays, tablesOfDatabase } from '../../bench/tpch/schema.js';
import { SQL } from '../../bench/tpch/sql.js';

const data = generate(0.005);
const connection = await loadDuckDB(data);
afterAll(() => connection.closeSync());

it.each(QUESTIONS)('answers question %i alike on arrays, on DuckDB and in hand-written SQL', async (question) => {
  const expected = (await connection.runAndReadAll(SQL[question])).getRowObjectsJS();
  // A total of no rows is still a row, but of NULL.
  expect(Object.values(expected[0])).not.toContain(null);
  assertSameRows(await PIPELINES[question](tablesOfArrays(data)).toArray(), expected);
  assertSameRows(await PIPELINES[question](tablesOfDatabase(duckdb(connection))).toArray(), expected);
});

it('makes the same data from one seed, and other data from another', () => {
  expect(generate(0.0002, 7)).toEqual(generate(0.0002, 7));
  expect(generate(0.0002, 8).lines).not.toEqual(generate(0.0002, 7).lines);
});

it('allows for the last digits of a sum, and for nothing else', () => {
  assertSameRows([{ total: 0.1 + 0.2 }], [{ total: 0.3 }]);
  for (const rows of [[], [{ total: 0.3001 }], [{ total: 0.3, extra: 1 }], [{ total: 0.3 }, { total: 0.3 }]]) {
    expect(() => assertSameRows(rows, [{ total: 0.3 }])).toThrow();
  }
});
