import { column, type FromItem, nested, orderBy, type Select, type Sql, type SqlQuery } from './sql.js';
import { expressionsOf, has, mapClauses, readersOf, replaced, walk } from './walk.js';

// Steps wrap their input in a subquery whenever they might need one. This takes out those that a person would not write.

/** About how many characters may be repeated to save a subquery. */
const MAX_REPEATED = 400;
/** A longer expression keeps its column, since engines limit how deep one may nest. */
const MAX_LENGTH = 2000;

/** Merges each subquery into the one SELECT that reads it, where that means the same. */
export function flattened({ subqueries, result }: SqlQuery, keptApart: ReadonlySet<string>): SqlQuery {
  const readers = readersOf({ subqueries, result });
  const kept = new Map<string, readonly Select[]>();

  function flatten(given: Select, isWhole: boolean): Select {
    let select = mapClauses(given, (value) =>
      replaced(value, (node) => (node.op === 'select' ? nested(flatten(node.select, false)) : undefined)),
    );
    for (const source of given.from) {
      const [inner, another] = kept.get(source.name) ?? [];
      if (inner === undefined || another !== undefined || readers.get(source.name) !== 1) continue;
      if (keptApart.has(source.name)) continue;
      // A page would be read as that of a whole union, and groups inside EXISTS might be made again for each row.
      const merged = isWhole || worksRowByRow(inner) ? merge(select, source.name, inner) : undefined;
      if (merged === undefined) continue;
      select = merged;
      kept.delete(source.name);
    }
    return select;
  }

  for (const [name, selects] of subqueries) {
    kept.set(
      name,
      selects.map((select) => flatten(select, selects.length === 1)),
    );
  }
  return { result: flatten(result, true), subqueries: kept };
}

function merge(select: Select, name: string, inner: Select): Select | undefined {
  const values = new Map(inner.columns.map(({ id, value }) => [column(name, id).key, value]));
  if (wouldSwell(select, values)) return undefined;
  const outer = mapClauses(select, (value) =>
    replaced(value, (node) => (node.op === 'column' ? values.get(node.key) : undefined)),
  );
  // An engine takes a constant key for a position, and may not see that two keys with parameters are one.
  const keys = [...(outer.groupBy ?? []), ...(outer.orderBy ?? []).map(({ by }) => by)];
  if (keys.some((key) => !has(key, 'column') && !has(key, 'aggregate') && !has(key, 'window'))) return undefined;
  if (outer.groupBy?.some((key) => has(key, 'parameter') || hasOwnScope(key))) return undefined;

  if (worksRowByRow(inner)) return withRowsOf(outer, name, inner);
  return select.from.length === 1 && !foldsRows(select) ? withClausesOf(outer, inner) : undefined;
}

function wouldSwell(select: Select, values: ReadonlyMap<string, Sql>): boolean {
  const seen = new Set<string>();
  let repeated = 0;
  const count = (node: Sql): void => {
    const value = node.op === 'column' ? values.get(node.key) : undefined;
    if (value === undefined || value.op === 'column') return;
    if (value.key.length > MAX_LENGTH) repeated = Infinity;
    if (seen.has(node.key)) repeated += value.key.length;
    seen.add(node.key);
  };
  for (const value of expressionsOf(select)) walk(value, count);
  return repeated > MAX_REPEATED;
}

/** An aggregate or a key of the SELECT around it cannot be put inside these. */
function hasOwnScope(value: Sql): boolean {
  return has(value, 'select') || has(value, 'lambda');
}

function hasWindow(select: Select): boolean {
  return expressionsOf(select).some((value) => has(value, 'window'));
}

function foldsRows(select: Select): boolean {
  return select.groupBy !== undefined || hasWindow(select);
}

function worksRowByRow(select: Select): boolean {
  return !foldsRows(select) && select.page === undefined;
}

/** Puts the tables and conditions of a SELECT that works row by row in the place of its name. */
function withRowsOf(outer: Select, name: string, inner: Select): Select | undefined {
  const position = outer.from.findIndex((source) => source.name === name);
  const { join, on = [] } = outer.from[position] as FromItem;
  const [table, another] = inner.from as [FromItem, FromItem?];
  // Beside an unmatched row, only a bare column turns into NULL.
  const isBare = inner.columns.every(({ value }) => value.op === 'column');
  const withSource = (source: FromItem): FromItem[] => outer.from.with(position, source);

  if (outer.from.some((source) => source.join === 'full')) {
    const isTable = isBare && another === undefined && inner.where.length === 0;
    return isTable ? { ...outer, from: withSource({ ...table, join, on }) } : undefined;
  }
  if (position === 0) {
    return { ...outer, from: [...inner.from, ...outer.from.slice(1)], where: [...inner.where, ...outer.where] };
  }
  if (another !== undefined) return undefined;
  if (join !== 'left') {
    return { ...outer, from: withSource({ ...table, join, on }), where: [...outer.where, ...inner.where] };
  }
  if (!isBare || inner.where.some((condition) => has(condition, 'select'))) return undefined;
  return { ...outer, from: withSource({ ...table, join, on: [...on, ...inner.where] }) };
}

/** Adds the clauses of a SELECT that works row by row to its only source, which has groups, windows or a page. */
function withClausesOf({ columns, where, orderBy: keys = [], page }: Select, inner: Select): Select | undefined {
  if (inner.page !== undefined) {
    const keepsOrder = keys.length === 0 || orderBy(keys).key === orderBy(inner.orderBy ?? []).key;
    return keepsOrder && where.length === 0 && page === undefined ? { ...inner, columns } : undefined;
  }
  if (where.length > 0 && (hasWindow(inner) || where.some(hasOwnScope))) return undefined;
  if ([...columns.map(({ value }) => value), ...keys.map(({ by }) => by)].some(hasOwnScope)) {
    return undefined;
  }
  return { ...inner, columns, having: [...(inner.having ?? []), ...where], orderBy: keys, page };
}
