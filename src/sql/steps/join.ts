import type { Expr } from '../../../planner/expr/expr.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { packRows } from '../collectors/lists.js';
import { isReadAsStored } from '../expressions/compare.js';
import { valueFor } from '../expressions/expr.js';
import { readMember } from '../expressions/members.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import type { Subquery } from '../subquery.js';
import { FALSE, type FromItem, nested, parenthesized, SQL, type Sql, TRUE } from '../tree/sql.js';
import { conditionSql, holds, isNull, not, type Truth } from '../values/condition.js';
import { onlyWhen } from '../values/merge.js';
import {
  arrayOf,
  composite,
  describeValue,
  expand,
  isMissing,
  kindOf,
  type Packed,
  type Scalar,
  scalar,
  storageOf,
  type Value,
} from '../values/value.js';
import { withFields } from './fields.js';
import { groupRows } from './groups.js';
import { byNumber } from './order-terms.js';
import { mayBeFew, open, type Relation, selectFrom, through } from './relation.js';
import { numbered } from './sequences.js';

type JoinNode = NodeOf<'join'>;

/** The SQL that must be equal on the two sides, or `undefined` if no rows can match. */
type KeyPairs = readonly (readonly [left: Sql, right: Sql])[] | undefined;

/** A join of any kind. */
export function joinRows(node: JoinNode, leftInput: Relation, rightInput: Relation, statement: Statement): Relation {
  const { kind } = node;
  const multiplies = kind !== 'semi' && kind !== 'anti' && kind !== 'group';
  // A left row's matches follow each other in the right's order, so left rows must not tie.
  const left = multiplies && rightInput.order.length > 0 ? numbered(leftInput, statement) : open(leftInput, statement);
  let right = open(rightInput, statement);
  let pairs = keyPairs(node, left.row, right.row, statement);
  const a = selectFrom(left, statement);
  if (kind === 'group') [right, pairs] = groupMatches(right, pairs, statement);
  if (kind !== 'full' && mayBeFew(leftInput) && statement.dialect.sharesSubqueries) groupOnlyMatches(right, a, pairs);
  const b = selectFrom(right, statement);
  const [leftRows, rightRows] = [through(a, left), through(b, right)];
  const on = pairs?.map(([x, y]) => SQL`${a.add(x)} = ${b.add(y)}`) ?? [FALSE];
  if (kind === 'semi' || kind === 'anti') {
    const hasMatch = holds(SQL`EXISTS ${nested({ columns: [], from: rightRows.from, where: on })}`, false);
    return { ...leftRows, where: [kind === 'semi' ? hasMatch : not(hasMatch)] };
  }

  const from: FromItem[] = [...leftRows.from, { name: b.name, join: kind === 'group' ? 'left' : kind, on }];
  const hasLeft = kind !== 'full' || isPresent(a, undefined, kind);
  const hasRight = kind === 'inner' || kind === 'cross' || isPresent(b, pairs?.[0]?.[1], kind);
  const match =
    kind === 'group'
      ? orEmpty(readMember(rightRows.row, 'matches', statement) as Packed)
      : onlyWhen(hasRight, rightRows.row, statement);
  const row = withFields(onlyWhen(hasLeft, leftRows.row, statement), [[node.as as string, match]], statement);

  const order = [...leftRows.order, ...rightRows.order];
  if (hasLeft !== true && order.length > 0) order.unshift(byNumber(parenthesized(conditionSql(not(hasLeft)))));
  return { from, where: [], row, order, isNarrowed: kind !== 'full' && mayBeFew(leftInput) };
}

/**
 * Whether a side has a row here. A key that is not NULL shows that, except in a full join, which keeps unmatched rows.
 */
function isPresent(side: Subquery, key: Sql | undefined, kind: JoinNode['kind']): Truth {
  return not(isNull(key === undefined || kind === 'full' ? side.add(TRUE, 'exists') : side.add(key)));
}

/**
 * Where the right rows are groups that are joined by their keys, makes only the groups that some left row matches. No
 * engine does that itself. The left rows are computed once, and an index can find their matches.
 */
function groupOnlyMatches({ groups }: Relation, left: Subquery, pairs: KeyPairs = []): void {
  const where = pairs.flatMap(([x, y]) => {
    const key = groups?.keys.get(y.key);
    return key === undefined ? [] : [SQL`${left.add(x)} = ${key}`];
  });
  if (where.length > 0) {
    groups?.rows.restrict(SQL`EXISTS ${nested({ columns: [], from: [{ name: left.name }], where })}`);
  }
}

export function keyPairs(
  node: Pick<JoinNode, 'leftKeys' | 'rightKeys'>,
  left: Value,
  right: Value,
  statement: Statement,
  piecesOf = equalPieces,
): KeyPairs {
  const pairs: (readonly [Sql, Sql])[] = [];
  for (const [index, leftKey] of node.leftKeys.entries()) {
    const a = keyParts(leftKey, left, statement);
    const b = keyParts(node.rightKeys[index] as Expr, right, statement);
    if (a.isArray !== b.isArray || a.parts.length !== b.parts.length) return undefined;
    for (const [position, x] of a.parts.entries()) {
      const y = b.parts[position] as Value;
      if (kindOf(x) === undefined || kindOf(x) !== kindOf(y)) return undefined;
      pairs.push(...piecesOf(x, y, statement));
    }
  }
  return pairs;
}

function keyParts(key: Expr, row: Value, statement: Statement): { isArray: boolean; parts: Value[] } {
  const value = expand(valueFor(key, row, statement));
  const isArray = value.type === 'array';
  if (isArray && [...value.fields.values()].some((item) => item.own !== true)) {
    throw unsupported('a join key whose length varies');
  }
  const parts = isArray ? [...value.fields.keys()].map((name) => readMember(value, name, statement)) : [value];
  const odd = parts.find((part) => kindOf(part) === undefined && isMissing(part) !== true);
  if (odd !== undefined) {
    throw unsupported(`${describeValue(odd)} in a join key`, 'Join on fields, or an array of them');
  }
  return { isArray, parts };
}

/** Only plain equalities let an engine hash a join. Two stored columns stay bare, so that an index can serve too. */
function equalPieces(x: Value, y: Value, statement: Statement): (readonly [Sql, Sql])[] {
  if (canJoinAsStored(x, y)) return equalPiecesAs(x as Scalar, y as Scalar, statement);
  const exact = equalPiecesAs(statement.typed(x), statement.typed(y), statement);
  // Text that the engine compares without case is found by its index, and then told apart.
  const [a, b] = [storageOf(x), storageOf(y)];
  const isAlike = kindOf(x) === 'string' && a !== undefined && a.type === b?.type;
  return isAlike ? [[(x as Scalar).sql, (y as Scalar).sql], ...exact] : exact;
}

function canJoinAsStored(x: Value, y: Value): boolean {
  if (x.type !== 'scalar' || y.type !== 'scalar' || !x.stored || !y.stored) return false;
  const [a, b] = [x.storage, y.storage];
  // Text of a known type and of another, such as a `uuid` and an enum, may have no type in common.
  if (a === undefined || b === undefined) return x.kind === 'string' ? a === b : x.kind !== 'date';
  if (x.kind === 'string' || x.kind === 'date') return a.family !== undefined && a.family === b.family;
  return a.type === b.type || (isReadAsStored(x) && isReadAsStored(y));
}

export function equalPiecesAs(a: Scalar, b: Scalar, statement: Statement): (readonly [Sql, Sql])[] {
  const { dialect } = statement;
  if (dialect.comparesNaN || !a.mayBeNaN || !b.mayBeNaN) return [[a.sql, b.sql]];
  const orZero = ({ sql }: Scalar): Sql => SQL`CASE WHEN ${dialect.isNaN(sql)} THEN 0 ELSE ${sql} END`;
  return [
    [orZero(a), orZero(b)],
    [dialect.isNaN(a.sql), dialect.isNaN(b.sql)],
  ];
}

/** The right side of a `groupJoin` with one row for each key: `{ key, matches }`. */
function groupMatches(right: Relation, pairs: KeyPairs, statement: Statement): [Relation, KeyPairs] {
  // The pieces are already in the form in which they are compared, so their kind no longer matters.
  const key = arrayOf((pairs ?? []).map(([, sql]) => scalar('number', sql)));
  const groups = groupRows(
    { ...right, order: [] },
    key,
    (keyOfGroup, fold) =>
      composite('object', [
        ['key', keyOfGroup],
        ['matches', packRows(right.row, true, { ...fold, order: right.order })],
      ]),
    statement,
  );
  const groupedKey = readMember(groups.row, 'key', statement);
  return [
    groups,
    pairs?.map(([sql], index) => [sql, (readMember(groupedKey, String(index), statement) as Scalar).sql]),
  ];
}

function orEmpty(matches: Packed): Packed {
  return {
    ...matches,
    json: { ...matches.json, sql: SQL`coalesce(${matches.json.sql}, '[]')` },
    length: { ...matches.length, sql: SQL`coalesce(${matches.length.sql}, 0)` },
  };
}
