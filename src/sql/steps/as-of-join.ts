// Both sides go into one sequence, in which each left row takes the right row that came last before it. That costs a
// sort on every engine, and settles ties as Quern does, which DuckDB's own ASOF JOIN leaves open.
import type { Expr } from '../../../planner/expr/expr.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { valueFor } from '../expressions/expr.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, SQL, type Sql, type SqlOrderKey, windowed } from '../tree/sql.js';
import { all, any, cases, holds, isNull, not, type Truth } from '../values/condition.js';
import { onlyWhen } from '../values/merge.js';
import { moveScalar, moveValue } from '../values/relocate.js';
import { describeValue, isMissing, kindOf, UNDEFINED, type Value } from '../values/value.js';
import { withFields } from './fields.js';
import { equalPiecesAs, keyPairs } from './join.js';
import { over, withoutNaN } from './order-terms.js';
import { clausesOf, open, type Relation, readSubquery, selectFrom } from './relation.js';
import { numbered } from './sequences.js';

type AsOfJoin = NodeOf<'asOfJoin'>;

/** The two sides of `at`, NULL where they have no place in the order. */
interface Points {
  readonly sides: readonly [left: Sql, right: Sql];
  readonly isText: boolean;
}

const NULL = SQL`NULL`;

/** The right row that a left row finds in one direction. */
interface Neighbour {
  readonly exists: Truth;
  readonly distance: Sql;
  /** A column of the sequence, as that row has it. */
  readonly read: (column: Sql) => Sql;
}

export function asOfRows(node: AsOfJoin, leftInput: Relation, rightInput: Relation, statement: Statement): Relation {
  const left = open(leftInput, statement);
  const right = rightInput.order.length > 0 ? numbered(rightInput, statement) : open(rightInput, statement);
  const on = { leftKeys: node.leftKeys.slice(0, -1), rightKeys: node.rightKeys.slice(0, -1) };
  const keys = keyPairs(on, left.row, right.row, statement, (a, b) =>
    equalPiecesAs(statement.typed(a), statement.typed(b), statement),
  );
  const points = pointsOf(node, left.row, right.row, statement);
  if (keys === undefined || points === undefined) {
    return { ...left, row: withFields(left.row, [[node.as, UNDEFINED]], statement) };
  }

  const canMatch = [...keys, points.sides].map(([, sql]) => not(isNull(sql)));
  const both = statement.subquery([
    clausesOf(left, statement),
    clausesOf({ ...right, where: [...right.where, ...canMatch] }, statement),
  ]);
  const isRight = both.addToEach([SQL`0`, SQL`1`], 'is_right');
  const point = both.addToEach(points.sides, 'point');
  const partition = keys.map((pair) => both.addToEach(pair));
  const positions = right.order.map(({ by }) => both.addToEach([NULL, by.sql], 'position'));

  const counted = selectFrom(readSubquery(both, UNDEFINED), statement);
  const paired = selectFrom(readSubquery(counted, UNDEFINED), statement);
  const own = (column: Sql, label?: string): Sql => paired.add(counted.add(column, label), label);

  const neighbour = (descending: boolean): Neighbour => {
    const by = points.isText ? statement.dialect.byCodePoint(point) : point;
    const rightFirst: SqlOrderKey = { by: isRight, descending: true };
    const order = [{ by, descending }, rightFirst, ...positions.map((position) => ({ by: position, descending }))];
    // Counting the right rows so far puts each in a run with the left rows that follow it.
    const run = windowed(call('sum', isRight), over(partition, order, SQL`ROWS UNBOUNDED PRECEDING`));
    const inRun = over(
      [...partition, run].map((sql) => counted.add(sql)),
      [{ ...rightFirst, by: counted.add(isRight) }],
    );
    const read = (column: Sql): Sql => paired.add(windowed(call('first_value', counted.add(column)), inRun));
    const [earlier, later] = descending ? [own(point), read(point)] : [read(point), own(point)];
    const gap = statement.dialect.arithmetic('-', later, earlier);
    // An infinity lies no distance from itself.
    const distance = cases([[holds(SQL`${earlier} = ${later}`), statement.double(0)]], gap);
    return { exists: all([holds(SQL`${read(isRight)} = 1`, false), not(isNull(own(point)))]), distance, read };
  };
  const choices = choicesOf(node, neighbour, statement);

  const match = moveValue(right.row, (sql, _kind, label) => {
    const column = both.addToEach([NULL, sql], label);
    return cases(choices.map(([isChosen, { read }]) => [isChosen, read(column)]));
  });
  const hasMatch = any(choices.map(([isChosen]) => isChosen));
  const ofLeft = (sql: Sql, _kind: unknown, label?: string): Sql => own(both.addToEach([sql, NULL], label), label);
  const row = withFields(moveValue(left.row, ofLeft), [[node.as, onlyWhen(hasMatch, match, statement)]], statement);
  const order = left.order.map((term) => ({ ...term, by: moveScalar(term.by, ofLeft) }));
  return { ...readSubquery(paired, row, order), where: [holds(SQL`${own(isRight)} = 0`, false)] };
}

/** The neighbours to try in turn, each with the condition under which it is the match. */
function choicesOf(
  { direction, tolerance }: AsOfJoin,
  neighbour: (descending: boolean) => Neighbour,
  statement: Statement,
): (readonly [Truth, Neighbour])[] {
  const limit = tolerance === undefined ? Number.POSITIVE_INFINITY : statement.inputs.fixed<number>(tolerance);
  const isNear = ({ exists, distance }: Neighbour): Truth =>
    all([
      exists,
      !Number.isFinite(limit) || holds(SQL`${distance} <= ${statement.cast(limit, statement.dialect.types.number)}`),
    ]);
  if (direction !== 'nearest') {
    const only = neighbour(direction === 'forward');
    return [[isNear(only), only]];
  }
  const [before, after] = [neighbour(false), neighbour(true)];
  const isNoFarther = any([not(after.exists), holds(SQL`${before.distance} <= ${after.distance}`)]);
  return [
    [all([isNear(before), isNoFarther]), before],
    [isNear(after), after],
  ];
}

/** Gives nothing if one side is always missing. */
function pointsOf(node: AsOfJoin, left: Value, right: Value, statement: Statement): Points | undefined {
  const a = valueFor(node.leftKeys.at(-1) as Expr, left, statement);
  const b = valueFor(node.rightKeys.at(-1) as Expr, right, statement);
  if (isMissing(a) === true || isMissing(b) === true) return undefined;
  const odd = [a, b].find((value) => kindOf(value) === undefined);
  if (odd !== undefined) throw unsupported(`${describeValue(odd)} in at`, 'Give it a number, a date or text');
  const kind = kindOf(a);
  if (kind !== kindOf(b)) {
    throw new Refusal(
      `at compares ${describeValue(a)} with ${describeValue(b)}`,
      'Convert one to the type of the other',
    );
  }
  if ((node.direction === 'nearest' || node.tolerance !== undefined) && kind !== 'number' && kind !== 'date') {
    throw unsupported(`measuring a distance from ${describeValue(a)}`, 'Use numbers or dates for the option at');
  }
  const placed = (value: Value): Sql => withoutNaN(statement.typed(value), statement);
  return { sides: [placed(a), placed(b)], isText: kind === 'string' };
}
