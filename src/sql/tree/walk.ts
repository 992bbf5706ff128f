import { type FromItem, make, nested, type Select, type Sql, type SqlQuery } from './sql.js';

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
  return parts.every((part, index) => part === value.parts[index]) ? value : make({ ...value }, parts);
}

/** The items of a SELECT's FROM clause, and of those inside it. */
export function sourcesIn(select: Select): FromItem[] {
  const sources = [...select.from];
  for (const value of expressionsOf(select)) {
    walk(value, (node) => node.op === 'select' && sources.push(...node.select.from));
  }
  return sources;
}

export function selectsOf({ subqueries, result }: SqlQuery): Select[] {
  return [...subqueries.values(), [result]].flat();
}

/** How many times each subquery or table is named in a FROM clause. */
export function readersOf(query: SqlQuery): Map<string, number> {
  const readers = new Map<string, number>();
  for (const { name } of selectsOf(query).flatMap(sourcesIn)) readers.set(name, (readers.get(name) ?? 0) + 1);
  return readers;
}

/** Subqueries in an order in which each comes after those that it reads. */
export function inReadingOrder(subqueries: SqlQuery['subqueries']): SqlQuery['subqueries'] {
  const ordered = new Map<string, readonly Select[]>();
  const add = (name: string): void => {
    const selects = subqueries.get(name);
    if (selects === undefined || ordered.has(name)) return;
    for (const source of selects.flatMap(sourcesIn)) add(source.name);
    ordered.set(name, selects);
  };
  for (const name of subqueries.keys()) add(name);
  return ordered;
}
