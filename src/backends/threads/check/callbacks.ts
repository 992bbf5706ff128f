import { types } from 'node:util';
import type { Callback } from '../../../../planner/expr/expr.js';
import { type Args, argument } from '../../../../planner/expr/param.js';
import { readCallback } from '../../../../planner/read/read-callback.js';
import type { Effect, Readable } from '../../../../planner/read/reading.js';
import { shorten } from '../../../../planner/show-value.js';
import { findFlaw } from '../transfer/plain-data.js';
import { pathOfStandard, STANDARD_GLOBALS } from '../transfer/standard-globals.js';
import { ownChangesOf } from './own-changes.js';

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
  const reading = readCallback(callback.source);
  if (!reading.readable) {
    if (pathOfStandard(argument(callback.fn, args))) return undefined;
    return { reason: `it cannot be read, because ${reading.reason}`, fix: IMPORT_IT };
  }

  const captured = reading.captures.filter((name) => !isAvailable(name, callback.source));
  const effect = shownEffect(callback, reading, STATE_PARAMETERS[role] ?? [], args);
  // Values from `bind` would not mend `total += n`, so the effect is the better thing to name.
  if (effect !== undefined) return { reason: `it is impure, in \`${effect}\``, fix: 'Use a pure callback' };
  return captured.length === 0 ? undefined : captureObstacle(captured, callback.source);
}

/** A worker defines esbuild's helper, and a function that is rebuilt from its text can still call itself. */
function isAvailable(name: string, source: string): boolean {
  const ownName = /^(?:async\s+)?function\b[\s*]*([\w$]+)/.exec(source)?.[1];
  return STANDARD_GLOBALS.has(name) || /^__name\d*$/.test(name) || name === ownName;
}

/** What vitest, esbuild and TypeScript turn a module's imports into. */
const IMPORT_OBJECT = /^(__vi\w*_import_\d+__|import_\w+|\w+_js_\d+)$/;

function captureObstacle(captured: readonly string[], source: string): Obstacle {
  const shown = captured.slice(0, 5).map((name) => {
    const imported = IMPORT_OBJECT.test(name) && new RegExp(`\\b${name}\\.([\\w$]+)`).exec(source)?.[1];
    return imported ? `the import \`${imported}\`` : `\`${name}\``;
  });
  return {
    reason: `it captures ${shown.join(', ')}`,
    fix:
      'Pass data with bind(values, (row, values) => ...), ' +
      'or export the callback from a module and use imported(url, name)',
  };
}

const CLOCK_OR_DICE = /(?<![\w$.])(Math\s*\.\s*random|Date\s*\.\s*now)\b/;

function shownEffect(callback: Callback, reading: Readable, state: readonly number[], args: Args): string | undefined {
  const unsteady = CLOCK_OR_DICE.exec(callback.source);
  if (unsteady && reading.captures.includes(unsteady[0].slice(0, 4))) return unsteady[0];
  const effect = reading.effects.find(
    (found) =>
      showsOutside(found, reading, state) &&
      !ownChangesOf(callback.source).has(found.text) &&
      !matchesBoundRegex(found, callback, args),
  );
  return effect && shorten(effect.text.replace(/\s+/g, ' '), 50);
}

/**
 * The planner takes any call that it cannot see into as impure. Here every captured name is refused anyway, so what is
 * left to call is the standard library, and most of those signs are harmless.
 */
function showsOutside(
  { kind, text, targets, callee }: Effect,
  { captures }: Readable,
  state: readonly number[],
): boolean {
  if (kind === 'coverage-counter') return false;
  if (kind === 'calls-without-row' || kind === 'discards-result') {
    if (callee === 'Date') return !/^new\s+Date\s*\(\s*[^\s)]/.test(text);
    return callee?.startsWith('console.') ?? /^(random|now)\s*\(\s*\)$/.test(text);
  }
  // An object may be reachable from a global only because that made it, as `Array.from` does.
  const root = /^(?:delete\s+|\+\+|--)?\s*([\w$]+)/.exec(text)?.[1] ?? '';
  if (targets.includes('outer') && captures.includes(root) && (kind === 'assigns' || !STANDARD_GLOBALS.has(root))) {
    return true;
  }
  const parameters = targets.filter((target) => target !== 'outer');
  return parameters.length > 0 && !parameters.some((parameter) => state.includes(parameter));
}

/** `pattern.test(text)` changes its regex only if that has the `g` or `y` flag. */
function matchesBoundRegex({ kind, text }: Effect, { bound }: Callback, args: Args): boolean {
  if (kind !== 'mutates' || bound === undefined || !/^[\w$.?]+\.(test|exec)\(/.test(text)) return false;
  const keepsPosition = (value: object) => (types.isRegExp(value) && /[gy]/.test(value.flags) ? 'state' : undefined);
  return findFlaw(argument(bound, args), keepsPosition) === undefined;
}
