import { call, caseWhen, connected, distinct, FALSE, parenthesized, raw, SQL, type Sql } from '../tree/sql.js';
/** Something that holds for a row or does not. It is a boolean where that is known before the query runs. */
export type Truth = boolean | SqlCondition;

/** A condition for which NULL counts as false. That is how WHERE reads it, so most need no wrapping. */
export interface SqlCondition {
  /** It binds at least as tightly as NOT. */
  readonly sql: Sql;
  readonly nullable: boolean;
  /** SQL for the opposite that is never NULL, where there is a form that engines plan better than the general one. */
  readonly negation?: Sql | undefined;
  /** What it implies about columns that an index may hold. */
  readonly limits?: readonly Limit[];
}

/** That a bare column is at most, or at least, a parameter. */
export interface Limit {
  readonly subject: Sql;
  readonly side: '<=' | '>=';
  readonly bound: Sql;
}

/** A condition from SQL that may give NULL. */
export function holds(sql: Sql, nullable = true): Truth {
  return { sql, nullable };
}

/** Whether a value is NULL. */
export function isNull(sql: Sql): Truth {
  return { sql: SQL`${sql} IS NULL`, nullable: false, negation: SQL`${sql} IS NOT NULL` };
}

/** The two-valued negation: it holds where the condition gives NULL. */
export function not(condition: Truth): Truth {
  if (typeof condition === 'boolean') return !condition;
  if (condition.nullable) return holds(condition.negation ?? SQL`NOT ${asBoolean(condition)}`, false);
  return { sql: condition.negation ?? SQL`NOT ${condition.sql}`, nullable: false, negation: condition.sql };
}

/** Whether every part holds. */
export function all(parts: readonly Truth[]): Truth {
  return connect(parts, 'and', true);
}

/** Whether some part holds. */
export function any(parts: readonly Truth[]): Truth {
  return connect(parts, 'or', false);
}

function connect(parts: readonly Truth[], word: 'and' | 'or', neutral: boolean): Truth {
  if (parts.includes(!neutral)) return !neutral;
  const open = parts.filter((part) => typeof part !== 'boolean');
  if (open.length <= 1) return open[0] ?? neutral;
  const nullable = open.some((part) => part.nullable);
  const sql = connected(
    word,
    open.map((part) => part.sql),
  );
  const limits = open.map((part) => part.limits ?? []);
  if (word === 'and') return { sql, nullable, limits: limits.flat() };
  return all([holds(sql, nullable), ...sharedLimits(limits)]);
}

/**
 * A keyset page asks for `a < x OR a = x AND b < y`, and no index serves an OR in order. So the limit that all its arms
 * share is stated beside it. Arms that are each a closed range need none.
 */
function sharedLimits(arms: readonly (readonly Limit[])[]): Truth[] {
  const [first = []] = arms;
  const shared = first.flatMap(({ subject, side }) => {
    const onSubject = arms.map((limits) => limits.filter((limit) => limit.subject.key === subject.key));
    const bounds = onSubject.flatMap((limits) => limits.find((limit) => limit.side === side)?.bound ?? []);
    const isOpen = onSubject.some((limits) => limits.every((limit) => limit.side === side));
    if (!isOpen || bounds.length < arms.length) return [];
    return [SQL`${subject} ${raw(side)} ${call(side === '<=' ? 'greatest' : 'least', ...distinct(bounds))}`];
  });
  return distinct(shared).map((sql) => holds(sql));
}

/** The SQL to put after WHERE, WHEN or ON. */
export function conditionSql(condition: Truth): Sql {
  return typeof condition === 'boolean' ? raw(String(condition)) : condition.sql;
}

/** The SQL for a condition as a value, which is never NULL. */
export function asBoolean(condition: Truth): Sql {
  if (typeof condition === 'boolean') return raw(String(condition));
  return condition.nullable ? call('coalesce', condition.sql, FALSE) : parenthesized(condition.sql);
}

/** A CASE expression, without the arms that can never be taken. */
export function cases(arms: readonly (readonly [Truth, Sql])[], otherwise?: Sql): Sql {
  const certain = arms.findIndex(([when]) => when === true);
  const open = (certain === -1 ? arms : arms.slice(0, certain)).filter(([when]) => when !== false);
  const last = arms[certain]?.[1] ?? otherwise;
  if (open.length === 0 && last !== undefined) return last;
  const written = (open.length === 0 ? arms : open).map(([when, then]) => [conditionSql(when), then] as const);
  return caseWhen(written, last);
}

/** Conditions as the parts of a WHERE or ON clause. */
export function conjuncts(conditions: readonly Truth[]): Sql[] {
  const whole = all(conditions);
  return whole === true ? [] : [conditionSql(whole)];
}
