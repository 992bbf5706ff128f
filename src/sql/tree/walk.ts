import type { Select, Sql } from './sql.js';

/** Every expression that a SELECT's clauses hold. */
export function expressionsOf({ columns, from, where, groupBy, having, orderBy }: Select): Sql[] {
  return [
    ...columns.map(({ value }) => value),
    ...from.flatMap(({ table, on = [] }) => (table === undefined ? on : [table, ...on])),
    ...where,
    ...(groupBy ?? []),
    ...(having ?? []),
    ...(orderBy ?? []).map(({ by }) => by),
  ];
}

/** Calls `visit` for each node of an expression, and of the SELECTs inside it. */
export function walk(value: Sql, visit: (node: Sql) => void): void {
  visit(value);
  for (const part of value.op === 'select' ? expressionsOf(value.select) : value.parts) walk(part, visit);
}

/** Whether an expression has a node of some sort, not counting what the SELECTs inside it hold. */
export function has(value: Sql, op: Sql['op']): boolean {
  return value.op === op || value.parts.some((part) => has(part, op));
}
