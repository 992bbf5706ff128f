import { afterAll, beforeAll } from 'vitest';
import { cachingTests } from './caching.js';
import { conditionTests } from './conditions.js';
import { dataTableTests } from './data-table.js';
import { declaredTypeTests } from './declared-types.js';
import { expressionTests } from './expressions.js';
import { createTables, type Engine, quote } from './harness.js';
import { listTests } from './lists.js';
import { makingValueTests } from './making-values.js';
import { ownSqlTests } from './own-sql.js';
import { randomPipelineTests } from './random-pipelines.js';
import { reshapingTests } from './reshaping.js';
import { rewriteTests } from './rewrites.js';
import { runningTests } from './running.js';
import { statisticsTests } from './statistics.js';
import { stepTests } from './steps.js';
import { storedTypeTests } from './stored-types.js';
import { timeTests } from './time.js';

/** The tests that every engine must pass. They work in a schema of their own, and drop it afterwards. */
export function engineTests(engine: Engine): void {
  beforeAll(async () => {
    const schema = quote(engine.schema);
    await engine.run(engine.name === 'SQLite' ? `ATTACH ':memory:' AS ${schema}` : `CREATE SCHEMA ${schema}`);
    await createTables(engine);
  });
  if (engine.name !== 'SQLite') afterAll(() => engine.run(`DROP SCHEMA ${quote(engine.schema)} CASCADE`));

  conditionTests(engine);
  expressionTests(engine);
  makingValueTests(engine);
  listTests(engine);
  stepTests(engine);
  statisticsTests(engine);
  declaredTypeTests(engine);
  dataTableTests(engine);
  randomPipelineTests(engine);
  reshapingTests(engine);
  rewriteTests(engine);
  cachingTests(engine);
  ownSqlTests(engine);
  runningTests(engine);
  storedTypeTests(engine);
  timeTests(engine);
}
