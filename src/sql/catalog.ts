import { QuernError } from '../errors.js';
import { json, optional } from '../query/column-types.js';
import type { Columns } from '../values/columns.js';
import { allRows } from './all-rows.js';
import { isTrue } from './decode.js';
import type { Session } from './session.js';
import { kindsOf } from './table.js';
import type { Vendor } from './vendors/vendor.js';

/** Integers that a number might round. */
const WIDE_INTEGER = /^(u?(big|huge)int|bignum|decimal\((1[6-9]|[2-9]\d), ?0\))$/i;

/** The columns of a table or view, each with a type that holds all its values. */
export async function columnsOf(
  name: readonly string[],
  label: string,
  session: Session,
  vendor: Vendor,
): Promise<Columns> {
  const rows = await allRows(session, vendor.columnsStatement(name));
  if (rows.length === 0) {
    throw new QuernError('DATABASE_ERROR', `columnsOf: there is no ${label}, or it has no columns. Check its name.`);
  }
  const typeOf = vendor.declaredType ?? declaredType;
  const columns = rows.map(([column, stored, mayBeNull]) => {
    if (/^jsonb?$/i.test(String(stored))) return [column, isTrue(mayBeNull) ? optional(json()) : json()];
    return [column, `${typeOf(String(stored))}${isTrue(mayBeNull) ? '?' : ''}`];
  });
  return Object.fromEntries(columns);
}

function declaredType(type: string): string {
  return WIDE_INTEGER.test(type) ? 'bigint' : (kindsOf(type, { isList: true })[0] as string);
}
