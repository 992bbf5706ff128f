import type { CallbackText } from '../expr/expr.js';
import { type Impurity, impuritiesOf, mostChanging } from '../expr/impurity.js';
import { NO_USAGE, type Usage, usageOfCallback, usageOfImpurities } from '../expr/usage.js';
import type { NodeOf } from './node.js';

const ITERATOR: Impurity = { kind: 'iterator', changes: 'variables' };

/**
 * What reading a source does. The callbacks that Quern's own sources are given count as steps. A user's iterator is code
 * that cannot be seen. It may be read less than as written, and is taken to leave alone the rows that it has given.
 */
export function usageOfSource({ kind, makers, opener, vouched }: NodeOf<'source'>): Usage {
  if (makers !== undefined) return usageOfImpurities(makers.flatMap(impuritiesOfMaker));
  if (kind === 'array' || kind === 'store' || kind === 'external' || kind === 'table') return NO_USAGE;

  const visible = opener === undefined ? [] : impuritiesOf(opener).filter(showsChangeToObjects);
  const changer = mostChanging(visible) ?? (vouched || opener?.vouched ? undefined : ITERATOR);
  return changer === undefined ? NO_USAGE : { ...NO_USAGE, changes: changer.changes, changer };
}

function showsChangeToObjects(impurity: Impurity): boolean {
  return impurity.kind === 'marked' || (impurity.kind === 'effect' && impurity.effect.kind === 'mutates');
}

function impuritiesOfMaker(maker: CallbackText): Impurity[] {
  if (maker.listens === undefined) return impuritiesOf(maker);
  return [impurityOfAction(maker.listens, [maker])];
}

/**
 * The impurity of callbacks that are called for their side effects, which `pure` cannot remove. If the source shows no
 * effect, as in `forEach(r => api.get(r.id))`, the effect is taken to be in a method that only has a standard name.
 */
export function impurityOfAction(step: string, callbacks: readonly CallbackText[]): Impurity {
  const impurities = callbacks.flatMap((callback) => impuritiesOf({ ...callback, vouched: undefined }));
  const inner = mostChanging(impurities);
  const hidesEffects = impurities.length === 0 && callbacks.some(mayReachAnObject);
  return { kind: 'step', step, inner, changes: inner?.changes ?? (hidesEffects ? 'rows' : 'nothing') };
}

function mayReachAnObject(callback: CallbackText): boolean {
  const { captures, reads } = usageOfCallback(callback, [0, 1]);
  return captures.length > 0 || reads === 'everything';
}
