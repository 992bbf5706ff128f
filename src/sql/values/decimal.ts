import { isDecimal } from '../../values/decimals.js';
import type { Storage } from '../dialects/storage.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { cast } from '../tree/sql.js';
import { describeValue, isWrappedDecimal, type Scalar, scalar, type Value, type WrappedDecimal } from './value.js';

/** Exact numbers are compared, grouped, sorted and added as they are, and never become doubles. */
const EXACT: Storage = {
  type: 'decimal',
  family: 'decimals',
  sorts: true,
  computed: (sql) => sql,
  get sum() {
    return EXACT;
  },
};

export function decimalColumn(stored: Scalar, make: WrappedDecimal['make']): WrappedDecimal {
  const mayBeNaN = stored.storage?.mayBeNaN === true;
  return {
    type: 'wrapped',
    form: 'decimal',
    make,
    scale: stored.storage?.scale,
    scalar: { ...stored, storage: EXACT, mayBeNaN },
  };
}

const MAX_DIGITS = 38;

/**
 * Casts decimals to one scale. Otherwise, where no type holds them all, DuckDB would silently round their fractions.
 * After the cast, a value that does not fit is an error.
 */
export function withOneScale(values: readonly Value[], { dialect }: Statement): readonly Value[] {
  const scales = new Set(values.filter(isWrappedDecimal).map(({ scale = 0 }) => scale));
  const scale = Math.max(...scales);
  const type = scales.size > 1 && dialect.decimalType?.(MAX_DIGITS, scale);
  if (!type) return values;
  return values.map((value) =>
    isWrappedDecimal(value)
      ? { ...value, scale, scalar: { ...value.scalar, sql: cast(value.scalar.sql, type) } }
      : value,
  );
}

/** The exact number of a decimal, or of a known number, for the engine to compute with. */
export function exactNumber(value: Value, statement: Statement): Scalar {
  const { decimalType } = statement.dialect;
  if (decimalType === undefined) throw unsupported('computing with a decimal');
  if (isWrappedDecimal(value)) {
    if (value.total?.of === 'average') throw unsupported('computing with an average of decimals');
    return value.scalar;
  }
  const digits = value.type === 'constant' ? plainDigits(value.value) : undefined;
  const [whole = '', fraction = ''] = digits?.replace('-', '').split('.') ?? [];
  const type = digits && decimalType(whole.length + fraction.length, fraction.length);
  if (!type) throw unsupported(`comparing a decimal with ${describeValue(value)} that the database cannot hold as one`);
  return scalar('number', statement.cast(digits, type), { stored: true, storage: EXACT, mayBeNaN: false });
}

const MAX_EXPONENT = 1000;

/** A finite number written out in full. A fraction counts as it is printed, so 0.1 is a tenth. */
function plainDigits(known: unknown): string | undefined {
  if (typeof known === 'bigint' || Number.isInteger(known)) return String(BigInt(known as number));
  const text = typeof known === 'number' || isDecimal(known) ? known.toExponential() : '';
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e([+-]\d+)$/.exec(text) ?? [];
  if (exponent === undefined || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const [digits, point] = [first + rest, Number(exponent) + 1];
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, '0');
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}
