import { QuernError } from '../../errors.js';
import { badArgument, readOptions } from '../../query/arguments.js';
import { isName } from '../dialects/dialect.js';
import { warn } from './warn.js';

/** As `URL` writes the names of this machine. */
const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|\[::1\])$/;

/**
 * Where a Trino cluster is, and who asks.
 * @example const options: TrinoOptions = { server: 'http://localhost:8080', catalog: 'hive', schema: 'web', user: 'ana' };
 */
export interface TrinoOptions {
  /** The coordinator's URL. */
  readonly server: string | URL;
  /** The catalog and schema of a table whose name does not say. */
  readonly catalog: string;
  readonly schema: string;
  readonly user: string;
  /** The user's password, or a bearer token. */
  readonly auth?: { readonly password: string } | { readonly token: string };
}

/** Refuses options that no cluster would take. Its errors show no password or token. */
export function checkTrinoOptions(options: TrinoOptions): void {
  const given = readOptions(options, ['server', 'catalog', 'schema', 'user', 'auth'], 'trino');
  const server = URL.canParse(String(given.server)) ? new URL(String(given.server)) : undefined;
  if (server?.username || server?.password) {
    throw new QuernError('BAD_ARGUMENT', "trino: the server's URL holds credentials. Pass them as user and auth.");
  }
  if (server === undefined || !/^https?:$/.test(server.protocol)) {
    throw badArgument('trino', 'server', given.server, "Pass the coordinator's URL, such as 'http://localhost:8080'.");
  }
  for (const name of ['catalog', 'schema', 'user']) {
    if (!isName(given[name])) throw badArgument('trino', name, given[name], 'Pass its name.');
  }
  const secret = typeof given.auth === 'object' && given.auth !== null ? Object.entries(given.auth) : [];
  const isSecret =
    secret.length === 1 && secret.every(([key, value]) => /^(password|token)$/.test(key) && isName(value));
  if (given.auth !== undefined && !isSecret) {
    throw new QuernError('BAD_ARGUMENT', 'trino: auth must be { password } or { token }, with text that is not empty.');
  }
  if (isSecret && server.protocol === 'http:' && !LOOPBACK.test(server.hostname)) {
    warn(
      'QUERN_INSECURE_AUTH',
      `trino: the ${secret[0]?.[0]} goes to ${server.origin} unencrypted, where others on the network can read it. ` +
        'Use an https: URL.',
    );
  }
}
