import type { Client, Connection } from './pg-types.js';

const CANCEL_TIMEOUT_MS = 2000;

/**
 * Asks the server to cancel what a client runs. It never fails. It gives `false` if the server did not confirm the
 * request, which may then still arrive and hit the client's next query.
 */
export type Cancel = () => Promise<boolean>;

/**
 * A cancel takes a socket of its own and holds the client's secret key, so it goes the way the client went: through
 * the pool's `stream` option, and in TLS. Where that way is not known there is none.
 */
export function cancelOf(client: Client, streamOption?: unknown): Cancel | undefined {
  const { connection, host, port } = client;
  const { remoteAddress, remotePort, encrypted = false } = connection.stream;
  const isPath = host.startsWith('/');
  const stream = typeof streamOption === 'function' ? streamOption : undefined;
  // A client does not keep its `stream` option, so the socket must show that it is one of pg's own.
  const isDirect = encrypted === Boolean(connection.ssl) && remotePort === (isPath ? undefined : port);
  if (stream === undefined && !isDirect) return undefined;

  return async () => {
    try {
      const { ssl, sslNegotiation } = connection;
      const request = new (connection.constructor as new (config: object) => Connection)({
        stream,
        ssl,
        sslNegotiation,
      });
      if (stream === undefined && !isPath) {
        // The name may stand for several servers. TLS still checks the certificate against it.
        const connect = request.stream.connect.bind(request.stream);
        request.stream.connect = () => connect(port, remoteAddress);
      }
      if (isPath) request.connect(`${host}/.s.PGSQL.${port}`);
      else request.connect(port, host);
      return await send(request, client);
    } catch {
      return false;
    }
  };
}

/** The server closes the socket once it has passed the request on. */
function send(request: Connection, { processID, secretKey }: Client): Promise<boolean> {
  return new Promise((resolve) => {
    let wasSent = false;
    const finish = (isConfirmed: boolean): void => {
      clearTimeout(timer);
      request.stream.destroy();
      resolve(isConfirmed);
    };
    const cancel = (): void => {
      request.cancel(processID, secretKey);
      wasSent = true;
    };
    const timer = setTimeout(() => finish(!wasSent), CANCEL_TIMEOUT_MS);
    request.on('error', () => finish(!wasSent));
    request.on('end', () => finish(true));
    request.on('sslconnect', cancel);
    request.on('connect', () => {
      if (!request.ssl) cancel();
      else if (request.sslNegotiation !== 'direct') request.requestSsl();
    });
  });
}
