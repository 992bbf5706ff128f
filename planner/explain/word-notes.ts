import type { Args } from '../expr/param.js';
import type { Notes } from '../optimize.js';
import type { PlanNode } from '../plan/node.js';
import type { Obstacle } from '../rules/notes.js';
import { describeCall } from './describe.js';
import { withTestedFix } from './follow-fix.js';
import type { WordedNotes } from './report.js';
import { showChange } from './show-change.js';
import { showObstacle } from './show-obstacle.js';

/** Testing a fix applies its rule again, several times, so only this many are tested. */
const MAX_TESTED_FIXES = 20;

export function wordNotes(notes: Notes, args: Args): WordedNotes {
  const show = (node: PlanNode): string => describeCall(node, args);
  const word = (obstacle: Obstacle) => showObstacle(obstacle, show);
  return {
    rewrites: notes.changes.map(({ rule, change }) => ({
      rule: rule.name,
      description: showChange(change, show, args),
    })),
    blocked: notes.attempts.map((attempt, position) => {
      const isTested = attempt.obstacle.unproven !== undefined && position < MAX_TESTED_FIXES;
      const { reason, fix } = isTested ? withTestedFix(attempt, word) : word(attempt.obstacle);
      return { rule: attempt.rule.name, step: show(attempt.blocked), reason, fix };
    }),
  };
}
