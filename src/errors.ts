/**
 * What went wrong, in a form that programs can rely on. Later releases may add codes.
 * @example if (error instanceof QuernError && error.code === 'BAD_CONDITION') respond(400, error.message);
 */
export type QuernErrorCode =
  // Building a query
  | 'BAD_ARGUMENT'
  | 'BAD_SIZE'
  | 'BAD_SOURCE'
  | 'BAD_CONDITION'
  | 'ASYNC_CALLBACK'
  | 'TOO_LARGE'
  // Running it
  | 'SOURCE_CONSUMED'
  | 'ASYNC_QUERY'
  | 'BAD_ROW'
  | 'NOT_ITERABLE'
  | 'NOT_A_NUMBER'
  | 'NOT_A_DATE'
  | 'NOT_ORDERABLE'
  | 'NOT_COMPARABLE'
  | 'DUPLICATE_KEY'
  // Files
  | 'FILE_ACCESS'
  | 'FILE_ENCODING'
  | 'FILE_HEADER'
  | 'FILE_ROW'
  | 'FILE_AMBIGUOUS'
  // Tables
  | 'BAD_ARROW'
  // Threads
  | 'NEEDS_NODE'
  | 'NOT_TRANSFERABLE'
  | 'WORKER_FAILED'
  // Databases
  | 'NOT_TRANSLATABLE'
  | 'DATABASE_ERROR'
  | 'COLUMN_MISMATCH';

/**
 * Every error that Quern itself raises. A callback's own error passes through unchanged.
 * @example
 * try {
 *   from([1]).limit(-1);
 * } catch (error) {
 *   if (error instanceof QuernError) console.log(error.code); // 'BAD_SIZE'
 * }
 */
export class QuernError extends Error {
  override readonly name: string = 'QuernError';
  readonly code: QuernErrorCode;

  constructor(code: QuernErrorCode, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
