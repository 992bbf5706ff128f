import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';

/** What Quern uses of a `PGlite`, or of one of its transactions. */
export interface PGliteLike {
  query(query: string, parameters?: string[], options?: { rowMode?: 'array' }): Promise<{ rows: unknown[] }>;
  exec(query: string): Promise<unknown>;
}

/** A parser or serializer for every type, which leaves its text as it is. */
const AS_TEXT = /* @__PURE__ */ new Proxy({}, { get: () => (text: string) => text });

/** PGlite runs a statement to its end in one call, so a result is one page and nothing can be cancelled. */
export class PGliteDriver implements Driver {
  constructor(private readonly database: PGliteLike) {}

  async *pages({ sql, parameters }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    signal.throwIfAborted();
    const options = { rowMode: 'array', parsers: AS_TEXT, serializers: AS_TEXT } as const;
    const { rows } = await this.database.query(sql, parameters.map(String), options);
    yield rows as Cells[];
  }
}
