import { isDate } from '../../values/kinds.js';
import type { ParameterValue } from '../dialects/dialect.js';
import { type Statement, wellFormed } from '../statement.js';
import { connected, list, raw, SQL, type Sql } from '../tree/sql.js';
import { all, any, type Condition, holds, not } from '../values/condition.js';
import { knownPresent } from '../values/merge.js';
import { constant, kindOf, type Scalar, type Value } from '../values/value.js';

/** The comparisons that SQL and JavaScript spell alike, and `=`. */
export type Comparison = '=' | '<' | '<=' | '>' | '>=';

const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const LONG_LIST = 20;

/** Whether a value is a number or a bigint. Those compare with each other by value. */
export function isNumeric(value: Value): boolean {
  return kindOf(value) === 'number' || kindOf(value) === 'bigint';
}

/** Whether a value is NaN. */
export function isNotANumber(value: Value, statement: Statement): Condition {
  if (value.type === 'constant') return Number.isNaN(value.value);
  return value.type === 'scalar' && value.mayBeNaN && holds(statement.dialect.isNaN(value.sql), value.optional);
}

/**
 * Compares two values of one kind, or two numeric ones. It is false where either is missing or NaN. A stored column is
 * left bare wherever that is exact, so that the engine can use its indexes and statistics.
 */
export function compare(operator: Comparison, left: Value, right: Value, statement: Statement): Condition {
  if (left.type === 'constant' && right.type !== 'constant') return compare(MIRRORED[operator], right, left, statement);
  const { dialect } = statement;
  const known = right.type === 'constant' ? right.value : undefined;
  if (Number.isNaN(isDate(known) ? known.getTime() : known)) return false;
  const comparing = (a: Sql, b: Sql): Condition => ({
    sql: SQL`${a} ${raw(operator)} ${b}`,
    nullable: true,
    negation:
      operator === '=' && right.type === 'constant'
        ? connected('or', [SQL`${a} <> ${b}`, SQL`${a} IS NULL`])
        : undefined,
  });

  if (isNumeric(left)) {
    const test = comparing(numeric(left, right, statement), numeric(right, left, statement));
    if (!dialect.comparesNaN || (operator === '=' && right.type === 'constant')) return test;
    // NaN is the engine's greatest number, so it passes only on the greater side.
    const greater = knownPresent(operator.startsWith('<') ? right : left);
    return all([test, not(isNotANumber(greater, statement))]);
  }
  if (operator === '=' && isStored(left) && typeof known === 'string' && dialect.comparesUncast?.(known)) {
    return holds(SQL`${left.sql} = ${statement.parameter(known)}`);
  }
  const subject = statement.typed(left);
  const ordered = subject.kind === 'string' && operator !== '=' ? dialect.byCodePoint(subject.sql) : subject.sql;
  const test = comparing(ordered, statement.typed(right).sql);
  if (!isStored(left) || !isDate(known)) return test;
  return all([...timeRange(operator, left, known.getTime(), statement), test]);
}

function isStored(value: Value): value is Scalar {
  return value.type === 'scalar' && value.stored === true;
}

/** One side of a comparison, in a type in which neither side is rounded. */
function numeric(value: Value, other: Value, statement: Statement): Sql {
  if (value.type !== 'constant') {
    // An engine may compare a `real` column with another column at the precision of a `real`.
    return isStored(value) && other.type === 'constant' ? value.sql : statement.typed(value).sql;
  }
  const known = kindOf(other) === 'bigint' && isWholeDouble(value.value) ? BigInt(value.value) : value.value;
  return isInteger(known) ? statement.cast(known, statement.dialect.types.int64) : statement.typed(constant(known)).sql;
}

/** Whether a value is a number that every engine can hold as a bigint. */
function isWholeDouble(value: unknown): value is number {
  return Number.isInteger(value) && Math.abs(value as number) < 1e37;
}

/** Every numeric column compares with SQL's `bigint` without being converted. */
function isInteger(value: unknown): value is number | bigint {
  return typeof value === 'bigint'
    ? BigInt.asIntN(64, value) === value
    : Number.isSafeInteger(value) && !Object.is(value, -0);
}

/** Bounds on the bare column that follow from a comparison of its milliseconds. They change no result. */
function timeRange(operator: Comparison, column: Scalar, time: number, statement: Statement): Condition[] {
  const { dialect } = statement;
  const [firstYear, lastYear] = dialect.timestampYears;
  const bound = (sign: string, milliseconds: number): Condition => {
    const limit = new Date(milliseconds);
    const canBeWritten = limit.getUTCFullYear() >= firstYear && limit.getUTCFullYear() <= lastYear;
    if (!canBeWritten || dialect.timestamp === undefined) return true;
    return holds(SQL`${column.sql} ${raw(sign)} ${dialect.timestamp(statement.parameter(limit.toISOString()))}`);
  };
  return [
    operator.startsWith('<') || bound('>=', time - dialect.timestampSlack),
    operator.startsWith('>') || bound('<=', time + 1 + dialect.timestampSlack),
  ];
}

/** Whether a scalar is among known values. NaN matches NaN; missing values and those of other kinds match nothing. */
export function isAmong(subject: Scalar, candidates: readonly unknown[], statement: Statement): Condition {
  const { dialect } = statement;
  const ofKind = candidates
    .filter((candidate) => kindOf(constant(candidate)) === subject.kind)
    .map((candidate) => (isDate(candidate) ? candidate.getTime() : candidate) as ParameterValue);
  const values = [...new Set(ofKind)].filter((value) => !Number.isNaN(value));
  const matchesNaN = ofKind.includes(Number.NaN) && isNotANumber(subject, statement);
  if (values.length === 0) return matchesNaN;

  let sql = statement.typed(subject).sql;
  let type = dialect.types[subject.kind];
  if (isNumeric(subject) && values.every(isInteger)) {
    [sql, type] = [subject.sql, dialect.types.int64];
  } else if (subject.kind === 'string') {
    const texts = values.map((value) => wellFormed(value as string));
    if (subject.stored && texts.every((text) => dialect.comparesUncast?.(text))) [sql, type] = [subject.sql, ''];
  }
  if (values.length > LONG_LIST && dialect.inLongList !== undefined) {
    return any([holds(dialect.inLongList(sql, values, type, statement.parameter)), matchesNaN]);
  }
  const items = values.map((value) => (type === '' ? statement.parameter(value) : statement.cast(value, type)));
  return any([holds(SQL`${sql} IN (${list(items)})`), matchesNaN]);
}
