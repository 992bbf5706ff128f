import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { askTrino } from './ask-trino.js';
import { freePorts, INSTALLED, type Server, ServerProcess } from './process.js';

const ENVIRONMENT = join(INSTALLED, 'trino-434');
const TRINO = join(ENVIRONMENT, 'opt', 'trino-server');
const CONNECTORS = ['memory', 'tpch'];
const WORKERS = 2;

/** Starts a Trino coordinator and two workers on loopback. The coordinator reads no rows itself. */
export async function startTrino(): Promise<Server> {
  if (!existsSync(TRINO)) throw new Error('Trino is not installed. Run .ci/install-databases, or set QUERN_TRINO_URL.');
  const folder = mkdtempSync(join(tmpdir(), 'quern-trino-'));
  mkdirSync(join(folder, 'plugins'));
  for (const name of CONNECTORS) symlinkSync(join(TRINO, 'plugin', name), join(folder, 'plugins', name));

  const ports = await freePorts(1 + WORKERS);
  const url = `http://127.0.0.1:${ports[0]}`;
  const nodes = ports.map((port, index) => startNode(folder, index, port, url));
  const stop = async () => {
    await Promise.all(nodes.map((node) => node.stop()));
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await Promise.all(nodes.map((node) => node.logged('SERVER STARTED', 400)));
    await workersJoined(url);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, stop };
}

function startNode(cluster: string, index: number, port: number, coordinatorUrl: string): ServerProcess {
  const isCoordinator = index === 0;
  const name = isCoordinator ? 'coordinator' : `worker-${index}`;
  const folder = join(cluster, name);
  mkdirSync(join(folder, 'etc', 'catalog'), { recursive: true });
  for (const connector of CONNECTORS) {
    writeFileSync(join(folder, 'etc', 'catalog', `${connector}.properties`), `connector.name=${connector}\n`);
  }
  const properties = [
    'node.environment=test',
    `node.id=${name}`,
    'node.bind-ip=127.0.0.1',
    'node.internal-address=127.0.0.1',
    `http-server.http.port=${port}`,
    'http-server.log.enabled=false',
    `discovery.uri=${coordinatorUrl}`,
    `coordinator=${isCoordinator}`,
    `plugin.dir=${join(cluster, 'plugins')}`,
    ...(isCoordinator ? ['node-scheduler.include-coordinator=false'] : []),
  ];
  writeFileSync(join(folder, 'etc', 'config.properties'), `${properties.join('\n')}\n`);

  const args = [
    ...['-cp', join(TRINO, 'lib', '*'), '-Xmx1500m', '-XX:TieredStopAtLevel=1'],
    ...['-Djdk.attach.allowAttachSelf=true', '-Djava.net.preferIPv4Stack=true', '-Duser.timezone=UTC'],
    ...['-Dconfig=etc/config.properties', 'io.trino.server.TrinoServer'],
  ];
  return new ServerProcess(join(ENVIRONMENT, 'bin', 'java'), args, { cwd: folder }, 'SIGKILL');
}

async function workersJoined(url: string): Promise<void> {
  for (let attempt = 0; attempt < 120; attempt++) {
    const workers = await askTrino(
      url,
      "SELECT 1 FROM system.runtime.nodes WHERE state = 'active' AND NOT coordinator",
    );
    if (workers.length === WORKERS) return;
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  throw new Error("Trino's workers did not join the coordinator.");
}
