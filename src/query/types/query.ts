/** Whether a query's terminals give values or promises. */
export type Mode = 'sync' | 'async';

/** A query. */
export interface Query<T, M extends Mode = 'sync'> extends AsyncIterable<T> {
  toArray(): M extends 'async' ? Promise<T[]> : T[];
}

/** A query whose terminals give promises. */
export type AsyncQuery<T> = Query<T, 'async'>;
