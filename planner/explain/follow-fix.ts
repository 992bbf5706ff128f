import type { CallbackText } from '../expr/expr.js';
import type { Attempt } from '../optimize.js';
import { effectsOf } from '../plan/effects.js';
import type { PlanNode } from '../plan/node.js';
import { vouchFor } from '../plan/vouch.js';
import type { Obstacle } from '../rules/notes.js';
import { showCallbackSource } from './show-expr.js';
import { showInWords } from './show-list.js';
import type { ShownObstacle } from './show-obstacle.js';

const MAX_CALLBACKS = 5;

/**
 * Tests the advice to use `pure` before giving it. It tries the rule again as if the callback were wrapped, and goes on
 * with each further callback that blocks the rule. So the advice names every callback that must be wrapped, and is not
 * given where wrapping would not be enough.
 */
export function withTestedFix(attempt: Attempt, show: (obstacle: Obstacle) => ShownObstacle): ShownObstacle {
  const wrapped: CallbackText[] = [];
  let obstacle: Obstacle | undefined = attempt.obstacle;
  while (obstacle?.unproven !== undefined && wrapped.length < MAX_CALLBACKS) {
    wrapped.push(obstacle.unproven);
    obstacle = obstacleAfterWrapping(wrapped, attempt);
  }

  const names = showInWords(wrapped, (callback) => `\`${showCallbackSource(callback)}\``);
  const [has, it] = wrapped.length === 1 ? ['has', 'it'] : ['have', 'each'];
  const orPlugin = wrapped.every(couldPluginProve)
    ? ' Or build with quern/plugin, which checks your own functions for you.'
    : '';
  const wrap = `${names} ${has} no side effects, wrap ${it} in pure().${orPlugin}`;
  const { reason } = show(attempt.obstacle);
  if (obstacle === undefined) return { reason, fix: `If ${wrap}` };
  const second = show(obstacle);
  return {
    reason: `${reason} There is a second cause. ${second.reason}`,
    fix: `${second.fix} If it is still blocked and ${wrap}`,
  };
}

/** The plugin follows a name, and not a method of a row. */
function couldPluginProve({ reading, hasClosure }: CallbackText): boolean {
  if (reading === undefined) return true;
  return !hasClosure && reading.readable && reading.effects.every(({ path }) => path !== undefined);
}

function obstacleAfterWrapping(wrapped: readonly CallbackText[], attempt: Attempt): Obstacle | undefined {
  const wrap = (plan: PlanNode): PlanNode =>
    vouchFor(plan, ({ source }) => wrapped.some((callback) => callback.source === source), 'pure');
  let found: Obstacle | undefined;
  attempt.rule.apply(wrap(attempt.node), {
    ...attempt.context,
    effects: effectsOf(wrap(attempt.written)),
    rewrote: () => {},
    blocked: (_node, obstacle) => {
      found ??= obstacle;
    },
  });
  return found;
}
