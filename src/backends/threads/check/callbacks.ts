import { types } from 'node:util';
import { showCode } from '../../../../planner/explain/show-impurity.js';
import type { Callback } from '../../../../planner/expr/expr.js';
import { readingOf } from '../../../../planner/expr/expr.js';
import { effectsOfCallback } from '../../../../planner/expr/impurity.js';
import { type Args, argument } from '../../../../planner/expr/param.js';
import type { Effect, Readable } from '../../../../planner/read/reading.js';
import { STANDARD_GLOBALS } from '../../../../planner/standard-library.js';
import { findFlaw } from '../transfer/plain-data.js';
import { pathOfGlobal } from '../transfer/standard-globals.js';

/** Why something cannot go to a worker, as a clause, and what to do instead of using `local()`, as an order. */
export interface Obstacle {
  readonly reason: string;
  readonly fix: string;
}

const IMPORT_IT = 'Export it from a module and use imported(url, name)';

/** By a callback's role, the parameters that are a fold's own state, which it may change. */
const STATE_PARAMETERS: Readonly<Record<string, readonly number[]>> = {
  reducer: [0],
  add: [0],
  merge: [0, 1],
  finish: [0],
  advance: [0],
  done: [0],
};

/**
 * What keeps a callback from being rebuilt on another thread with the same meaning, if anything does.
 * @example obstacleOf(callback, 'callback', args)?.reason // 'it captures `min`'
 */
export function obstacleOf(callback: Callback, role: string, args: Args): Obstacle | undefined {
  if (callback.markedImpure) return { reason: 'it is marked impure', fix: 'Use a pure callback' };
  if (callback.imported) return undefined;

  const effects = effectsOfCallback(callback);
  if (typeof effects === 'string') {
    if (pathOfGlobal(argument(callback.fn, args))) return undefined;
    return { reason: `it cannot be read, because ${effects}`, fix: IMPORT_IT };
  }

  // Values from `bind` would not mend `total += n`, so the effect is the better thing to name.
  const effect = effects.find((found) => showsOutside(found, STATE_PARAMETERS[role] ?? [], callback, args));
  if (effect !== undefined) {
    const reason = callback.builtin
      ? 'it is a native or bound function that has an effect'
      : `it is impure, in ${showCode(effect.text)}`;
    return { reason, fix: 'Use a pure callback' };
  }
  const reading = readingOf(callback);
  return reading.readable ? captureObstacle(reading) : undefined;
}

/** What vitest, esbuild and TypeScript turn a module's imports into. */
const IMPORT_OBJECT = /^(__vi\w*_import_\d+__|import_\w+|\w+_js_\d+)$/;

function captureObstacle({ capturedPaths, name: ownName }: Readable): Obstacle | undefined {
  // A function that is rebuilt from its text can still call itself.
  const captured = capturedPaths.filter(([name = '']) => !STANDARD_GLOBALS.has(name) && name !== ownName);
  if (captured.length === 0) return undefined;
  const shown = captured.map(([name = '', member]) =>
    IMPORT_OBJECT.test(name) && member !== undefined ? `the import \`${member}\`` : `\`${name}\``,
  );
  return {
    reason: `it captures ${[...new Set(shown)].slice(0, 5).join(', ')}`,
    fix:
      'Pass data with bind(values, (row, values) => ...), ' +
      'or export the callback from a module and use imported(url, name)',
  };
}

/**
 * Whether running on a worker would lose an effect, or change its outcome. An error comes back in its place. A call that
 * cannot be seen is harmless too: captured names are refused and rows are plain data, so it is of the standard library.
 */
function showsOutside(effect: Effect, state: readonly number[], callback: Callback, args: Args): boolean {
  switch (effect.kind) {
    case 'assigns':
    case 'varies':
    case 'prints':
    case 'construct':
      return true;
    case 'throws':
    case 'waits':
    case 'discards':
      return false;
    case 'matches':
      return !hasOnlyStatelessRegexes(callback, args) && changesParameter(effect, state);
    case 'mutates':
      return effect.path !== undefined || changesParameter(effect, state);
    case 'calls':
      return changesParameter(effect, state);
  }
}

function changesParameter({ targets = [], isLikelyOwn }: Effect, state: readonly number[]): boolean {
  const parameters = targets.filter((target) => target !== 'outer');
  return !isLikelyOwn && parameters.length > 0 && !parameters.some((parameter) => state.includes(parameter));
}

/** `pattern.test(text)` changes its regex only if that has the `g` or `y` flag. */
function hasOnlyStatelessRegexes({ bound }: Callback, args: Args): boolean {
  const keepsPosition = (value: object): string | undefined =>
    types.isRegExp(value) && (value.global || value.sticky) ? 'state' : undefined;
  return bound !== undefined && findFlaw(argument(bound, args), keepsPosition) === undefined;
}
