import type { Dialect } from '../dialects/dialect.js';
import { connected, nested, type Select, SQL, type Sql } from './sql.js';
import { has, sourcesIn } from './walk.js';

/**
 * Lets an index serve a page whose first key is not the bare column, as when times tie by the millisecond or NaN comes
 * last. The index finds the value at which the page ends, and only the rows up to there are sorted.
 */
export function withBoundedPage(select: Select, { pageBound }: Dialect): Select {
  const { page, from, where } = select;
  const [first] = select.orderBy ?? [];
  if (pageBound === undefined || first?.indexed === undefined || page === undefined) return select;
  const { column: key, kind, optional } = first.indexed;
  const readsEveryRow = select.groupBy !== undefined || select.columns.some(({ value }) => has(value, 'window'));
  if (key.op !== 'column' || readsEveryRow || !Number.isFinite(page.count)) return select;
  // Anything but a named table might be costly to read twice, or give other rows.
  if (!sourcesIn(select).every((source) => source.isNamed)) return select;

  const lastOfPage = (value: Sql, conditions: readonly Sql[]): Sql =>
    nested({
      columns: [{ id: 'last', value }],
      from,
      where: [...where, ...conditions, ...(optional ? [SQL`${key} IS NOT NULL`] : [])],
      orderBy: [{ by: key, descending: first.descending }],
      page: { offset: page.offset + page.count - 1, count: 1 },
    });
  const bound = pageBound(key, kind, first.descending, lastOfPage);
  return { ...select, where: [...where, optional ? connected('or', [bound, SQL`${key} IS NULL`]) : bound] };
}
