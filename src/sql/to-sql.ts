import { argument } from '../../planner/expr/param.js';
import { postOrder } from '../../planner/plan/walk.js';
import { optimizedPlanOf } from '../backends/inspect.js';
import { QuernError } from '../errors.js';
import { partsOf } from '../query/internal.js';
import { fixedCollectStep } from '../query/steps/terminals.js';
import type { AsyncQuery } from '../query/types/query.js';
import { ResultSource } from './result-source.js';
import type { SqlStatement } from './statement.js';

/**
 * The statement that a query sends for `toArray()`. It does not touch the database.
 * @example
 * const late = db.table('flights', { delay: 'number' }).where('delay', '>', 60);
 * const { sql, parameters } = toSql(late); // parameters: [60]
 */
export function toSql<T>(query: AsyncQuery<T>): SqlStatement {
  const { step, settings } = partsOf(query, 'toSql');
  const { plan, args } = optimizedPlanOf(fixedCollectStep(step, 'toArray', 'toArray'), settings);
  const statements = postOrder(plan).flatMap((node) => {
    if (node.op !== 'source') return [];
    const source = argument(node.source, args);
    return source instanceof ResultSource ? [source.statement] : [];
  });
  const [statement, another] = statements;
  if (statement !== undefined && another === undefined) return statement;
  const problem =
    statement === undefined
      ? 'the query reads no database. Start it from db.table(name, columns).'
      : `the query sends ${statements.length} statements. Pass each input by itself, or see them all with explain().`;
  throw new QuernError('BAD_ARGUMENT', `toSql: ${problem}`);
}
