import { SET_ASIDE_MEGABYTES } from './page-buffer.js';
import { warn } from './warn.js';

/**
 * A server or role may be set to print only 15 digits of a double, which would round ids too. This expression undoes
 * that until the end of the transaction, which for a statement outside any is its own end.
 */
export const KEEP_ALL_DIGITS = "set_config('extra_float_digits', '1', true)";

/** A statement that does so and gives no row. */
export const KEEP_ALL_DIGITS_STATEMENT = `SELECT WHERE ${KEEP_ALL_DIGITS} IS NULL`;

/** Only a warning, since the reader may be slow and the other query none of its own. */
export function warnOfFullPool(): void {
  warn(
    'QUERN_POOL_FULL',
    `The pool has no free connection, and a result with more than ${SET_ASIDE_MEGABYTES} MB left is not being read. ` +
      "A query inside a loop over it waits until the pool's time-out, or for ever. Give the pool more connections.",
  );
}
