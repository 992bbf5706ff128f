// Keeps servers up between test runs: `npx tsx test/databases/servers/serve.ts postgres trino`, and Ctrl-C to stop.
import { startPostgres } from './postgres.js';
import type { Server } from './process.js';
import { startTrino } from './trino.js';

const STARTERS: Record<string, () => Promise<Server>> = { postgres: startPostgres, trino: startTrino };

const servers: Server[] = [];
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await Promise.all(servers.map((server) => server.stop()));
    process.exit();
  });
}
for (const name of process.argv.slice(2)) {
  const start = STARTERS[name];
  if (start === undefined) throw new Error(`There is no server named ${name}. Name postgres, trino or both.`);
  const server = await start();
  servers.push(server);
  console.log(`export QUERN_${name.toUpperCase()}_URL=${server.url}`);
}
