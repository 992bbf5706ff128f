import { processSettings, type Settings } from '../backends/settings.js';
import { badArgument, readChoice, readOptions } from './arguments.js';

/** The settings of a query that has been given none. */
export const DEFAULT_SETTINGS: Settings = {};

const COMPILE_MODES = [true, false, 'auto'] as const;

/**
 * Changes the settings of the process. A query's own `options()` come first. With `compile: false` Quern never tries to
 * generate code, so a page's content security policy has nothing to report.
 * @example configure({ compile: false });
 */
export function configure(settings: { readonly compile?: boolean | 'auto' | undefined }): void {
  const { compile } = readOptions(settings, ['compile'], 'configure');
  processSettings.compile = readChoice(compile, COMPILE_MODES, 'configure', 'compile') ?? processSettings.compile;
}

/**
 * Checks the argument of `options()`.
 * @example readSettings({ optimize: false })
 */
export function readSettings(options: unknown): Settings {
  const { optimize, compile, signal } = readOptions(options, ['optimize', 'compile', 'signal'], 'options');
  if (signal !== undefined && !isSignal(signal)) {
    throw badArgument('options', 'signal', signal, 'Pass an AbortSignal, such as controller.signal.');
  }
  return {
    optimize: readChoice(optimize, [true, false], 'options', 'optimize'),
    compile: readChoice(compile, COMPILE_MODES, 'options', 'compile'),
    signals: signal === undefined ? undefined : [signal],
  };
}

/**
 * Puts two sets of settings together. Where they disagree the first wins, and the signals of both apply.
 * @example mergeSettings({ compile: false }, { compile: true, isAsync: true }) // compile: false, isAsync: true
 */
export function mergeSettings(first: Settings, second: Settings): Settings {
  if (second === DEFAULT_SETTINGS) return first;
  return {
    optimize: first.optimize ?? second.optimize,
    compile: first.compile ?? second.compile,
    signals:
      first.signals && second.signals
        ? Array.from(new Set(first.signals.concat(second.signals)))
        : (first.signals ?? second.signals),
    isAsync: first.isAsync || second.isAsync,
  };
}

/** By shape, so that a signal from another realm or a test environment is one too. */
function isSignal(value: unknown): value is AbortSignal {
  const signal = value as Partial<AbortSignal> | null;
  return typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function';
}
