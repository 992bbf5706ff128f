import { call, cast, connected, raw, SQL, type Sql, TRUE } from '../tree/sql.js';
import {
  asItIs,
  type BareTests,
  type Comparison,
  days,
  integers,
  type Plain,
  type Storage,
  times,
  uuids,
} from './storage.js';

const bare = (column: Sql): Sql => column;

/** The order of text depends on its collation. */
const equalAsItIs = (operator: Comparison, known: Plain) => (operator === '=' ? asItIs(operator, known) : undefined);

const TEXT: Storage = { type: 'text', computed: bare, isCell: true, family: 'text', compare: equalAsItIs };
const WHOLE_SUM: Storage = { type: 'numeric', isCell: true, family: 'whole sum', sorts: true };
const FRACTION = { mayBeNaN: true, isCell: true, sorts: true };
const NUMERIC: Storage = {
  ...FRACTION,
  type: 'numeric',
  compare: compareNumeric,
  get sum() {
    return NUMERIC;
  },
};

const OCTET = String.raw`(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = new RegExp(String.raw`^${OCTET}(\.${OCTET}){3}$`);

const BY_NAME: Readonly<Record<string, Omit<Storage, 'type'>>> = {
  smallint: integers('smallint', 16, WHOLE_SUM),
  integer: integers('integer', 32, WHOLE_SUM),
  bigint: integers('bigint', 64, WHOLE_SUM),
  numeric: NUMERIC,
  'double precision': {
    ...FRACTION,
    computed: bare,
    family: 'double',
    compare: (operator, known) => (typeof known === 'number' ? asItIs(operator, known) : undefined),
  },
  // It is read as it is printed, as 4.1 and not 4.099999904632568.
  real: {
    ...FRACTION,
    family: 'real',
    computed: (column) => cast(cast(column, 'text'), 'float8'),
    compare: compareReal,
  },
  boolean: {},
  date: days('date'),
  'timestamp without time zone': times('timestamp', false),
  'timestamp with time zone': times('timestamptz', true),
  text: TEXT,
  'character varying': TEXT,
  // It is read without its padding, which comparing ignores.
  character: {
    family: 'padded text',
    compare: (operator, known) =>
      operator === '=' && String(known).endsWith(' ') ? false : equalAsItIs(operator, known),
  },
  citext: {
    isCell: true,
    compare: (operator, known) => (operator === '=' ? { ...asItIs(operator, known), isLoose: true } : undefined),
  },
  uuid: { ...uuids('uuid'), isCell: true },
  // A cast to text would add /32 to an address.
  inet: {
    computed: (column) => call('abbrev', column),
    isCell: true,
    family: 'inet',
    compare: (operator, known) => (IPV4.test(String(known)) ? equalAsItIs(operator, known) : undefined),
  },
};

/** JSON with the name of an expression's own type, which may be a domain, and an enum's labels. */
export function typeDetail(value: Sql): Sql {
  const labels = SQL`(SELECT json_agg(enumlabel ORDER BY enumlabel) FROM pg_catalog.pg_enum WHERE enumtypid = own.oid)`;
  const detail = SQL`CAST(json_build_object('type', format_type(own.oid, NULL), 'labels', ${labels}) AS text)`;
  // A type in a schema that the role may not use cannot be checked later, so it is treated as unknown.
  const canName = SQL`has_schema_privilege(own.typnamespace, 'USAGE')`;
  return SQL`(SELECT ${detail} FROM pg_catalog.pg_type AS own WHERE own.oid = pg_typeof(${value}) AND ${canName})`;
}

export function storageOf(name: string, detail: string | undefined): Storage | undefined {
  if (detail === undefined) return undefined;
  const { type, labels } = JSON.parse(detail) as { type: string; labels: string[] | null };
  if (labels === null) return Object.hasOwn(BY_NAME, name) ? { ...BY_NAME[name], type } : undefined;
  // Only a known label is compared as the enum. Other text would be an error there, and cannot be taken to match
  // nothing, since the enum may have gained that label.
  const known = new Set<Plain>(labels);
  return {
    type,
    isCell: true,
    family: `enum ${type}`,
    compare: (operator, text) => (known.has(text) ? equalAsItIs(operator, text) : undefined),
  };
}

/** Arrays compare only if their types are the same. The planner drops all this before it looks at the rest. */
export function typeCheck(columns: readonly (readonly [Sql, Storage])[]): Sql {
  return connected('or', [TRUE, ...columns.map(([value, { type }]) => SQL`ARRAY[${value}] = NULL::${raw(type)}[]`)]);
}

function compareReal(operator: Comparison, known: Plain): BareTests | undefined {
  const nearest = Math.fround(Number(known));
  if (!Number.isFinite(nearest)) return undefined;
  const including = operator === '=' ? '=' : operator.startsWith('<') ? '<=' : '>=';
  return { tests: [[including, nearest]], isLoose: true };
}

/** A numeric may have more digits than the double that it is read as, so it is compared with the ends of those. */
function compareNumeric(operator: Comparison, known: Plain): BareTests | undefined {
  if (typeof known !== 'number' || known === 0 || !Number.isFinite(known)) return asItIs(operator, known);
  const { low, high, hasEnds } = decimalsReadAs(known);
  const tests: Record<Exclude<Comparison, '='>, [Comparison, string]> = {
    '<': [hasEnds ? '<' : '<=', low],
    '<=': [hasEnds ? '<=' : '<', high],
    '>': [hasEnds ? '>' : '>=', high],
    '>=': [hasEnds ? '>=' : '>', low],
  };
  return { tests: operator === '=' ? [tests['>='], tests['<=']] : [tests[operator]] };
}

/** The decimals that round to a double lie between the points halfway to its neighbours. A tie goes to the even one. */
function decimalsReadAs(double: number): { low: string; high: string; hasEnds: boolean } {
  const [bits = 0n] = new BigUint64Array(Float64Array.of(Math.abs(double)).buffer);
  const [exponent, fraction] = [Number(bits >> 52n), BigInt.asUintN(52, bits)];
  const quarters = 4n * (exponent === 0 ? fraction : fraction + 2n ** 52n);
  const power = Math.max(exponent, 1) - 1077;
  // Below a power of two, the doubles are twice as close.
  const inner = exactly(quarters - (fraction === 0n && exponent > 1 ? 1n : 2n), power);
  const outer = exactly(quarters + 2n, power);
  const [low, high] = double > 0 ? [inner, outer] : [`-${outer}`, `-${inner}`];
  return { low, high, hasEnds: fraction % 2n === 0n };
}

/** All the digits of `whole * 2 ** power`. */
function exactly(whole: bigint, power: number): string {
  if (power >= 0) return String(whole << BigInt(power));
  const digits = String(whole * 5n ** BigInt(-power)).padStart(1 - power, '0');
  return `${digits.slice(0, power)}.${digits.slice(power)}`;
}
