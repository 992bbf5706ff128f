import type { Param } from '../../../planner/expr/param.js';
import type { NodeOf, PlanNode } from '../../../planner/plan/node.js';
import { chainOf, postOrder, walkTree } from '../../../planner/plan/walk.js';
import { conditionFor } from '../expressions/expr.js';
import { asStep, Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import type { TableTypes } from '../stored.js';
import type { DatabaseTable } from '../table.js';
import { hasUniqueKeys, readArray, readDateRange } from './array-rows.js';
import { asOfRows } from './as-of-join.js';
import { CachedRows } from './cached-rows.js';
import { reshapeRows } from './fields.js';
import { flatMapRows } from './flat-map.js';
import { aggregateRows } from './groups.js';
import { joinRows } from './join.js';
import { open, type Relation, readTable } from './relation.js';
import { liftRows, rollupRows, unpivotRows } from './reshaping.js';
import { sampleRows } from './sample.js';
import { indexRows, reverseRows, sliceRows, sortRows, splitRows, zipRows } from './sequences.js';
import { compareRows, concatRows, distinctRows } from './sets.js';
import { windowRows } from './window.js';

/** The table that a source stands for, and its stored types if they are to be used. Nothing, if it is elsewhere. */
export type TableReader = (
  source: Param,
) => { readonly table: DatabaseTable; readonly types: TableTypes | undefined } | undefined;

/** The rows of a plan whose sources are tables of one engine, and arrays. */
export function translateRows(plan: PlanNode, tableOf: TableReader, statement: Statement): Relation {
  const cached = new CachedRows(statement);
  const isKnown = (node: PlanNode): boolean => node.op === 'cache' && cached.has(node.id);
  const inputsOf = (node: PlanNode): readonly PlanNode[] => (isKnown(node) ? [] : node.inputs);
  // An input that is elsewhere is the fault of the step that joins it in, so it is passed up to that step.
  const result = walkTree<PlanNode, Relation | undefined>(plan, inputsOf, (node, inputs) => {
    if (node.op === 'cache') return cached.use(node, inputs[0]);
    if (node.op === 'local') return undefined;
    if (node.op === 'source' && node.kind === 'array') {
      return asStep(stepTaking(node, plan), statement.dialect.name, () => readArray(node, statement));
    }
    if (node.op === 'source' && node.step === 'dateRange') {
      return asStep(stepTaking(node, plan), statement.dialect.name, () => readDateRange(node, statement));
    }
    if (node.inputs.length === 0) {
      const found = node.op === 'source' && node.kind === 'table' ? tableOf(node.source) : undefined;
      return found && readTable(found.table, found.types, statement);
    }
    if (inputs[0] === undefined) return undefined;
    return asStep(node.step, statement.dialect.name, () => {
      if (inputs.includes(undefined)) throw otherInputElsewhere();
      return translateStep(node, inputs as Relation[], statement);
    });
  });
  return asStep(plan.step, statement.dialect.name, () => {
    if (result === undefined) throw otherInputElsewhere();
    return result;
  });
}

/** The step that brings an array into a table's query. */
function stepTaking(array: PlanNode, plan: PlanNode): string {
  const takes = (node: PlanNode): boolean => node.inputs.slice(1).some((input) => chainOf(input)[0] === array);
  return (postOrder(plan).find(takes) ?? plan).step;
}

function otherInputElsewhere(): Refusal {
  return new Refusal(
    'its other input is not in this database, or has a local() of its own',
    "Use an array or a table of the same database, pass a short list to where(field, 'in', values)",
  );
}

function translateStep(node: PlanNode, inputs: readonly Relation[], statement: Statement): Relation {
  const [input, other] = inputs as [Relation, Relation];
  switch (node.op) {
    case 'filter':
      return filterRows(node, input, statement);
    // A filter in SQL does not throw, so one that was moved has already done all its work.
    case 'recheck':
      return input;
    // These two only save work. They come from an array that is sent to the database.
    case 'topOfEach':
      return input;
    case 'hashCrossJoin':
      return joinRows({ ...node, op: 'join', kind: 'cross', leftKeys: [], rightKeys: [] }, input, other, statement);
    case 'map':
    case 'select':
    case 'omit':
    case 'rename':
    case 'extend':
      return reshapeRows(node, input, statement);
    case 'flatMap':
      return flatMapRows(node, input, statement);
    case 'slice':
      return sliceRows(input, node, statement);
    case 'sort':
      return sortRows(input, node.keys, statement);
    case 'topK':
      return sliceRows(sortRows(input, node.keys, statement), node, statement);
    case 'reversed':
      return reverseRows(input, statement);
    case 'sample':
      return sampleRows(node, input, statement);
    case 'indexed':
      return indexRows(input, statement);
    case 'takeWhile':
    case 'dropWhile':
      return splitRows(input, node.op, node.predicate, statement);
    case 'zip':
      return zipRows(input, other, statement);
    case 'distinct':
      return distinctRows(input, node.keys, statement);
    case 'concat':
      return concatRows(inputs, statement);
    case 'intersect':
    case 'except':
      return compareRows(node.op, input, other, statement);
    case 'join':
      return joinRows(node, input, hasUniqueKeys(node, statement) ? { ...other, order: [] } : other, statement);
    case 'aggregate':
      return aggregateRows(node, input, statement);
    case 'asOfJoin':
      return asOfRows(node, input, other, statement);
    case 'lift':
      return liftRows(node, input, statement);
    case 'unpivot':
      return unpivotRows(node, input, statement);
    case 'rollup':
      return rollupRows(node, input, statement);
    case 'window':
      return windowRows(node, input, statement);
    // There is no default, so that the type checker asks where a new step belongs.
    case 'peek':
    case 'chunk':
    case 'sliding':
    case 'scan':
    case 'gather':
    case 'mapAsync':
    case 'tally':
    case 'keyFilter':
    case 'share':
    case 'parallel':
    case 'source':
    case 'range':
    case 'cache':
    case 'local':
    case 'collect':
    case 'size':
      throw new Refusal('SQL has no such step');
  }
}

function filterRows({ predicate }: NodeOf<'filter'>, relation: Relation, statement: Statement): Relation {
  const input = open(relation, statement);
  return { ...input, where: [...input.where, conditionFor(predicate, input.row, statement)] };
}
