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

const WRITE_THE_ORDER = 'Write the steps in the order that you want.';

export function showObstacle(obstacle: Obstacle, show: Show): ShownObstacle {
  const other = 'other' in obstacle && obstacle.other ? show(obstacle.other) : 'It';
  const writeItFirst = `If the rows ahead of ${other} are enough for it, write it before that step.`;
  switch (obstacle.kind) {
    case 'impure':
      return heldBy(obstacle.impurity, other);
    case 'impure-field':
      return heldBy(obstacle.impurity, `Nothing reads ${showName(obstacle.name)}, but it`);
    case 'changing':
      return showChanging(obstacle, show);
    case 'costly-after-sort':
      return costly(obstacle.call, `after ${other} it stops at the last row that is needed`);
    case 'costly-in-join':
      return costly(obstacle.call, `ahead of ${other} it would also run on the rows that the join drops`);
    case 'whole-row': {
      const { use } = obstacle;
      const where = use === undefined ? '' : ` in ${showCode(use)}`;
      return {
        reason: `It uses the whole row${where}, so it needs all that ${other} makes.`,
        fix: use === undefined ? writeItFirst : 'Read fields by name, and pass those on in place of the row.',
      };
    }
    case 'untraced':
      return {
        reason: `It reads what ${other} returns, which is not an object literal whose fields can be traced.`,
        fix: writeItFirst,
      };
    case 'repeats-work':
      return {
        reason: 'It already repeats much of the work of the steps that it has passed.',
        fix: 'If you can, use the fields that its own are computed from instead.',
      };
    case 'computed-field':
      return {
        reason: `It reads ${showName(obstacle.name)}, which ${other} computes.`,
        fix: 'If you can, use the fields that it is computed from instead.',
      };
    case 'doubtful-comparator':
      return {
        reason: `The comparator of ${other} may contradict itself, as on missing values, and then every row affects the order.`,
        fix: 'Order by keys with orderBy(), or write the filter before the sort.',
      };
    case 'may-be-guard':
      return {
        reason: `${other} comes first and cannot move, and it may be a guard that this one relies on.`,
        fix: 'If it is no guard, write this filter first, or as a where().',
      };
    case 'full-join':
      return {
        reason: 'A full join reports the rows that either side lacks, so neither side may lose any.',
        fix: 'If you mean to filter one side, do so before the join.',
      };
    case 'both-sides':
      return {
        reason: `It reads both sides of ${other}.`,
        fix: 'Put any part that reads one side in a filter of its own, ahead of this one.',
      };
    case 'keeps-unmatched':
      return {
        reason: `${other} keeps left rows without a match, and dropping right rows would make more of them.`,
        fix: 'If you want matched rows only, use join(), or a where() that rejects a missing value.',
      };
    case 'changes-nearest':
      return {
        reason: `With fewer right rows, ${other} would find another that is nearest.`,
        fix: 'If you want the nearest of the rows that pass, filter the right side before the join.',
      };
    case 'changes-subtotals':
      return {
        reason: `It may keep a subtotal of ${other}, which also counts the rows that it rejects.`,
        fix: 'If you want totals of only the rows that pass, put it before groupBy().',
      };
    case 'splits-groups':
      return {
        reason: `A function can tell apart values that ${other} takes as equal.`,
        fix: 'If it tests a key, write it as where(name, operator, value).',
      };
    case 'not-keys':
      return {
        reason: `It reads more than the keys of ${other}, or a key that a callback computes.`,
        fix: 'Test a named key in a where() of its own, and the fields of a computed key before grouping.',
      };
    case 'reused-rows':
      return {
        reason: 'The rows ahead of it would have to be held, and an iterator may reuse one object for all of them.',
        fix: 'Sort and limit before you map, or query an array.',
      };
    case 'needs-later-rows':
      return {
        reason: `It must hold every row, because ${showName(obstacle.name)} may depend on later rows of a partition.`,
        fix: 'If the first rows are enough for that column, compute it in a second window, after the filter.',
      };
    case 'comparator':
      return {
        reason: showObstacle(obstacle.inner, show).reason,
        fix: 'For a top-k, order by keys in place of the comparator.',
      };
  }
}

function heldBy(impurity: Impurity, subject: string): ShownObstacle {
  return {
    reason: `${subject} must see every row that it would as written: ${showImpurity(impurity)}.`,
    fix: 'Use a callback without effects there, or write the steps in the order that you want.',
  };
}

function costly(call: string | undefined, where: string): ShownObstacle {
  const work = call === undefined ? 'has a loop' : `calls ${showCode(call)}`;
  return {
    reason: `It ${work}, which may be costly, and ${where}.`,
    fix: 'If it is cheap, write it before that step.',
  };
}

function showChanging({ what, cause }: Obstacle & { kind: 'changing' }, show: Show): ShownObstacle {
  const inStep = cause?.node ? `of ${show(cause.node)}: ` : '';
  const because = cause === undefined ? 'of an effect' : inStep + showImpurity(cause.impurity);
  const changed = (subject: string, fix: string): ShownObstacle => ({
    reason: `${subject} could change in between, because ${because}.`,
    fix,
  });

  if (what === 'rows') {
    const isLoop = cause?.impurity.kind === 'loop';
    const fix = isLoop ? 'Loop over toArray(), or write the steps in the order that you want.' : WRITE_THE_ORDER;
    return changed('It would read its rows at another time, and they', fix);
  }
  if (what === 'bound values') {
    return changed('It is bound to an object or function that cannot be copied, and that', 'Bind plain data only.');
  }
  if ('variable' in what) {
    return changed(`It captures \`${what.variable}\`, which`, 'Hand the value over with where() or bind().');
  }
  const isIterator = cause?.impurity.kind === 'iterator';
  const fix = isIterator ? 'If the source changes nothing, pass it as from(pure(() => source)).' : WRITE_THE_ORDER;
  return changed(`What ${showCode(what.call)} reads`, fix);
}
