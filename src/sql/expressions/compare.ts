import { isDate } from '../../values/kinds.js';
import { quoteName } from '../dialects/dialect.js';
import type { ParameterValue } from '../dialects/parameters.js';
import type { BareTests, Comparison, Storage } from '../dialects/storage.js';
import { type Statement, wellFormed } from '../statement.js';
import type { DatabaseTable } from '../table.js';
import { call, connected, list, raw, SQL, type Sql } from '../tree/sql.js';
import { all, any, holds, type Limit, not, type SqlCondition, type Truth } from '../values/condition.js';
import { knownPresent } from '../values/merge.js';
import { constant, kindOf, type Scalar, storageOf, type Value } from '../values/value.js';

export type { Comparison };

const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const LONG_LIST = 20;
/** How many values of an `in` may each become a range of its own. */
const MAX_RANGES = 200;

/** Whether a value is a number or a bigint. Those compare with each other by value. */
export function isNumeric(value: Value): boolean {
  return kindOf(value) === 'number' || kindOf(value) === 'bigint';
}

export function isNotANumber(value: Value, statement: Statement): Truth {
  if (value.type === 'constant') return Number.isNaN(value.value);
  if (value.type !== 'scalar' || !value.mayBeNaN) return false;
  const { sql } = storageOf(value) === undefined ? statement.typed(value) : value;
  return holds(statement.dialect.isNaN(sql), value.optional);
}

/**
 * Compares two values of one kind, or two numeric ones. It is false where either is missing or NaN. A stored column is
 * left bare wherever that is exact, so that the engine can use its indexes and statistics.
 */
export function compare(operator: Comparison, left: Value, right: Value, statement: Statement): Truth {
  if (left.type === 'constant' && right.type !== 'constant') return compare(MIRRORED[operator], right, left, statement);
  const known = right.type === 'constant' ? plain(right.value) : undefined;
  if (Number.isNaN(known)) return false;
  if (left.type === 'scalar' && left.timeOf !== undefined) {
    const knownDate = isTime(known) ? constant(new Date(known)) : undefined;
    const date = right.type === 'scalar' ? right.timeOf : knownDate;
    if (date !== undefined) return compare(operator, left.timeOf, date, statement);
  }

  const bare = known === undefined ? undefined : storageOf(left)?.compare?.(operator, inKindOf(left, known));
  if (bare === false) return false;
  const test = all([
    bare === undefined || passes(left as Scalar, bare, statement),
    (bare !== undefined && !bare.isLoose) || compareComputed(operator, left, right, statement),
  ]);
  if (!statement.dialect.comparesNaN || (operator === '=' && known !== undefined)) return test;
  // NaN is the engine's greatest number, so it passes only on the greater side.
  return all([test, not(isNotANumber(knownPresent(operator.startsWith('<') ? right : left), statement))]);
}

function plain(known: unknown): ParameterValue {
  return (isDate(known) ? known.getTime() : known) as ParameterValue;
}

function isTime(known: unknown): known is number {
  return typeof known === 'number' && new Date(known).getTime() === known;
}

function comparing(a: Sql, operator: Comparison, b: Sql, isKnown: boolean): SqlCondition {
  const negation = operator === '=' && isKnown ? connected('or', [SQL`${a} <> ${b}`, SQL`${a} IS NULL`]) : undefined;
  return { sql: SQL`${a} ${raw(operator)} ${b}`, nullable: true, negation };
}

function operand(value: ParameterValue, type: string | undefined, statement: Statement): Sql {
  return type === undefined || type === '' ? statement.parameter(value) : statement.cast(value, type);
}

function passes(subject: Scalar, { tests }: BareTests, statement: Statement): Truth {
  const { operandType, sorts } = subject.storage as Storage;
  const conditions = tests.map(([operator, value]) => {
    const bound = operand(value, operandType, statement);
    const test = comparing(subject.sql, operator, bound, true);
    if (!sorts || !statement.dialect.hasIndexes) return test;
    return { ...test, limits: boundedSides(operator).map((side): Limit => ({ subject: subject.sql, side, bound })) };
  });
  return all(conditions);
}

function compareComputed(operator: Comparison, left: Value, right: Value, statement: Statement): Truth {
  const isKnown = right.type === 'constant';
  const [x, y] = [storageOf(left), storageOf(right)];
  if (x?.family !== undefined && x.family === y?.family && (operator === '=' || x.sorts)) {
    return comparing((left as Scalar).sql, operator, (right as Scalar).sql, false);
  }
  if (isNumeric(left)) {
    return comparing(numeric(left, right, statement), operator, numeric(right, left, statement), isKnown);
  }

  const subject = statement.typed(left);
  if (subject.kind === 'string' && operator !== '=') return compareTextOrder(operator, subject, right, statement);
  const test = comparing(subject.sql, operator, statement.typed(right).sql, isKnown);
  if (!isStored(left) || !isKnown || !isDate(right.value)) return test;
  return all([...timeRange(operator, left, right.value.getTime(), statement), test]);
}

/** Text that SQLite may take for a number. */
const LIKE_A_NUMBER = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/**
 * Beside a column whose type is named `DATE`, `UUID` or the like, SQLite turns `'2024'` into a number, which is less than
 * all text. Such a value is compared with a cast of the column, and a bound that is no number lets an index serve.
 */
function compareTextOrder(operator: Comparison, subject: Scalar, right: Value, statement: Statement): Truth {
  const { byCodePoint, strictlyText } = statement.dialect;
  const other = statement.typed(right).sql;
  const known = right.type === 'constant' ? String(right.value) : undefined;
  if (strictlyText === undefined || (known !== undefined && !LIKE_A_NUMBER.test(known))) {
    return comparing(byCodePoint(subject.sql), operator, other, known !== undefined);
  }
  if (known === undefined) return comparing(strictlyText(subject.sql), operator, strictlyText(other), false);

  const isUpperBound = operator.startsWith('<');
  const bound = statement.parameter(isUpperBound ? `${known}~` : textBelow(known));
  return all([
    comparing(byCodePoint(subject.sql), isUpperBound ? '<' : '>', bound, true),
    comparing(strictlyText(subject.sql), operator, other, true),
  ]);
}

/** Text that sorts a little before the given one, and is no number: `'2023~'` for `'2024'`. */
function textBelow(text: string): string {
  const lastCode = text.charCodeAt(text.length - 1);
  return `${text.slice(0, -1)}${String.fromCharCode(lastCode - 1)}~`;
}

function isStored(value: Value): value is Scalar {
  return value.type === 'scalar' && value.stored === true;
}

/** Whether a column of numbers is read as what it holds, or as the double nearest to that. */
export function isReadAsStored(value: Value): value is Scalar {
  return isStored(value) && value.storage?.computed === undefined;
}

/** One side of a comparison, in a type in which neither side is rounded. */
function numeric(value: Value, other: Value, statement: Statement): Sql {
  if (value.type !== 'constant') {
    // An engine may compare a `real` column with another column at the precision of a `real`.
    return isReadAsStored(value) && other.type === 'constant' ? value.sql : statement.typed(value).sql;
  }
  const known = inKindOf(other, value.value);
  return isInteger(known) ? statement.cast(known, statement.dialect.types.int64) : statement.typed(constant(known)).sql;
}

/** A bigint is read with all its digits, so a whole number must be compared with it exactly. */
function inKindOf<Known>(other: Value, known: Known): Known | bigint {
  return kindOf(other) === 'bigint' && isWholeDouble(known) ? BigInt(known) : known;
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

/**
 * Bounds on a bare column of unknown type, implied by a comparison of its milliseconds. They only let an index serve.
 */
function timeRange(operator: Comparison, column: Scalar, time: number, statement: Statement): Truth[] {
  const { dialect } = statement;
  if (dialect.timeBound !== undefined) return boundsByTable(operator, column, time, statement);
  const [firstYear, lastYear] = dialect.timestampYears;
  const bound = (sign: string, milliseconds: number): Truth => {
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

function boundsByTable(operator: Comparison, subject: Scalar, time: number, statement: Statement): Truth[] {
  const { timeBound, types } = statement.dialect;
  const table = subject.column?.table as DatabaseTable | undefined;
  // Anything but a named table might be costly to read again.
  if (timeBound === undefined || subject.column === undefined || table?.name === undefined) return [];
  const name = raw(quoteName(subject.column.column.name));
  const ofColumn = (aggregate: string): Sql => SQL`(SELECT ${call(aggregate, name)} FROM ${table.from(statement)})`;
  return boundedSides(operator).map((side) => {
    const bound = timeBound(side, statement.cast(time, types.date), ofColumn);
    return { ...comparing(subject.sql, side, bound, false), limits: [{ subject: subject.sql, side, bound }] };
  });
}

/** Whether a scalar is among known values. NaN matches NaN; missing values and those of other kinds match nothing. */
export function isAmong(subject: Scalar, candidates: readonly unknown[], statement: Statement): Truth {
  const ofKind = candidates.filter((candidate) => kindOf(constant(candidate)) === subject.kind).map(plain);
  const values = [...new Set(ofKind)].filter((value) => !Number.isNaN(value));
  if (subject.kind === 'string') for (const value of values) wellFormed(value as string);
  const matchesNaN = ofKind.includes(Number.NaN) && isNotANumber(subject, statement);
  return any([amongAsStored(subject, values, statement) ?? amongComputed(subject, values, statement), matchesNaN]);
}

function amongAsStored(subject: Scalar, values: readonly ParameterValue[], statement: Statement): Truth | undefined {
  const storage = storageOf(subject);
  const answers = values.map((value) => storage?.compare?.('=', value));
  if (answers.includes(undefined)) return undefined;
  const found = answers.filter((answer): answer is BareTests => answer !== false);
  const isList = found.every(({ tests }) => tests.length === 1);
  if (!isList && found.length > MAX_RANGES) return undefined;
  const test = isList
    ? inList(
        subject.sql,
        found.flatMap(({ tests }) => tests.map(([, value]) => value)),
        storage?.operandType ?? '',
        statement,
      )
    : any(found.map((tests) => passes(subject, tests, statement)));
  return found.some(({ isLoose }) => isLoose) ? all([test, amongComputed(subject, values, statement)]) : test;
}

function amongComputed(subject: Scalar, values: readonly ParameterValue[], statement: Statement): Truth {
  const { types } = statement.dialect;
  const isBare = isNumeric(subject) && (!subject.stored || isReadAsStored(subject)) && values.every(isInteger);
  if (isBare) return inList(subject.sql, values, types.int64, statement);
  return inList(statement.typed(subject).sql, values, types[subject.kind], statement);
}

function inList(subject: Sql, values: readonly ParameterValue[], type: string, statement: Statement): Truth {
  const { inLongList } = statement.dialect;
  if (values.length === 0) return false;
  if (values.length > LONG_LIST && inLongList !== undefined) {
    return holds(inLongList(subject, values, type, statement.parameter));
  }
  return holds(SQL`${subject} IN (${list(values.map((value) => operand(value, type, statement)))})`);
}

/** The sides from which a comparison bounds its subject. */
function boundedSides(operator: Comparison): Limit['side'][] {
  if (operator === '=') return ['<=', '>='];
  return [operator.startsWith('<') ? '<=' : '>='];
}
