import { types } from 'node:util';
import { showCode } from '../../../../planner/explain/show-impurity.js';
import type { Callback } from '../../../../planner/expr/expr.js';
import { readingOf } from '../../../../planner/expr/expr.js';
import { effectsOfCallback } from '../../../../planner/expr/impurity.js';
import { type Args, argument } from '../../../../planner/expr/param.js';
import type { Effect, Readable } from '../../../../planner/read/reading.js';
import { STANDARD_GLOBALS } from '../../../../planner/standard-library.js';
import { Closure } from '../../../closures/closure.js';
import { isObject } from '../../../values/kinds.js';
import { clauseAbout, type PackedClosure, packClosure, Unpackable } from '../transfer/pack-closure.js';
import { findFlaw } from '../transfer/plain-data.js';
import { pathOfGlobal } from '../transfer/standard-globals.js';
import { differsOnWorker, type ReachableObjects } from './effects.js';

/** Why something cannot go to a worker, as a clause, and what to do instead of using `local()`, as an order. */
export interface WorkerObstacle {
  readonly reason: string;
  readonly fix: string;
}

const USE_PURE = 'Use a pure callback';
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

/** What keeps a callback from being rebuilt on another thread with the same meaning, if anything does. */
export function obstacleOf(callback: Callback, role: string, args: Args): WorkerObstacle | undefined {
  if (callback.markedImpure) return { reason: 'it is marked impure', fix: USE_PURE };
  if (callback.imported) return undefined;

  const effects = effectsOfCallback(callback);
  if (typeof effects === 'string') {
    if (pathOfGlobal(argument(callback.fn, args))) return undefined;
    return { reason: `it cannot be read, because ${effects}`, fix: IMPORT_IT };
  }

  const state = STATE_PARAMETERS[role] ?? [];
  const bound = callback.bound && argument(callback.bound, args);
  const closure = callback.hasClosure && Closure.of(argument(callback.fn, args));
  if (closure) return closureObstacle(closure, state, bound);

  // Values from `bind` would not mend `total += n`, so the effect is the better thing to name.
  const hasOnlyStatelessRegexes = (): boolean => bound !== undefined && !hasStatefulRegex(bound);
  const hasStickyRegex = (): boolean => hasStatefulRegex(bound, /y/);
  const effect = effects.find((found) =>
    differsOnWorker(found, { state, hasCapturedObjects: false, hasOnlyStatelessRegexes, hasStickyRegex }),
  );
  if (effect !== undefined) {
    const reason = callback.builtin
      ? 'it is a native or bound function that has an effect'
      : `it is impure, in ${showCode(effect.text)}`;
    return { reason, fix: USE_PURE };
  }
  const reading = readingOf(callback);
  return reading.readable ? captureObstacle(reading) : undefined;
}

function closureObstacle(callback: Closure, state: readonly number[], bound: unknown): WorkerObstacle | undefined {
  let packed: PackedClosure;
  try {
    packed = packClosure(callback);
  } catch (error) {
    if (!(error instanceof Unpackable)) throw error;
    // As without the plugin, an effect is the better thing to name.
    const own = effectObstacle(callback, [], { state, hasCapturedObjects: false, hasOnlyStatelessRegexes: () => true });
    const fix =
      error.kind === 'data' ? 'Capture plain data' : 'Export the callback from a module and use imported(url, name)';
    return own ?? { reason: error.message, fix };
  }

  const data = packed.data.map(({ value }) => value);
  const hasCapturedObjects = data.some(isObject);
  const hasOnlyStatelessRegexes = (): boolean => !hasStatefulRegex([bound, data]);
  const hasStickyRegex = (): boolean => hasStatefulRegex([bound, data], /y/);
  for (const { closure, helpers } of packed.functions) {
    const reachable = {
      state: helpers.length === 0 ? state : [],
      hasCapturedObjects,
      hasOnlyStatelessRegexes,
      hasStickyRegex,
    };
    const obstacle = effectObstacle(closure, helpers, reachable);
    if (obstacle !== undefined) return obstacle;
  }
  return undefined;
}

function effectObstacle(
  closure: Closure,
  helpers: readonly string[],
  reachable: ReachableObjects,
): WorkerObstacle | undefined {
  const { reading } = closure.site;
  // A helper that is named like a method of Set is checked by its own source.
  const callsHelper = ({ kind, path }: Effect): boolean =>
    kind === 'calls' && path !== undefined && Closure.of(closure.at(path)?.value) !== undefined;
  const effects = reading.readable ? reading.effects : [];
  const effect = effects.find((found) => differsOnWorker(found, reachable) && !callsHelper(found));
  return effect && { reason: clauseAbout(helpers, `is impure, in ${showCode(effect.text)}`), fix: USE_PURE };
}

/** What vitest, esbuild and TypeScript turn a module's imports into. */
const IMPORT_OBJECT = /^(__vi\w*_import_\d+__|import_\w+|\w+_js_\d+)$/;

function captureObstacle({ capturedPaths, name: ownName }: Readable): WorkerObstacle | undefined {
  // A function that is rebuilt from its text can still call itself.
  const captured = capturedPaths.filter(([name = '']) => !STANDARD_GLOBALS.has(name) && name !== ownName);
  if (captured.length === 0) return undefined;
  const shown = captured.map(([name = '', member]) =>
    IMPORT_OBJECT.test(name) && member !== undefined ? `the import \`${member}\`` : `\`${name}\``,
  );
  return {
    reason: `it captures ${[...new Set(shown)].slice(0, 5).join(', ')}`,
    fix:
      'Build with quern/plugin, pass data with bind(values, (row, values) => ...), ' +
      'or export the callback from a module and use imported(url, name)',
  };
}

function hasStatefulRegex(data: unknown, flags = /[gy]/): boolean {
  const keepsPosition = (value: object): string | undefined =>
    types.isRegExp(value) && flags.test(value.flags) ? 'state' : undefined;
  return findFlaw(data, keepsPosition) !== undefined;
}
