import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A file held in memory. */
export interface ServedFile {
  readonly type: string;
  readonly body: string;
  /** Its content security policy. By default it may load nothing. */
  readonly policy?: string;
}

/** A server that is listening. */
export interface Site {
  readonly url: string;
  close(): Promise<void>;
}

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  // Browsers give an isolated page a finer clock, which the timings need.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** Serves the given files, by path, on loopback. No request reaches the disk. */
export async function serveFiles(files: ReadonlyMap<string, ServedFile>, port: number): Promise<Site> {
  const server = createServer((request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    const file = files.get(path);
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.writeHead(405, { allow: 'GET, HEAD' }).end();
    } else if (file === undefined) {
      response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
    } else {
      response.writeHead(200, {
        ...COMMON_HEADERS,
        'content-type': `${file.type}; charset=utf-8`,
        'content-security-policy': file.policy ?? "default-src 'none'",
      });
      response.end(file.body);
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
