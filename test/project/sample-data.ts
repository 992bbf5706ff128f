// The names that the examples in doc comments use without declaring them. Nothing here exists at run time.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { AsyncQuery, Query, SourceCondition } from 'quern';
import type { DuckDBDatabase } from 'quern/sql';

declare global {
  interface Flight {
    origin: string;
    destination: string;
    date: Date;
    delay: number;
    distance: number;
    airport: { state: string };
  }
  interface User {
    id: number;
    name: string;
    email: string | null;
    passwordHash: string;
    age: number;
    born: Date;
    team: string;
    teamId: number;
    address: { city: string };
  }
  interface Sale {
    customer: string;
    region: string;
    city: string;
    product: string;
    quarter: string;
    date: Date;
    price: number;
    units: number;
    amount: number;
  }
  interface Purchase {
    userId: number;
    customerId: number;
    customer: { name: string };
    total: number;
    items: string[];
  }
  interface Day {
    shop: string;
    date: Date;
    sales: number;
  }
  interface Post {
    published: Date;
    tags: string[];
  }
  class Money {
    constructor(currency: string, cents: number);
    readonly currency: string;
    readonly cents: number;
    plus(other: Money): Money;
  }

  const airports: { iata: string; state: string }[];
  const customers: { customerId: number; name: string; city: string; spend: number }[];
  const days: Day[];
  const events: ({ kind: 'refund'; amount: number } | { kind: 'visit' })[];
  const flights: Flight[];
  const invoices: { id: number; total: Money }[];
  const movies: { 'US Gross': number }[];
  const offers: { price: number; rating: number }[];
  const orders: Purchase[];
  const payments: { invoiceId: number }[];
  const posts: Post[];
  const prices: { symbol: string; day: Date; price: number | null }[];
  const products: { name: string }[];
  const quotes: { symbol: string; time: Date; bid: number }[];
  const readings: { low: number; high: number }[];
  const regions: { region: string; Q1: number; Q2: number }[];
  const releases: { product: string; version: string }[];
  const requests: { ms: number }[];
  const sales: Sale[];
  const teams: { id: number }[];
  const trades: { symbol: string; time: Date }[];
  const urls: string[];
  const users: User[];

  const query: Query<Flight>;
  const report: Query<Sale>;
  const late: AsyncQuery<Flight>;
  const columns: { origin: 'string'; delay: 'number' };
  const connection: DuckDBConnection;
  const connectionString: string;
  const db: DuckDBDatabase;

  const email: string;
  const error: unknown;
  const limiter: { allows(id: number): boolean };
  const minAge: number;
  const page: number;
  const picker: { files: [File] };
  const response: Response;
  const store: { find(request: object): AsyncIterable<User> };
  const text: string;

  function compareVersions(a: string, b: string): number;
  function download(url: string): Promise<string>;
  function fetchUsers(
    conditions?: readonly SourceCondition[],
    limit?: number,
    signal?: AbortSignal,
  ): AsyncIterable<User>;
  function formatUser(user: { id: number; name: string }): string;
  function isPrime(n: number): boolean;
  function label(flight: Flight): string;
  function respond(status: number, message: string): void;
  function sendWelcome(user: User): Promise<void>;

  const Decimal: typeof import('decimal.js').Decimal;
  const DuckDBInstance: typeof import('@duckdb/node-api').DuckDBInstance;
  const DatabaseSync: typeof import('better-sqlite3');
  const pg: typeof import('pg');
  const quern: typeof import('quern/plugin').default;
  const sql: import('postgres').Sql;
  const z: typeof import('zod').z;
  const addressSchema: import('zod').ZodType<{ city: string }>;
}
