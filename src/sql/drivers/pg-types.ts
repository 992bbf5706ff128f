/** What Quern uses of a `Pool` from `pg`. */
export interface PostgresPoolLike {
  connect(): Promise<unknown>;
  readonly totalCount: number;
}

/** What tells a `Client` from `pg`, or one taken from a pool. */
export interface PostgresClientLike {
  query(text: string): Promise<unknown>;
  escapeIdentifier(name: string): string;
}

export interface PgPool extends PostgresPoolLike {
  readonly waitingCount?: number;
  readonly options?: { readonly stream?: unknown };
}

/** The parts of a client that a custom query, such as `pg-cursor`, works with. */
export interface Client {
  readonly host: string;
  readonly port: number;
  readonly processID: number | null;
  readonly secretKey: number;
  readonly connection: Connection;
  readonly pipeline?: boolean;
  /** The queries that wait their turn. The name has changed between versions, and a pipeline has a second list. */
  readonly queryQueue?: unknown[];
  readonly _queryQueue?: unknown[];
  readonly _sentQueryQueue?: readonly unknown[];
  readonly _connecting?: boolean;
  query(query: object | string): unknown;
  release(destroy?: boolean): void;
  on(event: 'error' | 'end', listener: (error: unknown) => void): unknown;
  off(event: 'error' | 'end', listener: (error: unknown) => void): unknown;
}

export interface Socket {
  readonly remoteAddress?: string;
  readonly remotePort?: number;
  readonly encrypted?: boolean;
  connect(port: number | string, host?: string): unknown;
  pause(): void;
  resume(): void;
  cork?(): void;
  uncork?(): void;
  destroy(): void;
}

export interface Connection {
  readonly stream: Socket;
  readonly ssl: unknown;
  readonly sslNegotiation?: string;
  parse(message: { text: string }): void;
  bind(message: { values: string[] }): void;
  execute(message: object): void;
  sync(): void;
  query(text: string): void;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number | null, secretKey: number): void;
  on(event: 'connect' | 'sslconnect' | 'error' | 'end', listener: () => void): unknown;
  prependListener(event: 'readyForQuery', listener: (message: { status: string }) => void): unknown;
  off(event: 'readyForQuery', listener: (message: { status: string }) => void): unknown;
}
