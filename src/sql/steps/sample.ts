import type { NodeOf } from '../../../planner/plan/node.js';
import { MULTIPLIERS, SHIFT, saltsOf, WORD } from '../../operators/sample.js';
import type { Statement } from '../statement.js';
import { call, SQL, type Sql } from '../tree/sql.js';
import { byNumber } from './order-terms.js';
import { open, type Relation, selectFrom, through } from './relation.js';
import { numbered, pageOf } from './sequences.js';

/** The rows with the lowest tickets, in the order that they had. */
export function sampleRows({ size, seed }: NodeOf<'sample'>, relation: Relation, statement: Statement): Relation {
  const drawn =
    seed === undefined
      ? withRandomTickets(relation, statement)
      : withTickets(relation, statement.inputs.fixed<number>(seed), statement);
  // The ticket is the first term of the order, and what follows it is the input's.
  const winners = open(pageOf(drawn, 0, statement.inputs.fixed<number>(size)), statement);
  return { ...winners, order: winners.order.slice(1) };
}

function withRandomTickets(relation: Relation, statement: Statement): Relation {
  const input = open(relation, statement);
  const drawn = { ...input, order: [byNumber(call('random')), ...input.order] };
  return through(selectFrom(drawn, statement), drawn);
}

/** The hash of `operators/sample.ts`. Each round reads its input twice, so it is a column of a subquery. */
function withTickets(relation: Relation, seed: number, statement: Statement): Relation {
  const input = numbered(relation, statement);
  const [first, second] = saltsOf(seed).map((salt) => statement.cast(salt, statement.dialect.types.int64));
  const times = (bits: Sql, multiplier: number): Sql => SQL`((${bits}) % ${WORD} * ${multiplier} % ${WORD})`;
  const folded = (bits: Sql): Sql => call('bitwise_xor', bits, call('bitwise_right_shift', bits, SQL`${SHIFT}`));
  const rounds: ((bits: Sql, position: Sql) => Sql)[] = [
    (bits) => times(SQL`${bits} + ${first as Sql}`, MULTIPLIERS[0]),
    (bits) => times(folded(bits), MULTIPLIERS[1]),
    (bits, position) =>
      times(
        SQL`${folded(bits)} + ${second as Sql} + ${call('bitwise_right_shift', position, SQL`32`)}`,
        MULTIPLIERS[0],
      ),
    (bits) => times(folded(bits), MULTIPLIERS[1]),
  ];

  let rows: Relation = { ...input, order: [...input.order, ...input.order] };
  for (const round of rounds) {
    const [bits, position] = rows.order.map(({ by }) => by.sql) as [Sql, Sql];
    const next = { ...rows, order: [byNumber(round(bits, position)), byNumber(position)] };
    rows = through(selectFrom(next, statement), next);
  }
  return rows;
}
