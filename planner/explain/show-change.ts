import { type Args, argument } from '../expr/param.js';
import type { PlanNode } from '../plan/node.js';
import type { Change } from '../rules/notes.js';
import { showName } from '../show-value.js';
import { showCondition } from './show-condition.js';
import { showInWords } from './show-list.js';

/** What a rule did, as a sentence. */
export function showChange(change: Change, show: (node: PlanNode) => string, args: Args): string {
  const step = show(change.node);
  const other = 'other' in change ? show(change.other) : '';
  switch (change.kind) {
    case 'always-true':
      return `${step} is dropped, because every row passes it.`;
    case 'never-true':
      return `${step} is false for every row, so nothing is read.`;
    case 'contradicted':
      return `${step} contradicts itself or a condition just before it, so nothing is read.`;
    case 'carried':
      return `${step} tests a join key, so the other side gets ${show(change.result)}.`;
    case 'left-keys-passed':
      return `${step} reads its left side first, which looks smaller, and filters the right side by those keys.`;
    case 'right-keys-passed':
      return `${step} filters its left side early, by the keys of the right side${change.onlyIntegers ? ', but only if they are integers' : ''}.`;
    case 'below-map':
      return `${step} runs before ${other}, which now sees only the rows that pass.`;
    case 'below-sort':
      return `${step} runs before ${other}, which now holds only the rows that pass.`;
    case 'below-keys':
      return `${step} tests only keys, so it runs before ${other}.`;
    case 'filter-into-concat':
      return `${step} runs on each input of the concat.`;
    case 'join-made-inner':
      return `${step} is an inner join, because ${other} rejects rows without a match.`;
    case 'into-left':
      return `${step} reads only the left side of ${other}, so it runs there.`;
    case 'into-right':
      return `${step} reads only the right side of ${other}, so it runs there.`;
    case 'split':
      return `${step} is split into its ${change.parts} parts, so that each can move alone.`;
    case 'parts-copied':
      return `The parts of ${step} that use no outer variable are also tested before it.`;
    case 'overtook':
      return `${step} runs before ${other}, which cannot move.`;
    case 'before-search':
      return `${step} runs before ${other}, which is slower.`;
    case 'total-counted':
      return `The total is counted before ${step}, so only the rows up to the end of the page need sorting.`;
    case 'step-dropped':
      return `${step} is dropped, because nothing reads its rows.`;
    case 'sort-dropped':
      return `${step} is dropped, because the result is the same in any order.`;
    case 'fields-dropped':
      return `${step} leaves out ${showInWords(change.names, showName)}, which nothing reads.`;
    case 'slices-fused':
      return `${showInWords(change.slices, show)} become ${step}.`;
    case 'slice-below-map':
      return `${step} runs before ${other}, which sees only the rows that are kept.`;
    case 'limit-into-concat':
      return `${step} is also applied to each input of the concat.`;
    case 'top-k':
      return `${step} and ${other} become ${show(change.result)}, with no full sort.`;
    case 'top-of-partitions':
      return `${other} needs only the first rows of a partition, so ${show(change.result)} keeps just those for ${step}.`;
    case 'cross-join-hashed':
      return `A filter requires equal values on both sides of ${step}, so the pairs are found by hashing.`;
    case 'implied':
      return `${step} implies ${show(change.result)} for one side of ${other}, so that is tested before the join.`;
    case 'shared':
      return `${step} is in the query more than once, with the same input, so it is computed once.`;
    case 'cache-dropped':
      return `${step} is dropped, because the query uses its rows only once.`;
    case 'map-deferred':
      return `${step} runs after ${other}, on the rows that are left.`;
    case 'slice-into-source':
      return `${step} is applied by index in ${other}, so no other row is read.`;
    case 'counted':
      return `The rows of ${step} are counted from its length, without a scan.`;
    case 'limit-handed':
      return `${other} is told how many rows ${step} needs.`;
    case 'condition-handed': {
      const then = change.isExact ? 'and applies it exactly' : `and ${step} checks its rows`;
      return `${other} is handed ${showCondition(argument(change.condition, args))}, ${then}.`;
    }
    case 'index-used':
      return `The rows for ${step} are found by the index on ${showInWords(change.names, showName)}.`;
    case 'joined-by-index':
      return `${step} looks its keys up in the index on ${showInWords(change.names, showName)}.`;
    case 'columns-kept': {
      const needed = change.names.length === 0 ? 'no column' : `only ${showInWords(change.names, showName)}`;
      return `The steps after ${step} read ${needed}.`;
    }
  }
}
