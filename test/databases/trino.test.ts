import { randomBytes } from 'node:crypto';
import { count, sum } from 'quern';
import { toSql, trino } from 'quern/sql';
import { afterAll, describe, expect, it } from 'vitest';
import { engineTests } from '../sql/suite/index.js';
import { askTrino } from './servers/ask-trino.js';
import { startTrino } from './servers/trino.js';

const started = process.env.QUERN_TRINO_URL ? undefined : await startTrino();
const server = started?.url ?? String(process.env.QUERN_TRINO_URL);
const schema = `quern_${randomBytes(4).toString('hex')}`;
const db = trino({ server, catalog: 'memory', schema, user: 'quern' });

afterAll(() => started?.stop());

/** Trino's `sequence` gives at most 10,000 numbers, so more are made from several, as digits. */
function numbers(total: number): string {
  const sizes: number[] = [];
  for (let left = total; left > 1; left /= Math.min(left, 1000)) sizes.push(Math.min(left, 1000));
  const sum = sizes.map((_, place) => `d${place} * ${1000 ** place}`).join(' + ');
  const digits = sizes.map((size, place) => `UNNEST(sequence(0, ${size - 1})) AS t${place} (d${place})`);
  return `SELECT ${sum} + 1 AS n FROM ${digits.join(' CROSS JOIN ')}`;
}

engineTests({ name: 'Trino', db, schema, run: (sql) => askTrino(server, sql), numbers, pipelines: 40 });

describe('the cluster', () => {
  const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
  const latest = (sql: string, column: string) =>
    `SELECT ${column} FROM system.runtime.queries WHERE query = ${quoted(sql)} ORDER BY created DESC LIMIT 1`;

  it('reads rows on both workers, and none on the coordinator', async () => {
    const orders = db.table(['tpch', 'sf0.1', 'orders'], { orderstatus: 'string', totalprice: 'number' });
    const report = orders.groupBy('orderstatus').aggregate({ orders: count(), total: sum('totalprice') });
    expect(await report.local().sum('orders')).toBe(150_000);
    expect(await report.toArray()).toHaveLength(3);

    const [[id]] = await askTrino(server, latest(toSql(report).sql, 'query_id'));
    const answer = await fetch(new URL(`/v1/query/${id}`, server), { headers: { 'X-Trino-User': 'quern' } });
    let stage = (await answer.json()).outputStage;
    while (stage.subStages.length > 0) [stage] = stage.subStages;
    const rowsRead = new Map(stage.tasks.map((task) => [task.taskStatus.nodeId, task.stats.rawInputPositions]));
    const readers = [...rowsRead].filter(([, rows]) => rows > 0);
    const coordinators = (await askTrino(server, 'SELECT node_id FROM system.runtime.nodes WHERE coordinator')).flat();

    expect(readers.length).toBeGreaterThanOrEqual(2);
    expect(readers.filter(([node]) => coordinators.includes(node))).toEqual([]);
    expect(readers.reduce((total, [, rows]) => total + rows, 0)).toBe(150_000);
  });

  it('cancels a query that is left early or aborted', async () => {
    const endless = db.table('endless', { n: 'number' });
    const silent = endless.aggregate({ total: sum('n') });
    await endless.local().first();
    await expect(silent.options({ signal: AbortSignal.timeout(2000) }).toArray()).rejects.toThrow();
    for (const query of [endless, silent]) {
      const outcome = () => askTrino(server, latest(toSql(query).sql, 'error_code'));
      await expect.poll(outcome, { timeout: 30_000 }).toEqual([['USER_CANCELED']]);
    }
  });
});
