import { processSettings, type Settings } from '../backends/settings.js';
import { badArgument, readChoice, readOptions } from './arguments.js';

const COMPILE_MODES = [true, false, 'auto'] as const;

/**
 * Changes the settings of the process. A query's own `options()` come first. With `compile: false` Quern never tries to
 * generate code, so a page's content security policy has nothing to report. With `assumePure: true` the planner takes
 * every call that it cannot see into to have no effects.
 * @example configure({ compile: false });
 */
export function configure(settings: {
  readonly compile?: boolean | 'auto' | undefined;
  readonly assumePure?: boolean | undefined;
}): void {
  const given = readOptions(settings, ['compile', 'assumePure'], 'configure');
  const compile = readChoice(given.compile, COMPILE_MODES, 'configure', 'compile');
  const assumePure = readChoice(given.assumePure, [true, false], 'configure', 'assumePure');
  processSettings.compile = compile ?? processSettings.compile;
  processSettings.assumePure = assumePure ?? processSettings.assumePure;
}

/** Checks the argument of `options()`. */
export function readSettings(options: unknown): Settings {
  const known = ['optimize', 'compile', 'signal', 'assumePure'];
  const { optimize, compile, signal, assumePure } = readOptions(options, known, 'options');
  if (signal !== undefined && !isSignal(signal)) {
    throw badArgument('options', 'signal', signal, 'Pass an AbortSignal, such as controller.signal.');
  }
  return {
    optimize: readChoice(optimize, [true, false], 'options', 'optimize'),
    compile: readChoice(compile, COMPILE_MODES, 'options', 'compile'),
    assumePure: readChoice(assumePure, [true, false], 'options', 'assumePure'),
    signals: signal === undefined ? undefined : [signal],
  };
}

/** Puts two sets of settings together. Where they disagree the first wins, and the signals of both apply. */
export function mergeSettings(first: Settings, second: Settings): Settings {
  if (first === second) return first;
  return {
    optimize: first.optimize ?? second.optimize,
    compile: first.compile ?? second.compile,
    assumePure: first.assumePure ?? second.assumePure,
    signals:
      first.signals && second.signals
        ? Array.from(new Set(first.signals.concat(second.signals)))
        : (first.signals ?? second.signals),
    isAsync: first.isAsync || second.isAsync,
    read: first.read ?? second.read,
  };
}

/** The settings of a query that takes another as an input. That one's author vouched for its own callbacks only. */
export function withSettingsOfInput(own: Settings, input: Settings): Settings {
  const merged = mergeSettings(own, input);
  return input.assumePure === undefined ? merged : { ...merged, assumePure: input.assumePure && own.assumePure };
}

/** By shape, so that a signal from another realm or a test environment is one too. */
function isSignal(value: unknown): value is AbortSignal {
  const signal = value as Partial<AbortSignal> | null;
  return typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function';
}
