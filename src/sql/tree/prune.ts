import { aggregated, COUNT_ALL, column, type Select, type SqlQuery } from './sql.js';
import { expressionsOf, has, walk } from './walk.js';

/** Drops the columns of subqueries that nothing reads. */
export function pruned({ subqueries, result }: SqlQuery): SqlQuery {
  const used = new Set<string>();
  const noteUses = (select: Select): Select => {
    for (const value of expressionsOf(select)) walk(value, (node) => node.op === 'column' && used.add(node.key));
    return select;
  };
  noteUses(result);
  const kept = [...subqueries].reverse().map(([name, selects]) => {
    const narrowed = selects.map((select) => {
      const columns = select.columns.filter(({ id }) => used.has(column(name, id).key));
      return noteUses({ ...select, columns });
    });
    return [name, narrowed] as const;
  });
  return { subqueries: new Map(kept.reverse()), result };
}

/** Without keys to group by, only an aggregate among the columns makes a SELECT give one row. */
export function withAggregate(select: Select): Select {
  if (select.groupBy?.length !== 0 || select.columns.some(({ value }) => has(value, 'aggregate'))) return select;
  return { ...select, columns: [...select.columns, { id: 'count', label: 'count', value: aggregated(COUNT_ALL) }] };
}
