import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePorts, INSTALLED, type Server, ServerProcess } from './process.js';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

/** Starts an empty PostgreSQL on loopback, in a temporary folder. */
export async function startPostgres(): Promise<Server> {
  const programs = findPrograms();
  const folder = mkdtempSync(join(tmpdir(), 'quern-postgres-'));
  const user = unprivilegedUser();
  if (user !== undefined) chownSync(folder, user.uid, user.gid);
  const options = { cwd: folder, ...user };

  const password = randomBytes(12).toString('hex');
  writeFileSync(join(folder, 'password'), password);
  // A locale that orders text unlike JavaScript, and a zone far from UTC, so that a query which relies on either fails.
  // Version 14 cannot have an ICU locale as its default.
  const initdb = join(programs, 'initdb');
  const takesIcu = execFileSync(initdb, ['--help'], { encoding: 'utf8' }).includes('--icu-locale');
  const locale = [
    '--encoding=UTF8',
    '--locale=C',
    ...(takesIcu ? ['--locale-provider=icu', '--icu-locale=en-US'] : []),
  ];
  const access = ['--username=quern', '--pwfile=password', '--auth=scram-sha-256'];
  execFileSync(initdb, ['--pgdata=data', '--no-sync', ...locale, ...access], options);

  const [port] = await freePorts(1);
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    'fsync=off',
    'timezone=Asia/Kathmandu',
  ];
  const args = ['-D', 'data', ...settings.flatMap((setting) => ['-c', setting])];
  const server = new ServerProcess(join(programs, 'postgres'), args, options, 'SIGINT');
  const stop = async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await server.logged('ready to accept connections', 60);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: `postgres://quern:${password}@127.0.0.1:${port}/postgres`, stop };
}

function findPrograms(): string {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).sort((a, b) => +b - +a) : [];
  const folders = [
    ...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
    join(INSTALLED, 'postgresql', 'bin'),
  ];
  const found = folders.find((folder) => existsSync(join(folder, 'initdb')));
  if (found === undefined) {
    throw new Error('PostgreSQL is not installed. Run .ci/install-databases, or set QUERN_POSTGRES_URL.');
  }
  return found;
}

/** PostgreSQL refuses to run as root. */
function unprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
