import { QuernError } from '../errors.js';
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
  return Object.fromEntries(
    rows.map(([column, type, isOptional]) => [column, `${typeOf(String(type))}${isTrue(isOptional) ? '?' : ''}`]),
  );
}

function declaredType(type: string): string {
  return WIDE_INTEGER.test(type) ? 'bigint' : (kindsOf(type, { isList: true })[0] as string);
}
