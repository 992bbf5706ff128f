import type { Effect } from '../../../../planner/read/reading.js';

/** What is known of the objects that some code could change. */
export interface ReachableObjects {
  /** The parameters that are a fold's own state, which it may change. */
  readonly state: readonly number[];
  /** Whether objects travel with the code, so that it could change its copy of one. */
  readonly hasCapturedObjects: boolean;
  /** `pattern.test(text)` changes its regex only if that has the `g` or `y` flag. */
  hasOnlyStatelessRegexes(): boolean;
  /** What `text.replace(pattern, …)` and `text.match(pattern)` give depends on earlier calls only with the `y` flag. */
  hasStickyRegex?(): boolean;
}

/**
 * Whether running on a worker would lose an effect, or change its outcome. An error comes back in its place. A call that
 * cannot be seen is harmless too: each captured function is checked, and rows are plain data, so any other is standard.
 */
export function differsOnWorker(effect: Effect, reachable: ReachableObjects): boolean {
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
      if (effect.mayBeText) return reachable.hasStickyRegex?.() === true;
      return changesGivenObject(effect, reachable) && !reachable.hasOnlyStatelessRegexes();
    case 'mutates':
      return effect.path !== undefined || changesGivenObject(effect, reachable);
    case 'calls':
      return changesGivenObject(effect, reachable);
  }
}

function changesGivenObject({ targets = [], isLikelyOwn }: Effect, reachable: ReachableObjects): boolean {
  if (reachable.hasCapturedObjects && targets.includes('outer')) return true;
  const parameters = targets.filter((target) => target !== 'outer');
  return !isLikelyOwn && parameters.length > 0 && !parameters.some((parameter) => reachable.state.includes(parameter));
}
