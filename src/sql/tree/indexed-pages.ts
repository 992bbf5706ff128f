import type { Dialect } from '../dialects/dialect.js';
import {
  aggregated,
  COUNT_ALL,
  call,
  column,
  connected,
  distinct,
  type FromItem,
  nested,
  type Select,
  SQL,
  type Sql,
} from './sql.js';
import { has, mapClauses, replaced, sourcesIn, walk } from './walk.js';

/** Adds a subquery to the statement, and gives its name. */
export type AddSubquery = (selects: readonly Select[]) => string;

/**
 * Lets an index serve a page whose first key is not the bare column, as when times tie by the millisecond or NaN comes
 * last. The top rows are read in the order of the bare column. Beside them go any that could take their place: those
 * that tie with the last, and those without a value. Only these few are then sorted by the real keys.
 */
export function withIndexedPage(select: Select, dialect: Dialect, add: AddSubquery): Select {
  const { from, where, page, orderBy: keys = [] } = select;
  const [first, ...later] = keys;
  if (dialect.tiesWith === undefined || first?.indexed === undefined || page === undefined) return select;
  const { column: key, kind, optional, missingFirst } = first.indexed;
  const readsEveryRow = select.groupBy !== undefined || select.columns.some(({ value }) => has(value, 'window'));
  if (key.op !== 'column' || readsEveryRow || !Number.isFinite(page.count)) return select;
  // Anything but a named table might be costly to read twice, or give other rows.
  if (!sourcesIn(select).every((source) => source.isNamed)) return select;

  // Only bare columns are carried, so that nothing is computed for a row that is then left out.
  const carried = distinct([
    key,
    ...columnsIn([...select.columns.map(({ value }) => value), ...keys.map(({ by }) => by)], from),
  ]);
  const columns = carried.map((value, index) => ({ id: `c${index}`, value }));
  const rowsWhere = (...conditions: Sql[]): Select => ({ columns, from, where: [...where, ...conditions] });
  const isMissing = [...(optional ? [SQL`${key} IS NULL`] : []), ...(kind === 'time' ? [] : [dialect.isNaN(key)])];
  const hasValue = kind === 'time' ? isMissing.map(() => SQL`${key} IS NOT NULL`) : [SQL`NOT ${dialect.isNaN(key)}`];

  const { descending } = first;
  const size = page.offset + page.count;
  const asStored = [{ by: key, descending }, ...(kind === 'float' ? later : [])];
  const top = add([{ ...rowsWhere(...hasValue), orderBy: asStored, page: { offset: 0, count: size } }]);
  const ofTop = (value: Sql): Sql => nested({ columns: [{ id: 'value', value }], from: [{ name: top }], where: [] });
  const topWhere = (...conditions: Sql[]): Select => ({
    columns: columns.map(({ id }) => ({ id, value: column(top, id) })),
    from: [{ name: top }],
    where: conditions,
  });

  const candidates: Select[] = [];
  if (kind === 'float') {
    candidates.push(topWhere());
  } else {
    const topKey = column(top, 'c0');
    const [low, high] = dialect.tiesWith(aggregated(call(descending ? 'min' : 'max', topKey)), kind).map(ofTop) as [
      Sql,
      Sql,
    ];
    candidates.push(topWhere(descending ? SQL`${topKey} > ${high}` : SQL`${topKey} < ${low}`));
    candidates.push(rowsWhere(SQL`${key} BETWEEN ${low} AND ${high}`));
  }
  const hasRoom = missingFirst ? [] : [SQL`${ofTop(aggregated(COUNT_ALL))} < ${size}`];
  if (isMissing.length > 0) candidates.push(rowsWhere(connected('or', isMissing), ...hasRoom));

  const name = add(candidates);
  const moved = new Map(columns.map(({ id, value }) => [value.key, column(name, id)]));
  return mapClauses({ ...select, from: [{ name }], where: [] }, (value) =>
    replaced(value, (node) => moved.get(node.key)),
  );
}

function columnsIn(values: readonly Sql[], from: readonly FromItem[]): Sql[] {
  const found: Sql[] = [];
  const note = (node: Sql): void => {
    if (node.op === 'column' && from.some(({ name }) => name === node.source)) found.push(node);
  };
  for (const value of values) walk(value, note);
  return found;
}
