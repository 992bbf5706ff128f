// The values that pass between SQLite and the functions that its driver registers.
import { showValue } from '../../../planner/show-value.js';

/** A value as SQLite hands it over. An integer is a bigint. */
export type SqliteCell = string | number | bigint | Uint8Array;

export type SqliteResult = string | number | bigint | null;

/** SQLite turns NaN into NULL. This text stands for it, and like NaN elsewhere it equals itself and sorts last. */
const NOT_A_NUMBER = 'NaN';

export const double = (value: number): SqliteResult => (Number.isNaN(value) ? NOT_A_NUMBER : value);

export const fits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

export function numberOf(cell: SqliteCell): number {
  const number = Number(cell);
  if (typeof cell === 'number' || typeof cell === 'bigint' || cell === NOT_A_NUMBER) return number;
  // Parameters that a driver might change are sent as text.
  if (typeof cell === 'string' && cell.trim() !== '' && !Number.isNaN(number)) return number;
  throw new Error(`A column that is declared as a number holds ${showValue(cell)}.`);
}

/** SQLite rounds an integer that overflows. */
export function whole(cell: SqliteCell): bigint {
  if (typeof cell === 'bigint' && fits(cell)) return cell;
  throw new Error(`${showValue(cell)} is not a whole number of 64 bits, as a bigint in SQLite must be.`);
}
