import { DAY } from '../../values/milliseconds.js';
import type { Sql } from '../tree/sql.js';

/** The comparisons that SQL and JavaScript spell alike, and `=`. */
export type Comparison = '=' | '<' | '<=' | '>' | '>=';

export type Plain = string | number | bigint | boolean;

/** A comparison with a known value, as comparisons of the bare column. It may still let NaN pass. */
export interface BareTests {
  readonly tests: readonly (readonly [Comparison, Plain])[];
  /** Whether they let more rows pass, so that the exact comparison is needed beside them. */
  readonly isLoose?: boolean;
}

/**
 * What can be done with a column as it is stored, with Quern's exact meaning. Whatever is not stated here is done on
 * the column cast to the dialect's type for its kind.
 */
export interface Storage {
  /** The type's name, as a cast would write it. */
  readonly type: string;
  readonly mayBeNaN?: boolean;
  /** The column in the dialect's type for its kind, where that is not the usual cast. */
  readonly computed?: (column: Sql) => Sql;
  /** Whether the driver's cell for the bare column reads as the value. */
  readonly isCell?: boolean;
  /** Columns of one family are equal just where their values are, so they group, join and compare as stored. */
  readonly family?: string;
  /** Whether the engine's order never contradicts that of the values, NaN aside. */
  readonly sorts?: boolean;
  /** Whether it is a date or time from which the calendar's parts in UTC can be read. */
  readonly hasCalendar?: boolean;
  /** The digits after a decimal's point, on an engine that has one such count for a whole column. */
  readonly scale?: number;
  /** How the sum of the bare column is stored, where that sum is exact. */
  readonly sum?: Storage;
  /** `false` if no stored value can pass, and `undefined` if the column must be cast. A date is its milliseconds. */
  readonly compare?: (operator: Comparison, known: Plain) => BareTests | false | undefined;
  /** The type to which the values of those tests are cast. Without it, the engine takes the column's. */
  readonly operandType?: string;
}

/** The family of numbers that a double holds without two of them becoming one. */
export const EXACT_NUMBERS = 'exact numbers';

/** A count, a rank or another whole number that the statement computes. */
export const WHOLE_NUMBER: Storage = { type: 'bigint', isCell: true, family: EXACT_NUMBERS, sorts: true };

export function asItIs(operator: Comparison, known: Plain): BareTests {
  return { tests: [[operator, known]] };
}

/** A signed integer of so many bits. */
export function integers(type: string, bits: number, sum: Storage): Storage {
  const fits = (known: Plain): boolean =>
    (typeof known === 'bigint' || Number.isSafeInteger(known)) && BigInt.asIntN(bits, BigInt(known)) === BigInt(known);
  return {
    ...WHOLE_NUMBER,
    type,
    sum,
    compare: (operator, known) => (fits(known) ? asItIs(operator, known === 0 ? 0 : known) : undefined),
  };
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Its text has one form, in which it sorts as its bytes do. */
export function uuids(type: string): Storage {
  return {
    type,
    family: 'uuid',
    sorts: true,
    compare(operator, known) {
      if (UUID.test(known as string)) return asItIs(operator, known);
      return operator === '=' ? false : undefined;
    },
  };
}

type Years = readonly [first: number, last: number];

function isoTests(tests: readonly (readonly [Comparison, number])[], years: Years, length: number) {
  const canWrite = (time: number): boolean => {
    const year = new Date(time).getUTCFullYear();
    return year >= years[0] && year <= years[1];
  };
  if (!tests.every(([, time]) => canWrite(time))) return undefined;
  return { tests: tests.map(([operator, time]) => [operator, new Date(time).toISOString().slice(0, length)] as const) };
}

/** A day, which is read as its midnight in UTC. */
export function days(type: string): Storage {
  return {
    type,
    family: 'day',
    sorts: true,
    hasCalendar: true,
    compare(operator, known) {
      const day = (known as number) / DAY;
      if (operator === '=' && !Number.isInteger(day)) return false;
      const whole = operator === '<' || operator === '>=' ? Math.ceil(day) : Math.floor(day);
      return isoTests([[operator, whole * DAY]], [1, 9999], 'yyyy-mm-dd'.length);
    },
  };
}

/** A time that may be finer than the millisecond that it is read as. */
export function times(type: string, hasZone: boolean, years: Years = [1, 9999]): Storage {
  return {
    type,
    sorts: true,
    hasCalendar: !hasZone,
    compare(operator, known) {
      const [from, after] = [Math.ceil(known as number), Math.floor(known as number) + 1];
      const tests: [Comparison, number][] = [];
      if (!operator.startsWith('<')) tests.push(['>=', operator === '>' ? after : from]);
      if (!operator.startsWith('>')) tests.push(['<', operator === '<' ? from : after]);
      return isoTests(tests, years, Infinity);
    },
  };
}
