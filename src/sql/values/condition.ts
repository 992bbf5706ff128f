/** Something that holds for a row or does not. It is a boolean where that is known before the query runs. */
export type Condition = boolean | SqlCondition;

/** A condition for which NULL counts as false. That is how WHERE reads it, so most need no wrapping. */
export interface SqlCondition {
  /** It binds at least as tightly as NOT. */
  readonly sql: string;
  readonly nullable: boolean;
  /** SQL for the opposite that is never NULL, where there is a form that engines plan better than the general one. */
  readonly negation?: string;
}

/**
 * A condition from SQL that may give NULL.
 * @example holds('t1."age" > 17')
 */
export function holds(sql: string, nullable = true): Condition {
  return { sql, nullable };
}

/**
 * Whether a value is NULL.
 * @example isNull('t1."age"')
 */
export function isNull(sql: string): Condition {
  return { sql: `${sql} IS NULL`, nullable: false, negation: `${sql} IS NOT NULL` };
}

/**
 * The two-valued negation: it holds where the condition gives NULL.
 * @example not(holds('a > 1')) // NOT coalesce(a > 1, false)
 */
export function not(condition: Condition): Condition {
  if (typeof condition === 'boolean') return !condition;
  if (condition.nullable) return holds(condition.negation ?? `NOT ${asBoolean(condition)}`, false);
  return { sql: condition.negation ?? `NOT ${condition.sql}`, nullable: false, negation: condition.sql };
}

/**
 * Whether every part holds.
 * @example all([holds('a'), true]) // a
 */
export function all(parts: readonly Condition[]): Condition {
  return connect(parts, 'AND', true);
}

/**
 * Whether some part holds.
 * @example any([holds('a'), holds('b')]) // (a OR b)
 */
export function any(parts: readonly Condition[]): Condition {
  return connect(parts, 'OR', false);
}

function connect(parts: readonly Condition[], word: string, neutral: boolean): Condition {
  if (parts.includes(!neutral)) return !neutral;
  const open = parts.filter((part) => typeof part !== 'boolean');
  if (open.length <= 1) return open[0] ?? neutral;
  const nullable = open.some((part) => part.nullable);
  return holds(`(${open.map((part) => part.sql).join(` ${word} `)})`, nullable);
}

/**
 * The SQL to put after WHERE, WHEN or ON.
 * @example conditionSql(true) // 'true'
 */
export function conditionSql(condition: Condition): string {
  return typeof condition === 'boolean' ? String(condition) : condition.sql;
}

/**
 * The SQL for a condition as a value, which is never NULL.
 * @example asBoolean(holds('a > 1')) // 'coalesce(a > 1, false)'
 */
export function asBoolean(condition: Condition): string {
  if (typeof condition === 'boolean') return String(condition);
  return condition.nullable ? `coalesce(${condition.sql}, false)` : `(${condition.sql})`;
}

/**
 * A CASE expression, without the arms that can never be taken.
 * @example cases([[isNull('a'), '0']], 'a') // 'CASE WHEN a IS NULL THEN 0 ELSE a END'
 */
export function cases(arms: readonly (readonly [Condition, string])[], otherwise?: string): string {
  const certain = arms.findIndex(([when]) => when === true);
  const open = (certain === -1 ? arms : arms.slice(0, certain)).filter(([when]) => when !== false);
  const last = arms[certain]?.[1] ?? otherwise;
  if (open.length === 0 && last !== undefined) return last;
  const written = (open.length === 0 ? arms : open).map(([when, then]) => `WHEN ${conditionSql(when)} THEN ${then}`);
  return `CASE ${written.join(' ')}${last === undefined ? '' : ` ELSE ${last}`} END`;
}
