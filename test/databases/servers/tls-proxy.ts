import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';

const ASKS_FOR_TLS = 80877103;

function makeCertificate(): { key: string; cert: string } {
  const folder = mkdtempSync(join(tmpdir(), 'quern-tls-'));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem -subj /CN=quern';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd: folder,
    stdio: 'pipe',
  });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(folder, name), 'utf8'));
  rmSync(folder, { recursive: true });
  return { key, cert };
}

/** Stands on loopback before a PostgreSQL, as a hosted one's gateway does, and lets only TLS through. */
export async function startTlsProxy(server: URL) {
  const certificate = makeCertificate();
  const seen = { encrypted: 0, clear: 0 };
  const sockets = new Set<Socket>();
  const track = <S extends Socket>(socket: S): S => {
    sockets.add(socket);
    return socket.on('error', () => {});
  };
  const proxy = createServer((socket) => {
    track(socket).once('data', (first) => {
      if (first.readInt32BE(4) !== ASKS_FOR_TLS) {
        seen.clear++;
        return void socket.destroy();
      }
      seen.encrypted++;
      socket.write('S');
      const outer = track(new TLSSocket(socket, { isServer: true, ...certificate }));
      const inner = track(connect(Number(server.port || 5432), server.hostname));
      outer.pipe(inner).pipe(outer);
    });
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  return {
    port: (proxy.address() as AddressInfo).port,
    ca: certificate.cert,
    seen,
    stop() {
      proxy.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
