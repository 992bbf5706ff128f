import { randomBytes } from 'node:crypto';
import postgresJs from 'postgres';
import { postgres } from 'quern/sql';
import { afterAll } from 'vitest';
import { engineTests } from '../sql/suite/index.js';
import { startPostgres } from './servers/postgres.js';

const server = process.env.QUERN_POSTGRES_URL ? undefined : await startPostgres();
const sql = postgresJs(String(server?.url ?? process.env.QUERN_POSTGRES_URL), { onnotice() {} });

afterAll(async () => {
  await sql.end();
  await server?.stop();
});

engineTests({
  name: 'PostgreSQL',
  db: postgres(sql),
  schema: `quern_${randomBytes(4).toString('hex')}`,
  run: (text) => sql.unsafe(text),
  numbers: (count) => `SELECT generate_series(1, ${count}) AS n`,
  pipelines: 100,
});
