import { make, nested, type Select, type Source, type Sql } from './sql.js';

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

/** A SELECT with each expression of its clauses changed. */
export function mapClauses(select: Select, change: (value: Sql) => Sql): Select {
  return {
    columns: select.columns.map((output) => ({ ...output, value: change(output.value) })),
    from: select.from.map((source) => ({
      ...source,
      table: source.table && change(source.table),
      on: source.on?.map(change),
    })),
    where: select.where.map(change),
    groupBy: select.groupBy?.map(change),
    having: select.having?.map(change),
    orderBy: select.orderBy?.map(({ by, indexed, ...direction }) => ({
      ...direction,
      by: change(by),
      indexed: indexed && { ...indexed, column: change(indexed.column) },
    })),
    page: select.page,
  };
}

/** An expression with the nodes for which `replace` gives another replaced, inside its SELECTs too. */
export function replaced(value: Sql, replace: (node: Sql) => Sql | undefined): Sql {
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (value.op === 'select') return nested(mapClauses(value.select, (part) => replaced(part, replace)));
  const parts = value.parts.map((part) => replaced(part, replace));
  return parts.every((part, index) => part === value.parts[index]) ? value : make(value, parts);
}

/** The items of a SELECT's FROM clause, and of those inside it. */
export function sourcesIn(select: Select): Source[] {
  const sources = [...select.from];
  for (const value of expressionsOf(select)) {
    walk(value, (node) => node.op === 'select' && sources.push(...node.select.from));
  }
  return sources;
}
