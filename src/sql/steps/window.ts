import { match, P } from 'ts-pattern';
import type { WindowFunctionSpec } from '../../../planner/plan/collector-spec.js';
import type { Frame, NodeOf } from '../../../planner/plan/node.js';
import { collect } from '../collectors/collect.js';
import type { Fold } from '../collectors/fold.js';
import { valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import type { Subquery } from '../subquery.js';
import { call, raw, SQL, type Sql, type SqlOrderKey, TRUE, windowed } from '../tree/sql.js';
import { cases, holds, not } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { onlyWhen } from '../values/merge.js';
import { moveValue } from '../values/relocate.js';
import { arrayOf, isMissing, UNDEFINED, type Value, wholeNumber } from '../values/value.js';
import { withFields } from './fields.js';
import { type OrderTerm, orderKeys, orderTerms, over, withoutNaN } from './order-terms.js';
import { carryOrder, open, type Relation, readSubquery, selectFrom, through } from './relation.js';
import { numbered } from './sequences.js';

/** The farthest that every engine can reach in rows. */
const MAX_OFFSET = 2 ** 31 - 1;

/** Adds a window's columns to each row. */
export function windowRows(node: NodeOf<'window'>, relation: Relation, statement: Statement): Relation {
  const input = open(mustSettleTies(node, relation) ? numbered(relation, statement) : relation, statement);
  const rows = selectFrom(input, statement);
  const keys = node.partitionBy.map((key) => valueFor(key, input.row, statement));
  const partition = keyPieces(asKey(arrayOf(keys), statement));
  const terms = orderTerms(node.orderBy, input.row, statement);
  const order = [...terms, ...input.order];

  const parts = partition.map((sql) => rows.add(sql));
  const inOrder = orderKeys(carryOrder(rows, order), statement);
  const withTies = orderKeys(carryOrder(rows, terms), statement, true);
  const frame = node.frame;
  const frameOver = match(frame)
    .with(undefined, () => over(parts))
    .with({ unit: 'rows' }, (rowsFrame) => over(parts, inOrder, extent(rowsFrame, statement)))
    .otherwise((rangeFrame) => overRange(parts, terms[0], rangeFrame, rows, statement));
  const mayBeEmpty =
    frame !== undefined && [frame.before, frame.after].some((side) => statement.inputs.fixed<number>(side) < 0);
  const fold: Fold = { statement, rows, partition, order, window: { over: frameOver, unit: frame?.unit, mayBeEmpty } };
  // An engine may want an order for some functions, even if it is no order at all.
  const inSomeOrder = (): Sql =>
    over(parts, inOrder.length > 0 ? inOrder : [{ by: rows.add(SQL`0`), descending: false }]);

  const count = (name: string, keys: readonly SqlOrderKey[]): Value =>
    wholeNumber(windowed(call(name), over(parts, keys)));
  const resultOf = (fn: WindowFunctionSpec): Value =>
    match(fn)
      .with({ name: 'rowNumber' }, () => count('row_number', inOrder))
      .with({ name: 'rank' }, () => count('rank', withTies))
      .with({ name: 'denseRank' }, () => count('dense_rank', withTies))
      .with({ name: P.union('lag', 'lead') }, ({ name, of, offset }) => {
        const distance = Math.min(statement.inputs.fixed<number>(offset), MAX_OFFSET);
        const shift = (sql: Sql): Sql => windowed(call(name, rows.add(sql), SQL`${distance}`), inSomeOrder());
        return onlyWhen(holds(shift(TRUE)), moveValue(valueFor(of, input.row, statement), shift), statement);
      })
      .with({ name: 'ntile' }, ({ buckets }) => {
        const count = Math.min(statement.inputs.fixed<number>(buckets), MAX_OFFSET);
        return wholeNumber(windowed(call('ntile', SQL`${count}`), inSomeOrder()));
      })
      .with({ name: P.union('fillForward', 'fillBackward') }, ({ name, of }) =>
        filled(name, valueFor(of, input.row, statement), fold),
      )
      .with({ name: 'over' }, ({ collector }) => collect(collector, input.row, true, fold))
      .exhaustive();

  const carried = through(rows, input);
  const columns = node.columns.map(({ name, value }) => [name, resultOf(value)] as const);
  const results = selectFrom(readSubquery(rows, carried.row), statement);
  return through(results, { row: withFields(carried.row, columns, statement), order: carried.order });
}

/**
 * Not every engine can ignore NULLs in a window. Counting the values so far numbers the runs of rows that share one, and
 * each run takes the value of its one row that has it.
 */
function filled(
  name: 'fillForward' | 'fillBackward',
  value: Value,
  { statement, rows, partition, order }: Fold,
): Value {
  const isPresent = not(isMissing(value));
  if (typeof isPresent === 'boolean') return isPresent ? rows.carry(value) : UNDEFINED;
  const mark = cases([[isPresent, SQL`1`]], SQL`0`);
  const soFar = over(partition, orderKeys(order, statement), SQL`ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW`);
  const seen = windowed(call('count', cases([[isPresent, SQL`1`]])), soFar);
  const run = rows.add(name === 'fillForward' ? seen : SQL`(${seen} - ${mark})`);
  const valueFirst = over([...partition.map((sql) => rows.add(sql)), run], [{ by: rows.add(mark), descending: true }]);
  const ofRun = (sql: Sql): Sql => windowed(call('first_value', rows.add(sql)), valueFirst);
  return onlyWhen(holds(SQL`${ofRun(mark)} = 1`, false), moveValue(value, ofRun), statement);
}

/** An engine may break ties anew for each function, and for the rows' own order. Then they would not fit together. */
function mustSettleTies({ columns, frame }: NodeOf<'window'>, { order }: Relation): boolean {
  const byPosition = columns.filter(({ value: { name } }) =>
    name === 'over' ? frame?.unit === 'rows' : name !== 'rank' && name !== 'denseRank',
  );
  return byPosition.length + (order.length > 0 ? 1 : 0) > 1;
}

function extent({ unit, before, after }: Frame, statement: Statement): Sql {
  const bound = (distance: number, side: string, otherSide: string): Sql => {
    if (distance === 0) return SQL`CURRENT ROW`;
    if (distance > (unit === 'rows' ? MAX_OFFSET : Number.MAX_VALUE)) return SQL`UNBOUNDED ${raw(side)}`;
    const size = Math.abs(distance);
    const written =
      unit === 'rows' ? Math.min(size, MAX_OFFSET) : statement.cast(size, statement.dialect.types.distance);
    return SQL`${written} ${raw(distance > 0 ? side : otherSide)}`;
  };
  const [behind, ahead] = [statement.inputs.fixed<number>(before), statement.inputs.fixed<number>(after)];
  const [start, end] = [bound(behind, 'PRECEDING', 'FOLLOWING'), bound(ahead, 'FOLLOWING', 'PRECEDING')];
  return SQL`${raw(unit.toUpperCase())} BETWEEN ${start} AND ${end}`;
}

function overRange(
  parts: readonly Sql[],
  term: OrderTerm | undefined,
  frame: Frame,
  rows: Subquery,
  statement: Statement,
): Sql {
  if (term === undefined) return over(parts);
  if (term.by.kind !== 'number' && term.by.kind !== 'date') throw unsupported(`a range over a ${term.by.kind}`);
  const measure = withoutNaN(statement.typed(term.by), statement);
  const order = [{ by: rows.add(measure), descending: term.descending }];
  // Rows without a key are a partition of their own, since not even an endless range reaches them.
  return over([...parts, rows.add(SQL`(${measure} IS NULL)`)], order, extent(frame, statement));
}
