import { shorten } from '../../../planner/show-value.js';
import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import type { TrinoOptions } from './trino-options.js';

interface Page {
  readonly nextUri?: string;
  readonly data?: Cells[];
  readonly error?: { readonly message: string };
  readonly stats?: { readonly state: string };
}

/** The statuses on which Trino's protocol says to ask again. */
const BUSY = [429, 502, 503, 504];
const RETRIES = 8;
const FIRST_RETRY_MS = 50;
/** By then Trino has dropped a query that nobody asks for. */
const LONGEST_WAIT_MS = 300_000;
const CANCEL_TIMEOUT_MS = 5000;

/** Speaks Trino's HTTP protocol: post the statement, then follow each page's link to the next. */
export class TrinoDriver implements Driver {
  private readonly server: URL;
  private readonly headers: Record<string, string>;

  constructor({ server, catalog, schema, user, auth }: TrinoOptions) {
    this.server = new URL(server);
    this.headers = {
      'X-Trino-User': user,
      'X-Trino-Catalog': catalog,
      'X-Trino-Schema': schema,
      'X-Trino-Source': 'quern',
      'X-Trino-Time-Zone': 'UTC',
      ...(auth && {
        Authorization: 'token' in auth ? `Bearer ${auth.token}` : `Basic ${base64(`${user}:${auth.password}`)}`,
      }),
    };
  }

  async *pages({ sql }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const start = new URL(`${this.server.pathname.replace(/\/$/, '')}/v1/statement`, this.server);
    let next: URL | undefined;
    try {
      let page = await this.ask(start, { method: 'POST', body: sql, signal });
      for (;;) {
        next = page.nextUri === undefined ? undefined : this.onServer(page.nextUri);
        if (page.error !== undefined) throw new Error(page.error.message, { cause: page.error });
        if (page.data !== undefined) yield page.data;
        if (next === undefined) break;
        page = await this.ask(next, { signal });
      }
      if (page.stats?.state !== 'FINISHED') throw new Error(`The query ended in the state ${page.stats?.state}.`);
    } finally {
      if (next !== undefined) await this.cancel(next);
    }
  }

  /** Behind a proxy a link may name an inner host. Only its path is used, so credentials go nowhere but the server. */
  private onServer(link: string): URL {
    const { pathname, search } = new URL(link);
    return Object.assign(new URL(this.server), { pathname, search });
  }

  private async ask(url: URL, request: RequestInit & { signal: AbortSignal }): Promise<Page> {
    for (let attempt = 0; ; attempt++) {
      const backOff = FIRST_RETRY_MS * 2 ** attempt;
      let response: Response;
      let text: string;
      try {
        response = await fetch(url, { ...request, headers: this.headers, redirect: 'error' });
        text = await response.text();
      } catch (error) {
        const reason = (error as { cause?: { message?: string } } | undefined)?.cause?.message;
        if (reason === undefined || request.signal.aborted) throw error;
        // Trino gives a page again until the next is asked for. A second POST could run the statement twice.
        if (request.method === 'POST' || attempt === RETRIES) {
          throw new Error(`Cannot reach ${url.origin}: ${reason}`, { cause: error });
        }
        await pause(backOff, request.signal);
        continue;
      }
      if (response.ok) return JSON.parse(text) as Page;
      const wait = Math.max(backOff, retryAfter(response));
      if (!BUSY.includes(response.status) || attempt === RETRIES || wait > LONGEST_WAIT_MS) {
        throw new Error(`${url.origin} answered ${response.status}: ${shorten(text.trim(), 300)}`);
      }
      await pause(wait, request.signal);
    }
  }

  /** If this fails, Trino drops the query once nobody has asked for it for a while. */
  private async cancel(next: URL): Promise<void> {
    const signal = AbortSignal.timeout(CANCEL_TIMEOUT_MS);
    await fetch(next, { method: 'DELETE', headers: this.headers, redirect: 'error', signal })
      .then((response) => response.body?.cancel())
      .catch(() => {});
  }
}

/** The milliseconds that the server asks to be left alone for. The header holds seconds or a date. */
function retryAfter({ headers }: Response): number {
  const value = headers.get('Retry-After') ?? '';
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

/** Waits for a time, or until `signal` is aborted. */
function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, milliseconds);
    signal.addEventListener('abort', finish);
  });
}

function base64(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''));
}
