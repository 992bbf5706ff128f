import type { Impurity } from '../expr/impurity.js';
import type { PlanNode } from '../plan/node.js';
import type { Obstacle } from '../rules/notes.js';
import { showName } from '../show-value.js';
import { showCode, showImpurity } from './show-impurity.js';

/** Why a rewrite cannot be made, and what the user could change. Both are sentences. */
export interface ShownObstacle {
  readonly reason: string;
  readonly fix: string;
}

type Show = (node: PlanNode) => string;

const WRITE_THE_ORDER = 'Write the steps in the order in which they should run.';

export function showObstacle(obstacle: Obstacle, show: Show): ShownObstacle {
  const other = 'other' in obstacle && obstacle.other ? show(obstacle.other) : 'It';
  const writeItFirst = `If it can work on the input of ${other}, write it before that step.`;
  switch (obstacle.kind) {
    case 'impure':
      return heldBy(obstacle.impurity, other);
    case 'impure-field':
      return heldBy(obstacle.impurity, `Nothing reads ${showName(obstacle.name)}, but it`);
    case 'changing':
      return showChanging(obstacle, show);
    case 'costly-after-sort':
      return costly(obstacle.call, `before ${other} it would run on every row, not just until there are enough`);
    case 'costly-in-join':
      return costly(obstacle.call, `before ${other} it would also run on the rows that the join drops`);
    case 'whole-row': {
      const { use } = obstacle;
      const where = use === undefined ? '' : ` in ${showCode(use)}`;
      return {
        reason: `It uses the whole row${where}, so it may need any field that ${other} returns.`,
        fix:
          use === undefined ? writeItFirst : 'Pass the fields that it needs instead of the row, as in check(row.age).',
      };
    }
    case 'untraced':
      return {
        reason: `It reads what ${other} returns, which is not a simple object literal, so the planner cannot tell where its fields come from.`,
        fix: writeItFirst,
      };
    case 'repeats-work':
      return {
        reason: 'To move further, it would have to repeat too many of the expressions that compute its fields.',
        fix: 'If you can, use the original fields instead of the computed ones.',
      };
    case 'computed-field':
      return {
        reason: `It reads ${showName(obstacle.name)}, which ${other} computes.`,
        fix: `If you can, use the fields that ${showName(obstacle.name)} is computed from instead.`,
      };
    case 'doubtful-comparator':
      return {
        reason: `The comparator of ${other} may be inconsistent, as on ties or missing values, so dropping rows first could reorder the rest.`,
        fix: 'Order by keys with orderBy(), or write the filter before the sort.',
      };
    case 'may-be-guard':
      return {
        reason: `${other} comes first and cannot move, and this filter may rely on it, as on a null check.`,
        fix: 'If it does not, write this filter first, or as a where().',
      };
    case 'full-join':
      return {
        reason: 'A full join keeps unmatched rows, and filtering either side first would make more of them.',
        fix: 'If you mean to filter one side, do so before the join.',
      };
    case 'both-sides':
      return {
        reason: `It reads both sides of ${other}.`,
        fix: 'If a part of it reads only one side, put that part in its own filter, before this one.',
      };
    case 'keeps-unmatched':
      return {
        reason: `${other} keeps left rows without a match, and dropping right rows would make more of them.`,
        fix: 'If you want matched rows only, use join(), or a where() that rejects a missing value.',
      };
    case 'changes-nearest':
      return {
        reason: `If the right side were filtered first, ${other} could pick a different row as the nearest.`,
        fix: 'If you want the nearest of the rows that pass, filter the right side before the join.',
      };
    case 'changes-subtotals':
      return {
        reason: `It may keep a subtotal of ${other}, and filtering first would change that subtotal.`,
        fix: 'If you want totals of only the rows that pass, put it before groupBy().',
      };
    case 'splits-groups':
      return {
        reason: `A callback can tell apart values that ${other} treats as equal, such as two Date objects for the same time.`,
        fix: 'If it tests a key, write it as where(name, operator, value).',
      };
    case 'not-keys':
      return {
        reason: `It reads a field that is not a key of ${other}, or a key that a callback computes.`,
        fix: 'Test a key in a separate where(). For a computed key, test the fields that it comes from, before grouping.',
      };
    case 'reused-rows':
      return {
        reason:
          'To run it after the top-k, its input rows would have to be kept, and an iterator may reuse one object for all of them.',
        fix: 'Sort and limit before you map, or query an array.',
      };
    case 'needs-later-rows':
      return {
        reason: `It must hold every row, because ${showName(obstacle.name)} may depend on later rows of a partition.`,
        fix: 'If that column needs only the rows that pass the filter, compute it in a second window, after the filter.',
      };
    case 'comparator':
      return {
        reason: showObstacle(obstacle.inner, show).reason,
        fix: 'To avoid the full sort, use orderBy() with keys instead of a comparator.',
      };
  }
}

function heldBy(impurity: Impurity, subject: string): ShownObstacle {
  return {
    reason: `${subject} may have side effects, so it runs as written: ${showImpurity(impurity)}.`,
    fix: 'Use a callback without side effects there, or write the steps in the order in which they should run.',
  };
}

function costly(call: string | undefined, where: string): ShownObstacle {
  const work = call === undefined ? 'has a loop' : `calls ${showCode(call)}`;
  return {
    reason: `It ${work}, which may be slow, and ${where}.`,
    fix: 'If it is fast, write it before that step.',
  };
}

function showChanging({ what, cause }: Obstacle & { kind: 'changing' }, show: Show): ShownObstacle {
  const inStep = cause?.node ? `of ${show(cause.node)}: ` : '';
  const because = cause === undefined ? 'of a side effect' : inStep + showImpurity(cause.impurity);
  const changed = (subject: string, fix: string): ShownObstacle => ({
    reason: `If it moved, it would run at a different time, and ${subject} could change in between, because ${because}.`,
    fix,
  });

  if (what === 'rows') {
    const isLoop = cause?.impurity.kind === 'loop';
    const fix = isLoop
      ? 'Loop over toArray(), or write the steps in the order in which they should run.'
      : WRITE_THE_ORDER;
    return changed(cause?.impurity.changes === 'variables' ? 'a getter of its rows' : 'its rows', fix);
  }
  if (what === 'bound values') {
    return changed('an object or function that bind() cannot copy', 'Pass only plain data to bind().');
  }
  if ('variable' in what) {
    return changed(`the variable \`${what.variable}\``, 'Pass the value to where() or bind(), which copy it.');
  }
  const isIterator = cause?.impurity.kind === 'iterator';
  const fix = isIterator ? 'If the source has no side effects, pass it as from(pure(() => source)).' : WRITE_THE_ORDER;
  return changed(`what ${showCode(what.call)} reads`, fix);
}
