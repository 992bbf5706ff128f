import { type Effect, isUnseen } from '../read/reading.js';
import { standardFunction } from '../standard-library.js';
import type { CallbackText } from './expr.js';
import { readingOf } from './expr.js';

/**
 * What some code may change, from the least to the most. `variables` are what callbacks capture. Any object may be one
 * that rows hold too, even the list in `list.push(r)`, so a change to one counts as `rows`.
 */
export type Changes = 'nothing' | 'variables' | 'rows';

/** Why some code must run just as it is written, or why other code must not be moved around it. */
export type Impurity = { readonly changes: Changes } & (
  | { readonly kind: 'effect'; readonly effect: Effect; readonly callback: CallbackText }
  | { readonly kind: 'unreadable'; readonly reason: string; readonly callback: CallbackText }
  | { readonly kind: 'marked' }
  /** A step such as `forEach`. `inner` is what its callback does. */
  | { readonly kind: 'step'; readonly step: string; readonly inner?: Impurity | undefined }
  /** The code inside a user's iterator. */
  | { readonly kind: 'iterator' }
  /** The body of a loop over the query. */
  | { readonly kind: 'loop' }
  /** Whatever else the program does while an async run waits. */
  | { readonly kind: 'wait' }
);

const CHANGES_OF: Readonly<Record<Effect['kind'], Changes>> = {
  throws: 'nothing',
  varies: 'nothing',
  prints: 'nothing',
  assigns: 'variables',
  matches: 'variables',
  mutates: 'rows',
  calls: 'rows',
  discards: 'rows',
  waits: 'rows',
  construct: 'rows',
};

const STRENGTHS: readonly Changes[] = ['nothing', 'variables', 'rows'];

/** The one judgement of a callback. It has no impurity if it is proven, or if all that is not proven is vouched for. */
export function impuritiesOf(callback: CallbackText): Impurity[] {
  if (callback.markedImpure) return [{ kind: 'marked', changes: 'rows' }];
  const effects = effectsOfCallback(callback);
  if (typeof effects === 'string') {
    // Unreadable source may hide a plain side effect, so `assumePure` does not cover it. Only `pure` on this callback
    // does.
    return callback.vouched === 'pure' ? [] : [{ kind: 'unreadable', reason: effects, callback, changes: 'rows' }];
  }
  return effects
    .filter((effect) => !(callback.vouched && isUnseen(effect)))
    .map((effect) => ({ kind: 'effect', effect, callback, changes: CHANGES_OF[effect.kind] }));
}

/** A callback's effects, whatever its author says of them, or why they cannot be known. */
export function effectsOfCallback(callback: CallbackText): readonly Effect[] | string {
  const { builtin, imported } = callback;
  if (imported) return 'it is imported';
  if (builtin === undefined) {
    const reading = readingOf(callback);
    return reading.readable ? reading.effects : reading.reason;
  }
  const effect = builtin === 'Date' ? 'varies' : standardFunction(builtin)?.effect;
  if (effect === undefined) return [];
  return [effect === 'changes' ? { kind: 'mutates', text: builtin, targets: [0] } : { kind: effect, text: builtin }];
}

/** The callback that `pure` would free of an impurity, if it would. */
export function callbackToVouchFor(impurity: Impurity): CallbackText | undefined {
  if (impurity.kind === 'unreadable') return impurity.callback;
  return impurity.kind === 'effect' && isUnseen(impurity.effect) ? impurity.callback : undefined;
}

/**
 * The impurity to report. One that `pure` cannot remove comes first, so that the user is not told to add `pure` in
 * vain.
 */
export function mostStubborn(impurities: readonly Impurity[]): Impurity | undefined {
  return impurities.find((impurity) => callbackToVouchFor(impurity) === undefined) ?? impurities[0];
}

/** The impurity that changes the most, if any changes something. */
export function mostChanging(impurities: readonly Impurity[]): Impurity | undefined {
  const changes = impurities.reduce<Changes>((most, each) => strongerOf(most, each.changes), 'nothing');
  return changes === 'nothing' ? undefined : mostStubborn(impurities.filter((each) => each.changes === changes));
}

function strongerOf(a: Changes, b: Changes): Changes {
  return STRENGTHS.indexOf(a) >= STRENGTHS.indexOf(b) ? a : b;
}
